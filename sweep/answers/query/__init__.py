"""Questions to a store, a config or a dataset, answered block by block in bounded memory."""
