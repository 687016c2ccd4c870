"""Results on disk or in object storage, as Zarr format 3. See docs/store.md for the format."""
