"""Warnings about studies that can be computed, but whose results may not be the member's.

Each comes once, names its cure, and is given only where the matter can change an answer by some
per cent. A large study is judged by a sample of its members.
"""
