"""Span tables: the longest span that passes, with and without shear."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from sweep.answers.design.beam_families import Family, families
from sweep.answers.design.checklist import Checklist, Designs, by_base_label, with_and_without_shear
from sweep.answers.design.criteria import Criteria
from sweep.answers.design.frame_stream import frames_of, labels_at, ordered_plan
from sweep.answers.design.longest_span import IMPOSED, UNEVEN, Spans, longest_spans
from sweep.answers.design.members import MemberSource, meeting, names_in
from sweep.answers.design.rounding import Rounding
from sweep.answers.design.span_range import SpanRange, search_scope
from sweep.answers.design.tables.heading import basis
from sweep.answers.design.tables.layout import (
    GOVERNS,
    LABELS,
    RANGE,
    WITH_SHEAR,
    WITHOUT_SHEAR,
    Page,
    Table,
    check_columns,
)
from sweep.answers.design.tables.remarks import with_warnings
from sweep.answers.query.conditions import Where
from sweep.engine.plan import Slices
from sweep.engine.source import Array
from sweep.mechanics.members import Members
from sweep.study.study import Study
from sweep_kernels import items as it

CELLS_A_BLOCK = 2**14
FEWEST_ROWS_A_BLOCK = 256

_RANGES = (
    "Every span up to a single figure passes. Where a member fails at shorter spans, a range gives "
    "the widest stretch of longer ones that pass."
)
# What a cell may need a warning for.
_FAILS = (
    "no span in {:,} of the cells: the limits fail at the shortest spans searched. If longer "
    'spans pass, as they may on springs, start the search there with --where "span >= 2 m"'
)
_NEVER = "no span in {:,} of the cells: the limits fail at every span searched"
_LATER = "short spans fail in {:,} of the cells; only the spans in their range pass"
_ENDS = "no limit is reached in {:,} of the cells; they show the longest sound span searched"


def span_table(
    study: Study, criteria: Criteria, where: Where, rounding: Rounding, workers: int | None
) -> Table:
    """Members down, and beams across."""
    study, span_range, tests = search_scope(by_base_label(study), where)
    checklist = Checklist(study, criteria)
    checklist.require_limit()
    joined, parts = checklist.joined, _parts(checklist)
    limit_columns = checklist.has_checks * sum(part.endswith(GOVERNS) for part in parts)
    check_columns((len(parts) + limit_columns) * len(joined.beams), "beam")
    source = MemberSource(study, [*checklist.names, *names_in(tests)], workers)
    groups = families(study.beams, len(checklist.checks))

    def block(slices: Slices) -> Page:
        members = source.block(slices)
        holds = meeting(tests, members.properties, np.empty(0))
        kept = np.flatnonzero(np.broadcast_to(holds, len(members)))
        labels, members = labels_at(study, slices, kept, LABELS), members[kept]
        criteria.check_defined(members, labels["section"])
        shape = len(kept), len(joined.beams)
        cells = {part: np.empty(shape, int if part.endswith(GOVERNS) else float) for part in parts}
        page = Page(labels, cells)
        _fill(page, checklist, groups if len(kept) else [], members, span_range, rounding)
        return page

    rows = max(CELLS_A_BLOCK // (2 * len(joined.beams)), FEWEST_ROWS_A_BLOCK)
    pages = with_warnings(frames_of(block, ordered_plan((1, *study.shape[1:4], 1), rows), workers))
    title = f"Longest span in {rounding.unit}, rounded down to {rounding.step_text}."
    searched = [span_range.text(rounding.system), *[_RANGES] * (RANGE[0] in parts)]
    notes = [title, *basis(checklist, rounding.system, searched)]
    named = checklist if GOVERNS in parts else None
    return Table(joined, list(joined.beams.labels), pages, notes, rounding, named)


def _parts(checklist: Checklist) -> Sequence[str]:
    """The parts of each cell. A config without checks or imposed movements has two."""
    kinds = checklist.study.beams.items[:, it.KIND]
    if np.isin(kinds, IMPOSED + UNEVEN * checklist.has_checks).any():
        return WITH_SHEAR, WITHOUT_SHEAR, GOVERNS, *RANGE
    return WITH_SHEAR, WITHOUT_SHEAR, *[GOVERNS] * checklist.has_checks


def _fill(
    page: Page,
    checklist: Checklist,
    groups: Sequence[Family],
    members: Members,
    span_range: SpanRange,
    rounding: Rounding,
) -> None:
    both, ranged = with_and_without_shear(members), RANGE[0] in page.cells
    for group in groups:
        for family in group.portions(max(1, CELLS_A_BLOCK // len(both))):
            designs = Designs(family.members(both), checklist, family.head)
            spans = longest_spans(designs, span_range, rounding, ranged)
            page.remarks.update(_remarks(spans, ranged, len(members)))
            for part, values in _by_part(spans, len(members)).items():
                if part in page.cells:
                    page.cells[part][:, family.beams] = values.T


def _by_part(spans: Spans, rows: int) -> dict[str, Array]:
    """Each part by (beam, row), from designs that run by beam, with and without shear, and row."""
    found = spans.first.value, spans.first.rule, spans.later_start, spans.later.value
    first, rule, start, end = (values.reshape(-1, 2, rows).swapaxes(0, 1) for values in found)
    later = start[0], end[0], start[1], end[1], spans.later.rule.reshape(-1, 2, rows)[:, 0]
    return {WITH_SHEAR: first[0], WITHOUT_SHEAR: first[1], GOVERNS: rule[0]} | dict(
        zip(RANGE, later, strict=True)
    )


def _remarks(spans: Spans, ranged: bool, rows: int) -> Counter[str]:
    """Odd cells. Beside ranges only those with shear count, as heat often fails a rigid beam."""
    empty, later = np.isnan(spans.first.value), np.isfinite(spans.later.value)
    odd = {
        _NEVER if ranged else _FAILS: empty & ~later,
        _LATER: empty & later,
        _ENDS: (spans.first.rule < 0) | (later & (spans.later.rule < 0)),
    }
    ways = slice(1 if ranged else 2)
    return Counter(
        {text: int(own.reshape(-1, 2, rows)[:, ways].sum()) for text, own in odd.items()}
    )
