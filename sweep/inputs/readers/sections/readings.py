"""Choosing among the ways to read a group of rows, by the file's own area and second moments."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError
from sweep.inputs.readers.sections.checks import TOLERANCE, Check, Published
from sweep.inputs.readers.sections.corners import Corners, corner_choices, fillets_from_area
from sweep.inputs.readers.sections.moments import moments
from sweep.inputs.readers.sections.shapes import Basis, Group
from sweep.inputs.readers.sections.sizes import SizeReader
from sweep.inputs.readers.tables.table_reader import Floats, Mask, UnsettledError, UserTable

# The shapes that a file's own values can prove, in the order that settles a tie.
_PROVABLE = ("i", "tee", "channel", "box", "tube", "angle", "cee", "zed", "rectangle", "circle")
CLOSE = 0.015  # a misfit that the rounding of a table's figures explains
_HOPELESS = 0.15  # a larger misfit is no worse
# How much better a reading must fit to replace a likelier one.
_OTHER_CORNERS, _OTHER_SHAPE = 0.003, 0.01
_SWAPPED = (
    "their web and flange thicknesses were swapped, since only so do they give the file's own "
    "area and second moment; check the headings"
)


@dataclass(frozen=True)
class Reading:
    """One shape with one choice of corners, and how it compares with the file."""

    reader: SizeReader
    corners: Corners
    check: Check
    handicap: float = 0.0

    @property
    def shape(self) -> str:
        """The name of the shape."""
        return self.reader.shape

    @property
    def sizes(self) -> dict[str, Floats]:
        """Every size, in SI."""
        return self.reader.sizes | self.corners.sizes

    @property
    def fits(self) -> Mask:
        """The rows that the file's values bear out."""
        return self.check.misfit <= TOLERANCE

    @property
    def is_proven(self) -> bool:
        """Whether the file's values bear out most of the rows that have any."""
        return bool(2 * self.fits.sum() > np.isfinite(self.check.misfit).sum())

    @property
    def cost(self) -> float:
        """The lower, the better it suits all rows."""
        return float(np.fmin(self.check.cost, _HOPELESS).mean()) + self.handicap


@dataclass(frozen=True)
class Choice:
    """The reading of each row, as its place in `readings`, whose first is that of most rows.

    `rival` is a shape that the file bears out where the stated one is not.
    """

    readings: list[Reading]
    places: NDArray[np.int64]
    rival: str = ""


def choose(table: UserTable, group: Group, corners: str | float | None) -> Choice | None:
    """The likeliest reading, unless another fits the file better. None if the shape stays open."""
    readings, refusal = _expected(table, group, corners)
    first = readings[0] if readings and not readings[0].reader.unproven else None
    if not first or _is_in_doubt(first, group):
        tried = {reading.shape for reading in readings}
        readings += _rivals(table, group, corners, [one for one in _PROVABLE if one not in tried])
    allowed = [
        one
        for one in readings
        if group.basis is not Basis.STATED or one.shape in group.family.shapes
    ]
    able = [one for one in allowed if one is first or one.is_proven]
    if not able:
        if refusal := (
            readings[0].reader.unproven
            if readings and not refusal and group.family.shapes
            else refusal
        ):
            raise refusal
        return None
    main = min(able, key=lambda reading: reading.cost)
    rivals = [one for one in readings if one.is_proven and one.cost < main.cost - TOLERANCE / 2]
    rival = min(rivals, key=lambda reading: reading.cost).shape if rivals else ""
    ordered = [main, *(one for one in allowed if one is not main)]
    return Choice(ordered, _row_by_row(ordered), rival)


def _is_in_doubt(first: Reading, group: Group) -> bool:
    costs = first.check.cost
    return bool((costs > CLOSE).any() or (group.basis is Basis.ASSUMED and np.isnan(costs).all()))


def _expected(
    table: UserTable, group: Group, corners: str | float | None
) -> tuple[list[Reading], Exception | None]:
    """The readings of the family's first shape that has its columns, or else why none has."""
    refusals: list[Exception] = []
    for shape in group.family.shapes:
        try:
            return list(_readings(table, group, shape, corners, 0.0)), None
        except (SweepError, UnsettledError) as refusal:
            refusals.append(refusal)
    about_units = [refusal for refusal in refusals if isinstance(refusal, UnsettledError)]
    return [], next(iter(about_units + refusals), None)


def _rivals(
    table: UserTable, group: Group, corners: str | float | None, shapes: list[str]
) -> list[Reading]:
    found: list[Reading] = []
    for place, shape in enumerate(shapes):
        with suppress(SweepError, UnsettledError):
            found += _readings(table, group, shape, corners, _OTHER_SHAPE + place * 1e-4)
    return found


def _readings(
    table: UserTable, group: Group, shape: str, rule: str | float | None, handicap: float
) -> Iterator[Reading]:
    reader = SizeReader(table, group.family, shape, group.rows).read()
    likeliest, *others = corner_choices(reader, rule)
    in_need = group.basis in (Basis.ASSUMED, Basis.UNKNOWN) or likeliest.assumed or reader.assumed
    published = Published(reader, bool(in_need)) if moments(shape, reader.sizes) else None

    def judged(corners: Corners, more: float) -> Reading:
        ours = moments(shape, reader.sizes | corners.sizes)
        check = published.check(ours) if published and ours else Check.none(len(group.rows))
        return Reading(reader, corners, check, handicap + more)

    yield (first := judged(likeliest, 0.0))
    if not published or (first.check.misfit <= _OTHER_CORNERS).all():
        return
    yield from (judged(one, _OTHER_CORNERS + place * 1e-4) for place, one in enumerate(others))
    if first.check.area and first.check.second_moment:
        if fitted := fillets_from_area(reader, first.check.area.numbers):
            yield judged(fitted, 2 * _OTHER_CORNERS)
        if swapped := _swapped(reader):
            for one in (likeliest, *others):
                yield judged(Corners(one.sizes | swapped, one.remark, caution=_SWAPPED), CLOSE)


def _swapped(reader: SizeReader) -> dict[str, Floats]:
    """Where every web is thicker than its flange, the headings may be the wrong way round."""
    keys = "web_thickness", "flange_thickness"
    if reader.shape not in ("i", "tee", "channel") or reader.table.options.columns.keys() & keys:
        return {}
    web, flange = (reader.sizes[key] for key in keys)
    return dict(zip(keys, (flange, web), strict=True)) if (web > flange).all() else {}


def _row_by_row(readings: list[Reading]) -> NDArray[np.int64]:
    """A row leaves the first reading only if that fails it, and another suits it closely.

    An area alone is too easily met by chance to give one row another shape.
    """
    main = readings[0]
    places, best = np.zeros(len(main.check.cost), dtype=np.int64), main.check.cost
    for place, other in enumerate(readings[1:], 1):
        cost = other.check.cost
        if other.shape == main.shape:
            better = (main.check.cost > CLOSE) & (cost < CLOSE / 2)
        else:
            better = (main.check.cost > TOLERANCE) & (cost < CLOSE + _OTHER_CORNERS)
            better &= np.isfinite(other.check.moment_error)
        better &= (cost + other.handicap < best) & (not other.corners.caution)
        places[better], best = place, np.where(better, cost + other.handicap, best)
    return places
