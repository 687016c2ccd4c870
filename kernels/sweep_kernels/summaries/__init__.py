"""What a store's index says of its values."""
