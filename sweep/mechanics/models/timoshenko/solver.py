"""The beam solver: the peaks of many cases."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from itertools import pairwise

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import DEFLECTIONS, NOTHING, Cases, Filler
from sweep.mechanics.members import Floats
from sweep.mechanics.models.model import ClosedForms
from sweep.mechanics.models.timoshenko import spring_groups
from sweep.mechanics.models.timoshenko.moving_loads import (
    has_axles,
    moving_load,
    scan_with,
    without_gaps,
)
from sweep.mechanics.models.timoshenko.pacing import paced
from sweep.mechanics.models.timoshenko.tables import (
    Integers,
    alike_beams,
    table_counts,
    tables_of,
)
from sweep.study.beams import Beams, moves
from sweep_kernels import items as it
from sweep_kernels.force_method import tiles
from sweep_kernels.force_method.blocks import (
    Means,
    Results,
    fill_beam,
    fill_block,
    fill_steady_block,
    finish_shares,
    scan,
    spare_size,
)
from sweep_kernels.force_method.closed import closed_form_of, find_closed_forms
from sweep_kernels.force_method.vibration import fill_frequencies
from sweep_kernels.jit import is_at_hand, is_loaded

FEW_TABLES = 8  # up to which remembering tables gains more than a compiled loop over them
MANY_ITEMS = 1500  # in all tables, from which that loop is worth compiling

Step = Callable[[tiles.CaseRange], None]


def for_kernels(cases: Cases) -> tiles.CaseRange:
    """The members and spans as the kernels take them."""
    spans, members = np.ascontiguousarray(cases.spans, np.float64), cases.members
    spans = spans if spans.flags.writeable else spans.copy()  # or it is another type to them
    return tiles.CaseRange(members.rows, members.levels, spans, 0, len(members), 0, 1, cases.paired)


def peak_filler(cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
    """What solves sound beams into `peaks`. Nothing else is computed."""
    return paced(_filler, cases, peaks)


def _filler(cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
    if not (math.prod(cases.shape) and peaks):
        return lambda low, high: None
    (offsets, items), grid, scaled = cases.parts(), for_kernels(cases), cases.members.scaled_cases
    steps: list[Step] = []
    if "frequency" in peaks:
        flat = peaks["frequency"].reshape(-1)
        steps.append(lambda part: fill_frequencies(offsets, items, scaled, part, flat))
    if peaks.keys() != {"frequency"} and spring_groups.has_many_springs(offsets, items):
        steps.append(partial(_fill_by_stiffness, offsets, items, scaled, results_for(peaks)))
    elif peaks.keys() != {"frequency"}:
        steps.append(_static_step(offsets, items, scaled, grid, results_for(peaks)))

    def fill(low: int, high: int) -> None:
        part = tiles.CaseRange(
            grid.properties, grid.levels, grid.spans, low, high, 0, 1, grid.paired
        )
        for step in steps:
            step(part)

    return fill


def _static_step(
    offsets: Integers, items: Floats, scaled: Integers, grid: tiles.CaseRange, out: Results
) -> Step:
    """All peaks but the frequency."""
    spans, own_items = grid.spans, items[offsets[0] : offsets[-1]]
    if has_axles(own_items):
        return partial(_fill_each_beam, offsets, items, scaled, out)
    if len(offsets) == 2 and not moves(own_items):
        tables = tables_of(own_items, scaled=scaled)
        means = Means(scan, np.empty(spare_size(tables, grid)))
        return partial(fill_beam, tables, out=out, means=means)
    whole = _whole_solver(own_items, any(map(len, out[it.END_REACTION : it.QUANTITIES])))
    is_ready = len(offsets) == 2 and is_loaded(whole)  # and no table would be used again
    if is_ready or _repays(whole, offsets, items, len(spans)):
        groups = offsets, items, *alike_beams(offsets, items)
        return lambda part: whole(groups, scaled, part, out)
    return partial(_fill_each_beam, offsets, items, scaled, out)


def _fill_each_beam(
    offsets: Integers, items: Floats, scaled: Integers, out: Results, cases: tiles.CaseRange
) -> None:
    for beam, (start, end) in enumerate(pairwise(offsets)):
        own, still = items[start:end], without_gaps(items[start:end])
        for column in range(len(cases.spans)) if moves(still) else [-1]:
            stop_if_cancelled()
            span, part = cases.spans[column], tiles.part_of(cases, beam, column)
            tables, way = tables_of(still, span, scaled), scan
            if tables.traits.moving:
                way = partial(scan_with, moving_load(own, span, scaled))
            fill_beam(tables, part, out, Means(way, np.empty(spare_size(tables, cases))))
        if moves(still):
            finish_shares(tiles.part_of(cases, beam, -1), out)


def _whole_solver(items: Floats, reactions: bool) -> Callable[..., None]:
    """The kernel that builds the tables of many beams or spans, and solves them."""
    is_general = reactions or np.count_nonzero(items[:, it.PATTERN]) or is_loaded(fill_block)
    return fill_block if is_general else fill_steady_block


def _repays(whole: Callable[..., None], offsets: Integers, items: Floats, spans: int) -> bool:
    counts = table_counts(offsets, items, spans)
    is_long = counts @ np.diff(offsets) > MANY_ITEMS
    return bool(counts.sum() > FEW_TABLES and (is_long or is_at_hand(whole)))


def takes_whole_solver(offsets: Integers, items: Floats, spans: int) -> bool:
    """Whether beams need so many tables that a kernel is to be loaded or compiled for them."""
    whole = _whole_solver(items, reactions=False)
    return not has_axles(items) and _repays(whole, offsets, items, spans)


def _fill_by_stiffness(
    offsets: Integers, items: Floats, scaled: Integers, out: Results, cases: tiles.CaseRange
) -> None:
    """`_static_step` for each group of cases that `spring_groups` makes."""
    properties, beams = cases.properties[:, :, cases.low : cases.high], len(offsets) - 1
    width, count = 1 if cases.paired else len(cases.spans), tiles.case_count(cases)
    found = spring_groups.groups(offsets, items, properties[0, it.EI], cases.spans, cases.paired)
    for members, columns, own_offsets, own_items in found:
        stop_if_cancelled()
        places = members if cases.paired else (members[:, None] * width + columns).ravel()
        own = Results(*(np.empty(beams * len(places) if len(values) else 0) for values in out))
        spans, chosen = cases.spans[columns], properties.take(members, axis=2)
        part = cases._replace(properties=chosen, spans=spans, low=0, high=len(members))
        _static_step(own_offsets, own_items, scaled, part, own)(part)
        for values, target in zip(own, out, strict=True):
            if len(values):
                target[: beams * count].reshape(beams, count)[:, places] = values.reshape(beams, -1)


def results_for(peaks: Mapping[str, Floats]) -> Results:
    """The arrays for the kernels, with those that the wanted ones go with."""
    flat = {name: values.reshape(-1) for name, values in peaks.items()}
    shares = not flat.keys().isdisjoint(DEFLECTIONS[1:])
    for name in DEFLECTIONS[: 4 if shares else "position" in flat]:
        if name not in flat:
            flat[name] = np.empty_like(next(iter(flat.values())))
    return Results(*(flat.get(name, NOTHING) for name in Results._fields))


def closed_forms(beams: Beams) -> ClosedForms:
    """Those that sound beams have."""
    offsets, items, forms = beams.offsets, beams.items, ClosedForms.none(len(beams))
    if len(beams) > FEW_TABLES:
        find_closed_forms((offsets, items, *alike_beams(offsets, items)), tuple(forms))
        return forms
    for beam, (start, end) in enumerate(pairwise(offsets)):
        if not moves(own := items[start:end]):
            closed_form_of(tables_of(own), beam, tuple(forms))
    return forms
