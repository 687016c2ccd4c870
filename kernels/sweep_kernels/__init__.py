"""Numba kernels of shear-sweep: SI floats in and out. Not a public interface."""
