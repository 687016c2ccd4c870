"""What a user can say about a table of sections."""

import re
from typing import Annotated

from pydantic import WithJsonSchema

from sweep.errors import SweepError, suggestion
from sweep.inputs.keys.key_types import checked
from sweep.inputs.keys.swept_values import read_one
from sweep.inputs.readers.tables.options import TableFile
from sweep.study.shapes import SHAPES

FILE_SHAPES = tuple(name for name in SHAPES if name not in ("stack", "outline"))
HOT_FINISHED, COLD_FORMED = "hot-finished", "cold-formed"
CORNER_CHOICES = f'"{HOT_FINISHED}", "{COLD_FORMED}", a number of walls such as "2t", or a length'


def _read_shape(raw: object) -> str:
    if str(raw) not in FILE_SHAPES:
        raise SweepError(f'a file cannot hold the shape "{raw}"{suggestion(str(raw), FILE_SHAPES)}')
    return str(raw)


def _read_corners(raw: object) -> str | float:
    """A rule by its name, or a radius in metres."""
    text = re.sub("[ _]", "-", str(raw).strip().lower())
    if text in (HOT_FINISHED, COLD_FORMED):
        return text
    if walls := re.fullmatch(r"(\d{1,2}(\.\d+)?)[-*]*t", text):
        return f"{walls[1]}t"
    try:
        return 0.0 if text == "0" else read_one(raw, "length", "not negative")[0]
    except SweepError:
        raise SweepError(f"expected {CORNER_CHOICES}") from None


class SectionFile(TableFile):
    """Sections read from a table."""

    name: str | None = None
    shape: Annotated[
        str | None, checked(_read_shape), WithJsonSchema({"enum": list(FILE_SHAPES)})
    ] = None
    corner_radius: Annotated[
        str | float | None, checked(_read_corners), WithJsonSchema({"type": "string"})
    ] = None
