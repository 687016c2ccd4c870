"""Any beam at the simple beam's speed: curves in phi = EI/(GA L^2), fitted to the solver.

`scaled_beams` tells which beams have such curves, `fitting` and `tables` make them, `peaks` fills
results from them, and `gains` bounds shear's share without computing each case. The `sheet`
modules do the same in phi and the mix of the loads.
"""
