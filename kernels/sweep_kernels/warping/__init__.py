"""The modes of a section that warps and slips, for the beam in `sweep_kernels.layered`.

A shape s gives the stress E s along the beam. Where that stress grows along the beam, shear flows
q balance it, and their strain warps the section into a new shape. Starting from the plane shape and
repeating this is Lanczos's method (Golub and Van Loan, Matrix Computations, chapter 10), which
finds the softest shapes first. Shapes are scaled so that the integral of E s^2 is 1.
"""
