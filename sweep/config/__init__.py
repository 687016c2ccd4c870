"""Reading a config and resolving it to a Study."""
