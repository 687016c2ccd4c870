"""A calculation to print and sign: one HTML file that needs nothing else."""
