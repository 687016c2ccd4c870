"""One case in full."""
