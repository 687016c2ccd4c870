"""From [[section]] tables to the section axis."""
