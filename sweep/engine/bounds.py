"""Limits on the shear fraction in each block of a study, so that queries can skip most blocks."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np

from sweep.engine.plan import Plan, Slices
from sweep.engine.source import Array, Bounds
from sweep.mechanics.members import Members
from sweep.mechanics.models.timoshenko.solver import Cases
from sweep.mechanics.shortcuts.interpolation.creep_runs import Creep, creep_runs
from sweep.mechanics.shortcuts.interpolation.gains import SLACK, Gains, Patches
from sweep.mechanics.shortcuts.interpolation.library import CurveLibrary
from sweep.mechanics.shortcuts.interpolation.like_beams import closed_ratios
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam
from sweep.study.study import Study

RATIOS_AT_ONCE = 2**20
STEPS = 256  # of EI/GA, over each of which a curve is bounded
GROUP_WIDTH = 0.004  # of the spans for which one curve stands, over the span
# The fewest cases of a beam that are worth bounding: on one curve, and on one for each span.
FEWEST_SHARED, FEWEST_OWN = 2**20, 2**25


@dataclass(frozen=True)
class _Rows:
    """Of each block of rows: its least and greatest EI/GA and mass, and how its rows creep."""

    ratios: Array
    masses: Array
    creeps: list[set[Creep | None]]

    @classmethod
    def of(cls, blocks: Iterable[Members], creeps: bool) -> Self:
        ends, kinds = [], []
        for members in blocks:
            own = members.properties
            ends.append([_ends(own["EI"] / own["GA"]), _ends(own["mass_per_length"])])
            kinds.append({creep for creep, _ in creep_runs(members, creeps)})
        ratios, masses = np.transpose(ends, (1, 2, 0))
        return cls(ratios, masses, kinds)


def fraction_bounds(
    study: Study, plan: Plan, cases_of: Callable[[Slices], Cases], library: CurveLibrary
) -> Bounds:
    """Limits below and above the shear fraction in each block; NaN where they are not known."""
    numbers = np.arange(len(plan)).reshape(plan.grid)
    by_span = _closed_bounds(study, plan)
    others = np.flatnonzero(np.isnan(by_span[0, :, 0, 0]) & (plan.block[0] == 1)).tolist()
    curved = {index: beam for index in others if (beam := _worth_bounding(study, library, index))}
    blocks = (cases_of(plan.slices(int(n))).members for n in numbers[0, :, :, :, 0].flat)
    rows = _Rows.of(blocks, any(beam.creeps for beam in curved.values()))
    gains = by_span * rows.ratios[:, None, :, None]
    for index, beam in curved.items():
        gains[:, index] = _curve_bounds(library, beam, rows, study.spans, plan.starts(4))
    with np.errstate(divide="ignore", invalid="ignore"):
        low, high = np.where(gains <= -1, -np.inf, gains / (1 + gains)).reshape(2, -1)
        margin = 1e-6 if study.output.dtype == "float32" else 1e-13
        low, high = low - np.abs(low) * margin, high + np.abs(high) * margin
    unknown = np.isnan(low) | np.isnan(high)
    return np.where(unknown, np.nan, low), np.where(unknown, np.nan, high)


def _closed_bounds(study: Study, plan: Plan) -> Array:
    """Limits on a closed form's gain for EI/GA = 1, by block of beams, 1 and block of spans."""
    count, width = len(study.beams), plan.block[4]
    columns = min(max(1, RATIOS_AT_ONCE // width), plan.grid[4])
    found, step = np.empty((2, count, 1, plan.grid[4])), max(1, RATIOS_AT_ONCE // (columns * width))
    for column, first in product(range(0, plan.grid[4], columns), range(0, count, step)):
        chosen = slice(first, min(first + step, count))
        spans = study.spans[column * width : (column + columns) * width]
        ratios, cuts = closed_ratios(study.beams, chosen, spans), np.arange(0, len(spans), width)
        ends = [end.reduceat(ratios, cuts, axis=1) for end in (np.minimum, np.maximum)]
        found[:, chosen, 0, column : column + columns] = ends
    starts = plan.starts(0)
    return np.array([np.minimum.reduceat(found[0], starts), np.maximum.reduceat(found[1], starts)])


def _ends(values: Array) -> tuple[float, float]:
    return values.min(), values.max()


def _worth_bounding(study: Study, library: CurveLibrary, index: int) -> ScaledBeam | None:
    cases = study.cases // len(study.beams)
    beam = library.scaled(study.beams, index) if cases >= FEWEST_SHARED else None
    fewest = FEWEST_OWN if beam and beam.power is None else FEWEST_SHARED
    return beam if beam and not beam.blend and library.cases_a_table(beam) >= fewest else None


def _curve_bounds(
    library: CurveLibrary, beam: ScaledBeam, rows: _Rows, spans: Array, starts: Array
) -> Array:
    """Limits below and above the gain, by block of rows and block of spans."""
    sheared = rows.ratios[rows.ratios > 0]
    if not sheared.size:
        return np.zeros((2, len(rows.creeps), len(starts)))
    steps = np.r_[0, np.geomspace(sheared.min() * (1 - SLACK), sheared.max(), STEPS)]
    first, last = np.searchsorted(steps[1:-1], rows.ratios)
    found = np.full((2, len(rows.creeps), len(starts)), np.nan)
    present = {creep for kinds in rows.creeps for creep in kinds if creep is not None}
    for creep in present if beam.creeps else [()]:
        own = np.array([not beam.creeps or creep in kinds for kinds in rows.creeps])
        for column, part in enumerate(np.split(spans, starts[1:])):
            low, high = _by_step(Gains(library, beam, creep, np.sort(part)), steps)
            low, high = -_ceiling(-low, first, last), _ceiling(high, first, last)
            found[0, own, column] = np.fmin(found[0, :, column], low)[own]
            found[1, own, column] = np.fmax(found[1, :, column], high)[own]
    uneven = [beam.creeps and None in kinds for kinds in rows.creeps]
    ends = np.array([end.reduceat(spans, starts) for end in (np.minimum, np.maximum)])
    found[:, beam.nearly_cancels(rows.masses, ends) | np.c_[uneven]] = np.nan
    return found


def _by_step(gains: Gains, steps: Array) -> tuple[Array, Array]:
    """Limits on the gain at all the spans, for EI/GA between each of `steps` and the next."""
    spans, first = gains.spans, np.zeros(1, np.int64)
    if gains.beam.power is None:
        first = np.unique(np.log(spans) // GROUP_WIDTH, return_index=True)[1]
    stop = np.r_[first[1:], len(spans)]
    low = np.outer(1 / spans[stop - 1] ** 2, steps[:-1] * (1 - SLACK))
    high = np.outer(1 / spans[first] ** 2, steps[1:] * (1 + SLACK))
    patches = Patches(first.repeat(STEPS), stop.repeat(STEPS), low.ravel(), high.ravel())
    least, most = gains.ranges(patches).reshape(2, -1, STEPS)
    return least.min(axis=0), most.max(axis=0)


def _ceiling(values: Array, first: Array, last: Array) -> Array:
    """At least the greatest of `values` from each `first` to `last`; exact if they have one top."""
    rising, falling = np.maximum.accumulate(values), np.maximum.accumulate(values[::-1])[::-1]
    return np.minimum(rising[last], falling[first])
