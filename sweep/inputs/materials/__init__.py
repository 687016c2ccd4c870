"""From [[material]] tables to the material axis."""
