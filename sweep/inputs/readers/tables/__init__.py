"""The layout of a table: its header, its units, its columns and its rows."""
