"""The types of an outline's keys: its points, its unit, and its drawing's layers and parts."""

import re
from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np

from sweep.errors import SweepError, located
from sweep.inputs.keys.key_types import Mistake, checked
from sweep.inputs.keys.typed_values import typed_value
from sweep.inputs.outlines.drawing_units import metres_in
from sweep.inputs.outlines.limits import MOST_VERTICES
from sweep.study.regions import Ring

_Lists = list | tuple | np.ndarray
_Numbers = int | float | np.integer | np.floating
_EXAMPLE = "[[0, 0], [80, 0], [80, 120]]"


def _is_number(raw: Any) -> bool:
    return isinstance(raw, _Numbers) and not isinstance(raw, bool) and bool(-1e100 < raw < 1e100)


def _worked_out(point: Any, number: int) -> Any:
    """A point with its arithmetic done, as in ["240/2", "30 * sqrt(3)"]."""
    if not isinstance(point, list | tuple) or not any(isinstance(one, str) for one in point):
        return point
    with located(f"point {number} is {point!r:.60}"):
        return [typed_value(one, "number")[0] for one in point]


def _read_points(raw: Any) -> Ring:
    """Rows of across, up and bulge, in the table's unit."""
    if not isinstance(raw, _Lists) or not len(raw):
        raise SweepError(f"expected a list of points (across, up), such as {_EXAMPLE}")
    if len(raw) > MOST_VERTICES:
        raise SweepError(
            f"{len(raw):,} points are more than the limit of {MOST_VERTICES:,}; "
            "give an arc by its bulge, not by many points"
        )
    raw = [_worked_out(point, number) for number, point in enumerate(raw, 1)]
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
    metres_in(raw)
    return raw


def _read_drawing(raw: Any) -> str:
    if not (isinstance(raw, str) or hasattr(raw, "__fspath__")) or not str(raw).strip():
        raise SweepError("expected the name of a DXF file, in quotes")
    return str(raw)


def _read_part_number(raw: Any) -> int:
    if not re.fullmatch(r"[1-9][0-9]{0,8}", str(raw).strip()):
        raise SweepError("expected the number of one part, from 1 for the largest")
    return int(raw)


def check_region_keys(regions: Sequence[Any], is_drawn: bool) -> None:
    """The regions of a drawing each name their own layers, and all others have points."""
    seen: set[str] = set()
    for number, region in enumerate(regions, 1):
        key = f"regions[{number}]"
        if is_drawn and (region.points is not None or region.holes):
            raise Mistake("give either points or a drawing; a drawing's region has a layer", key)
        if not is_drawn and region.layer is not None:
            raise Mistake("this key needs a drawing", f"{key}.layer")
        if (region.layer if is_drawn else region.points) is None:
            raise Mistake("this key is required", f"{key}.{'layer' if is_drawn else 'points'}")
        for name in region.layer or ():
            if name.casefold() in seen:
                raise Mistake(f'"{name}" is named twice; a layer has one material', f"{key}.layer")
            seen.add(name.casefold())


PartNumber = Annotated[int, checked(_read_part_number, json_schema_input_type=int)]
Points = Annotated[Any, checked(_read_points, json_schema_input_type=list[list[float]])]
Holes = Annotated[Any, checked(_read_holes, json_schema_input_type=list[list[list[float]]])]
LengthUnit = Annotated[str, checked(_read_unit, json_schema_input_type=str)]
Drawing = Annotated[str, checked(_read_drawing, json_schema_input_type=str)]
