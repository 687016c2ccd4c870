"""Reading a beam's peaks from piecewise Chebyshev interpolants of the solver's results.

phi = EI / (GA L^2) is the beam's shear flexibility. A peak is its value without shear times
1 + r, where r is the shear ratio: for a deflection, shear over bending. r = phi s(phi), and a
curve holds s, so that a small ratio keeps its digits.

Where the loads change shape from case to case, r also depends on their mix, which is one number.
A surface is a fit in both variables.

The method is that of Trefethen, Approximation Theory and Approximation Practice (2013): sample at
Chebyshev points, take the last coefficients as the error, and split what does not converge.

`cells` lays out the tables. `curves` and `surfaces` evaluate them, `surface_terms` fits a surface,
and `fill` and `surface_fill` give the results of many cases. `curve_search` and `surface_search`
compare r with a threshold without evaluating each case.
"""
