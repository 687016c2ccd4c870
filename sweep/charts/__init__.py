"""Lookup charts. Each computes only the part of a study that it draws."""
