"""Which cases are above a shear fraction, without computing each.

The fraction exceeds t where the shear ratio, shear over bending deflection, exceeds t / (1 - t).
`count` counts them and `bounds` limits the fraction in a block, each by the beam's `route.Search`.
Only clear cases are decided here. Those within rounding of the threshold are computed as usual.
"""
