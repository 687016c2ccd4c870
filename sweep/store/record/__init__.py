"""A store's record of its study: the resolved config, as a versioned list of named arrays."""
