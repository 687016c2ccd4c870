"""The error and the warnings that users see, and help in wording them."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class SweepError(Exception):
    """A mistake in a config, a file, a store or an argument. The message names the cure."""


class SweepWarning(UserWarning):
    """Something that did not stop the work but may make its answer other than intended."""


class DoubtWarning(SweepWarning):
    """The study is computed as it was typed, but the result may not be the real member's."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place`, a file or a key, in front of any SweepError raised inside."""
    try:
        yield
    except SweepError as error:
        raise SweepError(f"{place}: {error}") from None


def either(choices: Iterable[str]) -> str:
    """Quote choices as a phrase: '"a", "b" or "c"'."""
    *first, last = (f'"{choice}"' for choice in choices)
    return f"{', '.join(first)} or {last}" if first else last


def suggestion(name: str, choices: Iterable[str]) -> str:
    """The end of a message about an unknown name: near matches, or all choices if few."""
    known = {choice.casefold(): choice for choice in choices}
    near = difflib.get_close_matches(name.casefold()[:100], known, n=3, cutoff=0.7)
    if near:
        return f"; did you mean {either(known[match] for match in near)}?"
    return f"; use {either(known.values())}" if 0 < len(known) <= 16 else ""
