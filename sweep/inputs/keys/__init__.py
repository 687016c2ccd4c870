"""What every table of a config is built from."""
