"""A config file as a dict, with a cure for the usual slips in TOML."""

import re
import tomllib
from pathlib import Path
from typing import Any

from sweep.errors import SweepError
from sweep.inputs.readers.formats.text import read_text
from sweep.study import size_limits

_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
# The first pattern that the faulty line matches gives the cure.
_SLIPS = {
    r"[“”„‘’]": 'use straight quotes ("), not curly ones',
    r'"[^"]*\\': "write a path with / in place of \\, or put it in single quotes",
    r'\d"\s*"|\d""': 'write inches as in, as in "6 in"',
    r"[=\[,]\s*[-+]?\d[\d.,/ ]*(?![eE][-+]?\d)[A-Za-z]": (
        'put a value with a unit in quotes, as in "5 m"'
    ),
    r"=\s*[-+]?\d+,\d+\s*(#|$)": "write a bare number with a decimal point, as in 0.3",
    r"[=\[,]\s*\d+/\d+": 'put a fraction in quotes, as in "1/3"',
    r"=\s*[-+]?\.\d": "put a zero before the decimal point, as in 0.3",
    r"=\s*(True|False)\b": "write true and false in lower case",
    r"=\s*\[?\s*(?!true|false)[A-Za-z]": 'put text in quotes, as in "simple"',
    r"^\s*\{?\s*\"?[\w-]+\"?\s*:|^\s*\{\s*$": "a config is TOML; write key = value",
    r"^```": "remove this line, which belongs to the page that the config was copied from",
    r"^\s*(//|;)": "start a comment with #",
    r"\{[^}]*$": "keep a { } table on one line",
    r'=\s*"[^"]*"\s*,\s*"': 'put a list in brackets, as in ["90 mm", "140 mm"]',
}
_REPEATS = {
    "Cannot declare": "write a table that repeats with double brackets, as in [[section]]",
    "Cannot overwrite": "this key is given twice; for several values, use a list",
}


def read_config(path: Path | str) -> dict[str, Any]:
    """The keys of a TOML file. Errors leave the file's name to the caller."""
    text = read_text(path, size_limits.CONFIG_BYTES)
    # Pasting from a web page brings spaces that look ordinary and that TOML refuses.
    text = re.sub("[\xa0\u2002-\u200a\u202f\u3000]", " ", re.sub("[\u200b\ufeff]", "", text))
    try:
        config = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise SweepError(_explained(str(error), text)) from None
    except (RecursionError, ValueError):
        raise SweepError("a value is nested too deeply or has too many digits") from None
    if not config:
        raise SweepError("the config is empty; `sweep init` writes one to start from")
    return config


def _explained(message: str, text: str) -> str:
    lines = text.rstrip().split("\n")
    place = _PLACE.search(message)
    number = min(int(place[1]), len(lines)) if place and place[1] else len(lines)
    line = lines[number - 1].strip()[:200]
    cures = [cure for start, cure in _REPEATS.items() if message.startswith(start)]
    cures += [cure for pattern, cure in _SLIPS.items() if re.search(pattern, line)]
    fault = cures[0] if cures else _PLACE.sub("", message[:1].lower() + message[1:])
    return f"line {number}: not valid TOML: {fault}\n    {line}"
