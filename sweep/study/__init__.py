"""What is computed: the five axes, and the registries of shapes, models and variables."""
