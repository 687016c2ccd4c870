"""A study in words, so full that a reader can reproduce its numbers: for headings and calculations.

`beam_text.py`, beside this folder, words the single parts of a beam.
"""
