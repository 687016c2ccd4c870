"""Any beam at near the simple beam's speed: its peaks, interpolated between the solver's.

`sweep_kernels.interpolation` defines the terms. `scaled_beams` tells which beams depend on the
member through phi alone, or through phi and the mix of their loads. `sampling` asks the solver,
the `curve_` and `surface_` modules fit and keep the polynomials, `interpolants` holds those of a
study, and `fill` gives results from them.
"""
