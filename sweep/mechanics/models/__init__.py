"""Beam models: a block of cases in, and peaks out."""
