"""A heavy library that a signature names, but that a command should not wait for."""

from importlib import import_module
from typing import Any


class Deferred:
    """Stands for a module until something in it is asked for, as `typing.get_type_hints` does."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(import_module(self._module), name)
