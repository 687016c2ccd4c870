"""What a store's index says of the values in a block."""
