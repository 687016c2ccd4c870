"""The beam solver: the peaks of many cases."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np

from sweep.mechanics.fillers import NOTHING, ClosedFiller, Filler
from sweep.mechanics.members import Floats, Members
from sweep.mechanics.models.timoshenko import spring_grades
from sweep.mechanics.models.timoshenko.tables import (
    Integers,
    alike_beams,
    is_loaded,
    is_worth_compiling,
    moves,
    table_counts,
    tables_of,
)
from sweep.study.beams import Beams
from sweep_kernels import items as it
from sweep_kernels.force_method import tiles
from sweep_kernels.force_method.beam_tables import Tables
from sweep_kernels.force_method.blocks import (
    Means,
    Results,
    fill_beam,
    fill_block,
    fill_plain_peaks,
    fill_steady_block,
    finish_shares,
    has_closed_form,
    level_of,
    plain_peaks,
    scan,
    spare_size,
)
from sweep_kernels.force_method.closed import span_terms
from sweep_kernels.force_method.scans import fill_closed
from sweep_kernels.force_method.vibration import fill_frequencies
from sweep_kernels.store.relays import Bound

DEFLECTIONS = ("deflection", "bending_deflection", "shear_deflection", "shear_fraction")
PEAKS = (*DEFLECTIONS, *(name for name in Results._fields if name not in DEFLECTIONS), "frequency")
FEW_TABLES = 8  # up to which remembering tables gains more than a compiled loop over them

Step = Callable[[tiles.Cases], None]


@dataclass(frozen=True)
class Cases:
    """The `chosen` beams with each member at every span; if `paired`, member i at span i alone."""

    beams: Beams
    chosen: slice
    members: Members
    spans: Floats
    paired: bool = False

    @property
    def shape(self) -> tuple[int, int, int]:
        """Beams by members by spans."""
        count = self.chosen.stop - self.chosen.start
        return count, len(self.members), 1 if self.paired else len(self.spans)

    def of_run(self, low: int, high: int) -> "Cases":
        """The cases of the members from `low` up to `high`; of all, if they are paired."""
        is_whole = high - low == len(self.members)
        return self if is_whole else replace(self, members=self.members[low:high])

    def of_members(self, name: str) -> Floats:
        """A property of the members, as an array that broadcasts to `shape`."""
        return self.members.properties[name].reshape(-1, 1)

    def of_spans(self) -> Floats:
        """The spans, as an array that broadcasts to `shape`."""
        return self.spans.reshape(-1, 1) if self.paired else self.spans

    def for_kernels(self) -> tiles.Cases:
        """The members and spans as the kernels take them."""
        spans, members = np.ascontiguousarray(self.spans, np.float64), self.members
        spans = spans if spans.flags.writeable else spans.copy()  # or it is another type to them
        return tiles.Cases(members.rows, members.levels, spans, 0, len(members), 0, 1, self.paired)


def fill_peaks(cases: Cases, peaks: Mapping[str, Floats]) -> None:
    """Solve sound beams into contiguous arrays, named as in PEAKS. Nothing else is computed."""
    peak_filler(cases, peaks)(0, len(cases.members))


def peak_filler(cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
    """`fill_peaks`, with all done beforehand that does not depend on the members."""
    if not (math.prod(cases.shape) and peaks):
        return lambda low, high: None
    offsets, items = (
        cases.beams.offsets[cases.chosen.start : cases.chosen.stop + 1],
        cases.beams.items,
    )
    grid, scaled = cases.for_kernels(), cases.members.scaled_cases
    if closed := _closed_filler(cases, grid, peaks):
        return closed
    steps: list[Step] = []
    if "frequency" in peaks:
        flat = peaks["frequency"].reshape(-1)
        steps.append(lambda part: fill_frequencies(offsets, items, scaled, part, flat))
    if peaks.keys() != {"frequency"} and spring_grades.has_many_springs(offsets, items):
        steps.append(partial(_fill_by_grade, offsets, items, scaled, _results(peaks)))
    elif peaks.keys() != {"frequency"}:
        steps.append(_static_step(offsets, items, scaled, grid, _results(peaks)))

    def fill(low: int, high: int) -> None:
        part = tiles.Cases(grid.properties, grid.levels, grid.spans, low, high, 0, 1, grid.paired)
        for step in steps:
            step(part)

    return fill


def _closed_filler(cases: Cases, grid: tiles.Cases, peaks: Mapping[str, Floats]) -> Filler | None:
    """For the four deflections of one beam with a closed form, which need no choice of loops."""
    if cases.shape[0] > 1 or cases.paired or peaks.keys() != set(DEFLECTIONS):
        return None
    items = cases.beams.items_of(cases.chosen.start)
    if moves(items):
        return None
    tables = tables_of(items, scaled=cases.members.scaled_cases)
    if not has_closed_form(tables, grid):
        return None
    own = grid.properties[level_of(tables, grid)]
    given = tables.peaks, tables.traits.weighed, own, grid.spans, 0
    return ClosedFiller(Bound(fill_closed, given, tuple(peaks[n].reshape(-1) for n in DEFLECTIONS)))


def _static_step(
    offsets: Integers, items: Floats, scaled: Integers, grid: tiles.Cases, out: Results
) -> Step:
    """All peaks but the frequency."""

    def means_for(tables: Tables) -> Means:
        return Means(scan, np.empty(spare_size(tables, grid)))

    spans, own_items = grid.spans, items[offsets[0] : offsets[-1]]
    if len(offsets) == 2 and not moves(own_items):
        tables = tables_of(own_items, scaled=scaled)
        return partial(fill_beam, tables, out=out, means=means_for(tables))
    whole = _whole_solver(own_items, bool(len(out.end_reaction) or len(out.inner_reaction)))
    is_at_hand = len(offsets) == 2 and is_loaded(whole)  # and no table would be used again
    if is_at_hand or _repays(whole, offsets, items, len(spans)):
        groups = offsets, items, *alike_beams(offsets, items)
        return lambda part: whole(groups, scaled, part, out)

    def each_beam(part: tiles.Cases) -> None:
        for beam, (start, end) in enumerate(pairwise(offsets)):
            own = items[start:end]
            for column in range(len(spans)) if moves(own) else [-1]:
                tables = tables_of(own, spans[column], scaled)
                fill_beam(tables, tiles.part_of(part, beam, column), out, means_for(tables))
            if moves(own):
                finish_shares(tiles.part_of(part, beam, -1), out)

    return each_beam


def _whole_solver(items: Floats, reactions: bool) -> Callable[..., None]:
    """The kernel that builds the tables of many beams or spans, and solves them."""
    is_general = reactions or np.count_nonzero(items[:, it.PATTERN]) or is_loaded(fill_block)
    return fill_block if is_general else fill_steady_block


def _repays(whole: Callable[..., None], offsets: Integers, items: Floats, spans: int) -> bool:
    counts = table_counts(offsets, items, spans)
    return counts.sum() > FEW_TABLES and is_worth_compiling(whole, int(counts @ np.diff(offsets)))


def takes_whole_solver(offsets: Integers, items: Floats, spans: int) -> bool:
    """Whether beams need so many tables that a kernel is to be loaded or compiled for them."""
    return _repays(_whole_solver(items, reactions=False), offsets, items, spans)


def _fill_by_grade(
    offsets: Integers, items: Floats, scaled: Integers, out: Results, cases: tiles.Cases
) -> None:
    """`_static_step` for each group of cases that `spring_grades` makes."""
    properties, beams = cases.properties[:, :, cases.low : cases.high], len(offsets) - 1
    width, count = 1 if cases.paired else len(cases.spans), tiles.case_count(cases)
    found = spring_grades.groups(offsets, items, properties[0, it.EI], cases.spans, cases.paired)
    for members, columns, graded in found:
        places = members if cases.paired else (members[:, None] * width + columns).ravel()
        own = Results(*(np.empty(beams * len(places) if len(values) else 0) for values in out))
        spans, chosen = cases.spans[columns], properties.take(members, axis=2)
        part = cases._replace(properties=chosen, spans=spans, low=0, high=len(members))
        _static_step(offsets - offsets[0], graded, scaled, part, own)(part)
        for values, target in zip(own, out, strict=True):
            if len(values):
                target[: beams * count].reshape(beams, count)[:, places] = values.reshape(beams, -1)


def _results(peaks: Mapping[str, Floats]) -> Results:
    """The arrays for the kernels, with those that the wanted ones go with."""
    flat = {name: values.reshape(-1) for name, values in peaks.items()}
    shares = not flat.keys().isdisjoint(DEFLECTIONS[1:])
    for name in DEFLECTIONS[: 4 if shares else "position" in flat]:
        if name not in flat:
            flat[name] = np.empty_like(next(iter(flat.values())))
    return Results(*(flat.get(name, NOTHING) for name in Results._fields))


def shear_ratios(beams: Beams, chosen: slice, spans: Floats) -> Floats:
    """By beam and span, shear over bending deflection for EI/GA = 1; NaN if no such ratio holds.

    One holds for a closed form without self-weight or creep.
    """
    offsets, items = beams.offsets[chosen.start : chosen.stop + 1], beams.items
    peaks = np.full((len(offsets) - 1, 2, 4), np.nan)
    if len(peaks) > FEW_TABLES and is_worth_compiling(fill_plain_peaks, offsets[-1] - offsets[0]):
        fill_plain_peaks((offsets, items, *alike_beams(offsets, items)), peaks)
    else:
        for own, (start, end) in zip(peaks, pairwise(offsets), strict=True):
            if not moves(items[start:end]):
                plain_peaks(tables_of(items[start:end]), own)
    bending, shear, _, _ = span_terms(np.moveaxis(peaks, 0, -1)[..., None], spans)
    return np.divide(shear, bending, np.zeros_like(bending), where=bending != 0)
