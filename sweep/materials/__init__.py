"""The material axis."""
