"""XLSX files that print well, written as their rows arrive. `writer.py` is the way in."""
