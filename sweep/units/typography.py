"""Reduce the characters of word processors and spreadsheets to those of a keyboard."""

import re
import unicodedata

_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("−‐‑‒–—", "-")
    | dict.fromkeys("·⋅∙•×", "*")
    | dict.fromkeys("′’‘´", "'")
    | dict.fromkeys("″”“", '"')
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\xad", "")
)
_RAISED = re.compile("[⁻⁰¹²³⁴-⁹]+(?![⁰¹²³⁴-⁹]*[⁄/][₀-₉])")
_FRACTION = re.compile("[¼-¾⅐-⅞]|[⁰¹²³⁴-⁹]{1,3}[⁄/][₀-₉]+")


def plain(text: str) -> str:
    """`text` with single spaces and keyboard signs: "1½″" is '1 1/2"' and "mm²" is "mm^2"."""
    if not text.isascii():
        # Folding alone would turn 1½ into 11/2 and 10³ into 103.
        text = _RAISED.sub(r"^\g<0>", _FRACTION.sub(r" \g<0>", text))
        text = unicodedata.normalize("NFKC", text.translate(_LOOK_ALIKES)).translate(_LOOK_ALIKES)
    return " ".join(text.split())
