"""Answers to design questions: critical spans, lightest sections and lookup tables."""
