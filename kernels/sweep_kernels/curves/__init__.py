"""A beam's peak as a curve in phi = EI/(GA L^2), held as polynomials on cells of phi.

A peak is its value without shear times 1 + gain, and gain = phi * s(phi). The polynomials give s,
so that a small gain keeps its digits. The gain of a deflection is shear over bending.

`cells` lays out a table, `polynomials` reads it, `blocks` fills results from it, and `ranges`
bounds the gain between two values of phi.
"""
