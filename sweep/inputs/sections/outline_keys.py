"""The types of an outline's keys: its points, its unit and its drawing."""

from typing import Annotated, Any

import numpy as np

from sweep import units
from sweep.errors import SweepError, located
from sweep.inputs.keys.key_types import checked
from sweep.inputs.outlines.limits import MOST_VERTICES
from sweep.study.regions import Ring

_Lists = list | tuple | np.ndarray
_Numbers = int | float | np.integer | np.floating
_EXAMPLE = "[[0, 0], [80, 0], [80, 120]]"


def _is_number(raw: Any) -> bool:
    return isinstance(raw, _Numbers) and not isinstance(raw, bool) and bool(-1e100 < raw < 1e100)


def _read_points(raw: Any) -> Ring:
    """Rows of across, up and bulge, in the table's unit."""
    if not isinstance(raw, _Lists) or not len(raw):
        raise SweepError(f"expected a list of points (across, up), such as {_EXAMPLE}")
    if len(raw) > MOST_VERTICES:
        raise SweepError(
            f"{len(raw):,} points are more than the limit of {MOST_VERTICES:,}; "
            "give an arc by its bulge, not by many points"
        )
    for number, point in enumerate(raw, 1):
        if not (isinstance(point, _Lists) and len(point) in (2, 3) and all(map(_is_number, point))):
            raise SweepError(
                f"point {number} is {point!r:.60}; expected bare numbers, [across, up] or "
                "[across, up, bulge], in the table's unit"
            )
    return np.array([(*point, 0)[:3] for point in raw], dtype=np.float64)


def _read_holes(raw: Any) -> tuple[Ring, ...]:
    if not isinstance(raw, _Lists):
        raise SweepError(f"expected a list of holes, such as [{_EXAMPLE}]")
    holes = []
    for number, hole in enumerate(raw, 1):
        with located(f"hole {number}"):
            if isinstance(hole, _Lists) and len(hole) and _is_number(hole[0]):
                raise SweepError(f"each hole is a list of points, so one hole is [{_EXAMPLE}]")
            holes.append(_read_points(hole))
    return tuple(holes)


def _read_unit(raw: Any) -> str:
    if not isinstance(raw, str):
        raise SweepError('expected a unit of length in quotes, such as "mm"')
    units.factor(raw, "length")
    return raw


def _read_drawing(raw: Any) -> str:
    if not (isinstance(raw, str) or hasattr(raw, "__fspath__")) or not str(raw).strip():
        raise SweepError("expected the name of a DXF file, in quotes")
    return str(raw)


Points = Annotated[Any, checked(_read_points, json_schema_input_type=list[list[float]])]
Holes = Annotated[Any, checked(_read_holes, json_schema_input_type=list[list[list[float]]])]
LengthUnit = Annotated[str, checked(_read_unit, json_schema_input_type=str)]
Drawing = Annotated[str, checked(_read_drawing, json_schema_input_type=str)]
