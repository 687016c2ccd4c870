"""Outlines that users give, as points or as a drawing, and the checks on their geometry."""
