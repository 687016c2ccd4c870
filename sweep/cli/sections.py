"""Naming a section in the words of a command."""

from itertools import dropwhile, takewhile

from sweep.errors import SweepError, suggestion


def section_source(words: list[str]) -> tuple[str | dict[str, str], str | None]:
    """The source and label that the words stand for. A name or a label may be several words."""
    from sweep.answers.section.section_choice import is_config, is_drawing
    from sweep.inputs.catalogues.shipped import all_sections
    from sweep.study.name_patterns import matches
    from sweep.study.shapes import SHAPES

    first, *rest = words
    if first.lower() in SHAPES:
        return {"shape": first.lower()} | _keys(rest), None
    if is_drawing(first):
        return {"shape": "outline", "drawing": first} | _keys(rest), None
    if is_config(first):
        return first, " ".join(rest) or None
    name = " ".join(takewhile(lambda word: "=" not in word, words))
    if name == " ".join(words):
        return name, None
    if not name or not matches(name, all_sections().labels).any():
        raise SweepError(f'no shape "{first}"{suggestion(first, SHAPES)}')
    return {"catalogue": name} | _keys(list(dropwhile(lambda word: "=" not in word, words))), None


def _keys(words: list[str]) -> dict[str, str]:
    """KEY=VALUE words. One without "=" continues the last value, as in `width=120 mm`."""
    keys: dict[str, str] = {}
    for word in words:
        key, equals, value = word.partition("=")
        if not equals and keys:
            keys[next(reversed(keys))] += f" {word}"
        elif not equals or not key:
            raise SweepError(f'expected KEY=VALUE, such as depth=180mm, not "{word}"')
        elif key in keys or key == "shape":
            raise SweepError(f"{key} is given twice")
        else:
            keys[key] = value
    return keys
