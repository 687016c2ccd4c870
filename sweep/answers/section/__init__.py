"""One section in full."""
