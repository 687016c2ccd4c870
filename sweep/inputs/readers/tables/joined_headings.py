"""Headings that join an abbreviation, a name, a symbol and a unit, as "FT_flgThickness_T_mm"."""

import re
from collections.abc import Callable, Iterator, Sequence

Words = tuple[str, ...]

_CAMEL = re.compile(r"(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_GAPS = re.compile(r"[ _,.:;=-]+")
_SHORT_FOR = {
    "flange": "fl flg flng",
    "thickness": "th thk thck thkn thkns",
    "width": "wd wid wdth",
    "depth": "dp dep dpth",
    "height": "hgt hght",
    "radius": "rad",
    "section": "sec sect",
    "moment": "mom",
    "modulus": "mod",
    "length": "len",
    "deflection": "defl",
    "density": "dens",
    "strength": "str",
    "overall": "oa",
    "": "dim dims dimension dimensions prop property properties",
}
_IN_FULL = {short: word for word, shorts in _SHORT_FOR.items() for short in shorts.split()}
_SPELT = 5  # letters at least, in a name that is no mere symbol
_MOST_WORDS = 10
# Any letter may be a size's symbol, but for those of an axis or an inner size.
_SYMBOL = re.compile("[a-hj-w]", re.IGNORECASE)


def words_of(stem: str) -> Words:
    """The words of a heading, with the usual abbreviations spelt out."""
    typed = (word for part in _GAPS.split(stem) for word in _CAMEL.split(part))
    return tuple(filter(None, (_IN_FULL.get(word.lower(), word) for word in typed)))


def camel_endings(stem: str) -> Iterator[tuple[str, str]]:
    """Each way to part a heading at a capital, with the ending as a unit would be written."""
    for hump in _CAMEL.finditer(stem):
        name, ending = stem[: hump.start()], stem[hump.start() :]
        if ending != "In" or len(name) > 2:  # dIn is an inner diameter
            yield name, re.sub("(?<=.)Per(?=[A-Z])", "/", ending).lower()
            if ending.startswith("In") and ending[2:3].isupper():
                yield name, ending[2:].lower()


def is_symbol(text: str) -> bool:
    """Whether `text` is a letter that a maker may have chosen for any size."""
    return _SYMBOL.fullmatch(text) is not None


def is_joined(words: Words, is_named: Callable[[str], bool], any_symbol: bool) -> bool:
    """Whether `words` are names and symbols of one quantity, of which one is spelt out.

    The initials of the name may stand beside it, and with `any_symbol` so may a letter.
    """
    if len(words) > _MOST_WORDS:
        return False
    choices = [words, *_without_initials(words)]
    if any_symbol:
        choices += [one[:-1] for one in choices if one[1:] and is_symbol(one[-1])]
    return any(_are_names(one, is_named, False) for one in choices)


def _without_initials(words: Words) -> Iterator[Words]:
    initials = "".join(word[0] for word in words).lower()
    for place, word in enumerate(words):
        before, after = initials[:place], initials[place + 1 :]
        if len(word) > 1 and (before.endswith(word.lower()) or after.startswith(word.lower())):
            yield words[:place] + words[place + 1 :]


def _are_names(words: Sequence[str], is_named: Callable[[str], bool], is_spelt: bool) -> bool:
    if not words:
        return is_spelt
    names = ("".join(words[:count]) for count in range(1, len(words) + 1))
    return any(
        is_named(name) and _are_names(words[count:], is_named, is_spelt or _is_spelt(name))
        for count, name in enumerate(names, 1)
    )


def _is_spelt(name: str) -> bool:
    return len(name) >= _SPELT or name.lower() in ("area", "span", "load", "wall", "mass")
