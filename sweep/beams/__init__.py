"""Beams: their tables in a config, their axis in a study, and the examination of one case."""
