"""Users' files: configs, and tables of sections, materials and measurements."""
