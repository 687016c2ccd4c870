"""One Timoshenko solver for every beam, by the force method.

Signs: loads and deflections are positive downward, couples and rotations clockwise, reactions
upward, moments sagging. So V' = -q, M' = V, theta' = -M/EI and w' = theta + V/GA.

Inside the solver lengths are in spans and every load is a force, so a case is described by
phi = EI/(GA L^2) and, where there are springs, psi = EI/L^3 and chi = EI/L.

The method is that of Ghali and Neville, Structural Analysis: A Unified Classical and Matrix
Approach. Its steps are here in the order in which to read them:

1. `layout` cuts the beam into pieces, and `released_structure` chooses the redundants X.
2. `virtual_work` gives the flexibility matrix f, and with `load_states` the displacements D at the
   releases. They are kept as `states` in `beam_tables`, which serve every section and material.
3. `multipliers` weights those for `tiles` of cases, and `compatibility` solves f X = -D.
4. `superposition` adds the states up. `peaks` finds the largest value exactly, `envelopes` the
   worst pattern, and `second_peak` the margin over the next largest.

`scans` holds the loops over cases, and `blocks` chooses among them. `closed` tells whether a peak
can move. `masses`, `minors` and `vibration` give the frequency. For a moving load, `influence`
gives the influence lines, `trains` and `patches` the worst place, and `moving` loops over cases.

A property that is NaN makes NaN of all that depends on it, in its own case alone.
"""
