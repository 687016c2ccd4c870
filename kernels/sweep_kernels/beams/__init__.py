"""One Timoshenko solver for every beam, by the force method.

Signs: loads and deflections are positive downward, couples and rotations clockwise, reactions
upward, moments sagging. So V' = -q, M' = V, theta' = -M/EI and w' = theta + V/GA.

Inside the solver lengths are in spans and every load is a force, so a case is described by
phi = EI/(GA L^2) and, where there are springs, psi = EI/L^3.

`layout` cuts a beam into pieces, `statics` finds its equilibrium states, and `unit_states`
reduces them to polynomials. `lanes` combines these for many cases at once, `peaks` finds the
largest value exactly, `closed` serves beams whose peak cannot move, and `blocks` fills the results.
"""
