"""Matching names as people type them."""

import fnmatch
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, either, suggestion

# EN 10365 writes HE 200 B where most people write HEB200.
_SERIES_LAST = re.compile(r"he([\d*?]+)(aa|a|b|c|m)")


@lru_cache(maxsize=4096)  # room for every shipped name
def _folded(name: str) -> str:
    return "".join(name.casefold().split()).replace("×", "x")


@lru_cache(maxsize=4096)
def normal_name(name: str) -> str:
    """One spelling for all the ways to write a name: "HE 200 B" and "heb200" give the same."""
    text = _folded(name)
    series = _SERIES_LAST.fullmatch(text) if text.startswith("he") else None
    return f"he{series[2]}{series[1]}" if series else text


def matches(pattern: str, labels: Iterable[str]) -> NDArray[np.bool_]:
    """Which labels `pattern` matches in full. Only * and ? are special in it.

    Case, spaces and × for x do not matter.
    """
    spellings = {_folded(pattern), normal_name(pattern)}
    if not {"*", "?"} & set(pattern):
        return np.array([name in spellings for name in map(normal_name, labels)], dtype=bool)
    choices = (fnmatch.translate(text.replace("[", "[[]")) for text in sorted(spellings))
    match = re.compile("|".join(choices)).match
    return np.fromiter((match(normal_name(label)) is not None for label in labels), dtype=bool)


def near_names(name: str, labels: Iterable[str]) -> str:
    """The end of a message about a name that is not among `labels`; "" if none is near."""
    known = {normal_name(label): label for label in labels}
    wanted = normal_name(name)
    longer = [label for text, label in known.items() if wanted and text.startswith(wanted)]
    if longer:
        return f"; did you mean {either(longer[:3] if len(longer) <= 3 else [name + '*'])}?"
    return suggestion(wanted, known.values())


def in_catalogue(pattern: str, labels: Iterable[str], families: Iterable[str]) -> NDArray[np.bool_]:
    """Which entries `pattern` chooses: those that it matches, or the family that it names."""
    wanted = _folded(pattern)
    return matches(pattern, labels) | np.array([_folded(name) == wanted for name in families])


def select(
    patterns: Sequence[str], labels: NDArray[np.object_], families: NDArray[np.object_], what: str
) -> list[int]:
    """The places of the chosen entries, pattern by pattern, each once. Each must choose some."""
    chosen: list[int] = []
    for pattern in patterns:
        found = np.flatnonzero(in_catalogue(pattern, labels, families)).tolist()
        if not found:
            hint = near_names(pattern, labels) or "; `sweep list` shows what there is"
            raise SweepError(f'no {what} "{pattern}"{hint}')
        chosen += found
    return list(dict.fromkeys(chosen))
