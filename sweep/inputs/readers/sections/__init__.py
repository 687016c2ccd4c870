"""Sections from a user's table: their shapes, and which column holds each size."""
