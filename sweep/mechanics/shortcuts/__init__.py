"""Quicker ways to a model's results. `route` alone chooses among them."""
