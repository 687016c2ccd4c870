"""What happens to values on their way to a store: its index, its checksums and its files."""
