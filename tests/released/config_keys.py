"""The keys that a schema allows and that a config uses, named alike: `beam.loads(point).at`."""

# What tells the kind of a table: one of these keys, or else the value of one of those.
BY_KEY, BY_VALUE = ("catalogue", "file", "library"), ("shape", "type")
INLINE_MATERIALS = (".material", ".web_material")  # which have the keys of a [[material]]


def _named(path, kind, key):
    return f"{path}{f'({kind})' if kind else ''}.{key}" if path else key


def allowed(schema, node=None, path=""):
    """Every key of the tables that a JSON Schema describes."""
    keys = (node or schema)["properties"]
    kinds = [key for key in BY_KEY if key in keys] or [
        value
        for key in BY_VALUE
        if key in keys
        for value in keys[key].get("enum") or [keys[key]["const"]]
    ]
    for kind in kinds or [""]:
        for key, value in keys.items():
            yield (name := _named(path, kind, key))
            for table in () if name.endswith(INLINE_MATERIALS) else _tables(schema, value):
                yield from allowed(schema, table, name)


def _tables(schema, node):
    if isinstance(node, dict) and "$ref" in node:
        table = schema["$defs"][node["$ref"].rpartition("/")[2]]
        yield from [table] * ("properties" in table)
    elif isinstance(node, dict | list):
        for part in node.values() if isinstance(node, dict) else node:
            yield from _tables(schema, part)


def used(table, path=""):
    """Every key of a config."""
    kinds = [key for key in BY_KEY if key in table] + [table[k] for k in BY_VALUE if k in table]
    for key, value in table.items():
        yield (name := _named(path, kinds[0] if kinds else "", key))
        for part in value if isinstance(value, list) else [value]:
            if isinstance(part, dict):
                yield from used(part, name)
