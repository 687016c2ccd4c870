"""The sections and materials that are shipped, and how their names are matched."""
