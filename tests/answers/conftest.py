import json

import pytest


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(k)} = {toml(v)}" for k, v in value.items()) + "}"
    return f"[{', '.join(map(toml, value))}]" if isinstance(value, list) else json.dumps(value)


@pytest.fixture
def saved(tmp_path):
    """Write a config as a file, for the commands."""

    def save(config):
        path = tmp_path / "study.toml"
        path.write_text("".join(f"{key} = {toml(value)}\n" for key, value in config.items()))
        return path

    return save
