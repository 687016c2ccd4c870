"""Python's side of the kernels: sections' properties, and beams' responses."""
