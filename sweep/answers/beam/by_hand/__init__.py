"""Four ways to work out a deflection by hand, each with its steps.

They take the redundant reactions from the solver and nothing else. Arithmetic is rational, so
the large terms that cancel on a beam of many spans cost no accuracy. Movements are carried times
the section's EI, as on paper. Signs are the solver's: V' = -q, M' = V, theta' = -M/EI - kappa
and w' = theta + V/GA, where kappa is the free curvature from heat.
"""
