"""Span, load and share tables: their cells, their heading and their files."""
