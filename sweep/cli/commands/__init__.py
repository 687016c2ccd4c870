"""One module a command, each with a function `command` whose docstring is its help."""
