"""From configs, users' files and catalogues to a Study. Input is checked here, once."""
