"""Section properties, from strips or from elasticity."""
