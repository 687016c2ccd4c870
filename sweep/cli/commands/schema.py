"""`sweep schema`."""


def command() -> None:
    """Print the JSON Schema of a config, with which an editor completes and checks keys.

    \b
    Example:
      sweep schema > config.schema.json
    """
    from sweep.inputs.schema import schema_text

    print(schema_text(), end="")
