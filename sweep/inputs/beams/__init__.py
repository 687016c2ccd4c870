"""From [[beam]] tables to the beam axis."""
