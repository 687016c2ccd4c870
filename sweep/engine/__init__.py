"""Cutting a study into blocks, and computing them on Dask."""
