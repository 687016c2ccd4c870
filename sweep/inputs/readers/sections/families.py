"""The families of sections that the common markets sell, by the letters of a type or a name."""

import re
from dataclasses import dataclass
from functools import lru_cache

from sweep.inputs.readers.tables.headings import spelling
from sweep.units.typography import plain


@dataclass(frozen=True)
class Family:
    """`shapes` are those that it may be, the likeliest first; none if it is not modelled.

    `tapered` flanges are taken as parallel. `corners` names a rule of `section_corners`.
    A `square` family has one size for both sides, and a `faint` name may also be a mere mark.
    """

    shapes: tuple[str, ...]
    label: str = ""
    tapered: bool = False
    corners: str = ""
    square: bool = False
    faint: bool = False


HSS = Family(("box",), corners="2t")
TEE = Family(("tee",))
_I, _CHANNEL = ("i",), ("channel", "cee")
_DOUBLE = Family((), "built-up section")
_FAMILIES = {
    "w|m|hp|ipe(aa|[aorv])?|he(aa|a|b|c|m)?|hd|hl|ubp?|uk?c|ukbp?|wwf|cvs|ipb[lv]?"
    "|npb|wpb|is(npb|wpb)|[бшк]": Family(_I),
    "s|ipn|inp|rsj|tfb|is[jlmwh]b|issc": Family(_I, tapered=True),
    "upe|uap|(uk)?pfc|ismcp|п": Family(("channel",)),
    "upn|unp|rsc|tfc|is[jlm]c|у": Family(("channel",), tapered=True),
    "c|mc": Family(_CHANNEL, tapered=True),
    "wt|mt|bt|ct|ukt|u[bc]t|ipet|he[abm]t": TEE,
    "st|is[ndlmh]t": Family(("tee",), tapered=True),
    "(cf|hf)?rhs|rrw|rrk|vkr|kkr": Family(("box",)),
    "(cf|hf)?shs": Family(("box",), square=True),
    "(cf|hf)?chs|ror": Family(("tube",)),
    "hss": HSS,
    "l|ua|uka|isa|rsa|lnp": Family(("angle",)),
    "ea": Family(("angle",), square=True),
    "lc|cee": Family(("cee",)),
    "z|lz|zed|zee": Family(("zed",)),
    "[ih]|h[wmn]|w[bcf]|[cv]s": Family(_I, faint=True),
    "[jlmh]b": Family(_I, tapered=True, faint=True),  # ISMB and its kin, without the IS
    "t[wmn]?": Family(("tee",), faint=True),
    "u|ch": Family(_CHANNEL, faint=True),
    "ehs|ohs": Family((), "oval tube"),
    "asb|ifb|sfb": Family((), "asymmetric beam"),
    "2(l|c|mc|u|ea|ua|upn|unp|upe|pfc|ipe)": _DOUBLE,
}
# In a type or a name that is spelt out. The first that is found decides.
_WORDS = {
    r"double|back.to.back|built.up|twin": _DOUBLE,
    r"ellip|oval": _FAMILIES["ehs|ohs"],
    r"castellated|cellular|sigma|top.?hat|omega|bulb|sheet.?pile": Family((), "special section"),
    r"\btees?\b|\bt.(section|beam|shape|bar)": TEE,
    r"lip(ped)?.?(channel|c\b)": Family(("cee",)),
    r"\bz.(section|purlin|shape)": Family(("zed",)),
    r"channel|\b[cu].(section|shape)": Family(_CHANNEL),
    r"\bequal.(leg.)?angle": _FAMILIES["ea"],
    r"\bangles?\b|\bl.(section|shape)": Family(("angle",)),
    r"square.(hollow|tub)": Family(("box",), square=True),
    r"rect\w*.(hollow|tub)": Family(("box",)),
    r"(circular|round).(hollow|tub)|\bpipes?(\b|\d)": Family(("tube",)),
    r"wide.?flange|universal.(beam|column|bearing)|\b[ihw].?(beam|section|shape)": Family(_I),
}
# Letters that are also marks on drawings, such as C1 or L2, count only where sizes follow.
_LEADING = re.compile(
    r"(2?[a-z]{1,3})(?=[\d.,/]+(?: \d/\d+)?x\d)|(he|ub|uc|hd|hl|lc)(?=\d)|([cz])(?=\d{5})"
    r"|([jlmh]b)(?=\d{3}$)"
)
_AMID = re.compile(r"\d(ub|uc|wb|wc|bt|ct|ea|ua|[бшк]|[пу]$)(?![a-z])")
_STUD = re.compile(r"\d{3,4}[stu]\d{3}-\d{2,3}\b")  # as 600S162-54, in North America
_HALF = re.compile(r"(1/2|half) ?[a-z]{2}")


def family_of_type(text: str) -> Family | None:
    """The family that a cell of a type column names."""
    return _by_letters(spelling(text)) or family_of_name(text)


@lru_cache(maxsize=4096)
def family_of_name(name: str) -> Family | None:
    """The family of a name such as IPE 300, 200BT27, W12X26 or "Channel 200"."""
    text = plain(name[:100]).lower().replace("*", "x").replace("_", " ")
    if not re.search("[^\\W\\dx]", text):
        return None
    if re.search("[a-z]{3}", text) and (worded := _by_words(text)):
        return worded
    if _STUD.match(text):
        return Family(("cee",))
    found = next(filter(None, map(_by_letters, _letters(text))), None)
    if found and found.shapes == _I and _HALF.match(text):
        return TEE
    return _DOUBLE if found and re.match(r"2 ?x? ?[a-z]{3}", text) else found


def family_of_words(cell: str) -> Family | None:
    """The family of a text that spells it out, as "Parallel flange channel" does."""
    return _by_words(plain(cell[:100]).lower().replace("_", " "))


def _by_words(text: str) -> Family | None:
    return next((one for words, one in _WORDS.items() if re.search(words, text)), None)


def _letters(text: str) -> list[str]:
    """The runs of letters in a name that may be those of a family."""
    joined = re.sub(r"-|(?<!\d) | (?!\d)", "", text)
    leading = _LEADING.match(joined)
    first = re.match(r"[a-z]{3,}(?=\d)", joined)  # IPE A 300
    found = [match[0] for match in (leading, first) if match]
    return found + re.findall(r"(?<![a-z])x?([a-z]{3,}|he(?= ?\d))", text) + _AMID.findall(joined)


@lru_cache(maxsize=256)
def _by_letters(letters: str) -> Family | None:
    return next((one for usual, one in _FAMILIES.items() if re.fullmatch(usual, letters)), None)
