"""One Timoshenko solver for every beam, by the force method.

Signs: loads and deflections are positive downward, couples and rotations clockwise, reactions
upward, moments sagging. So V' = -q, M' = V, theta' = -M/EI and w' = theta + V/GA.

Inside the solver lengths are in spans and every load is a force, so a case is described by
phi = EI/(GA L^2) and, where there are springs, psi = EI/L^3 and chi = EI/L.

Once a layout, `layout` cuts a beam into pieces, `statics` finds its redundants, and `unit_states`
reduces them to polynomials. Once a beam, `load_states` adds its loads, and `closed` tells whether
its peak can move. All that is plain Python too, and runs uncompiled when there is little of it.

For many cases at once, `lanes` solves for the redundants, `peaks` finds the largest value exactly
and `envelopes` the worst pattern. `scans` holds those loops, and `blocks` chooses among them.
`masses`, `minors` and `vibration` give the frequency.
"""
