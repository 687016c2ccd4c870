"""The true E and G of a beam from bending tests over several spans."""
