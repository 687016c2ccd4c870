"""A beam's peak as a curve in phi = EI/(GA L^2), held as polynomials on cells of phi.

A peak is its value without shear times 1 + gain, and gain = phi * s(phi). The polynomials give s,
so that a small gain keeps its digits. The gain of a deflection is shear over bending.

Where the peak also depends on the mix of the loads, a sheet holds it as a polynomial in both.

`cells` lays out a table, `polynomials` and `sheets` read it, and `blocks` fills results from it.
`ranges` bounds the gain between two values of phi, and `paths` counts a member's cases on sheets.
"""
