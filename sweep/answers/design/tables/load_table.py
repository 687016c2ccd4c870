"""Load tables: the largest load of one case that passes, with and without shear."""

from collections import Counter
from functools import partial

import numpy as np

from sweep.answers.design.case_load import CaseLoad
from sweep.answers.design.checklist import Checklist, Designs, by_base_label, with_and_without_shear
from sweep.answers.design.criteria import Criteria
from sweep.answers.design.frame_stream import frames_of, labels_at, ordered_plan
from sweep.answers.design.members import MemberSource, meeting, names_in
from sweep.answers.design.rounding import Rounding
from sweep.answers.design.span_range import refuse_results
from sweep.answers.design.step_search import Reach, StepSearch
from sweep.answers.design.tables.heading import basis, span_headings
from sweep.answers.design.tables.layout import (
    GOVERNS,
    LABELS,
    WITH_SHEAR,
    WITHOUT_SHEAR,
    Page,
    Table,
    check_columns,
)
from sweep.answers.design.tables.remarks import with_warnings
from sweep.answers.query.conditions import Where
from sweep.answers.query.selection import narrow
from sweep.engine.plan import Slices
from sweep.engine.source import Array
from sweep.study.study import Study

CELLS_A_BLOCK = 2**13
GREATEST_LOAD = 1e13  # in SI; a load that reaches it meets no limit
LEAST_ADVANCE, GREATEST_ADVANCE = 1.001, 100

_FAILS = "no load in {:,} of the cells: the other loads alone fail a limit"
_ENDS = "no limit is reached in {:,} of the cells, however large the load"


def load_table(
    study: Study,
    criteria: Criteria,
    case: str | None,
    where: Where,
    spans_as: Rounding,
    step: str | None,
    workers: int | None,
) -> Table:
    """Beams and members down, spans across. `spans_as` says how those are written."""
    study, tests = narrow(by_base_label(study), where)
    refuse_results(tests, "load")
    checklist, load, left_out = _with_case(Checklist(study, criteria), case)
    checklist.require_limit()
    joined, rounding = checklist.joined, Rounding.of(load.kind, spans_as.system, step)
    check_columns((3 + checklist.has_checks) * len(study.spans), "span")
    source = MemberSource(checklist.study, [*checklist.names, *names_in(tests)], workers)

    def block(slices: Slices) -> Page:
        members = source.block(slices)
        holds = meeting(tests, members.properties, np.empty(0))
        kept = np.flatnonzero(np.broadcast_to(holds, len(members)))
        labels, members = labels_at(joined, slices, kept, ["beam", *LABELS]), members[kept]
        criteria.check_defined(members, labels["section"])
        designs = Designs(with_and_without_shear(members), checklist, slices[0].start)
        return _page(labels, _largest_loads(designs, load, rounding), len(study.spans))

    plan = ordered_plan((*joined.shape[:4], 1), max(1, CELLS_A_BLOCK // len(study.spans)))
    title = (
        f"Largest {load.name} in {rounding.unit}, rounded down to {rounding.step_text}, by span."
    )
    notes = [title, *basis(checklist, rounding.system, left_out, load.case)]
    pages = with_warnings(frames_of(block, plan, workers))
    return Table(joined, span_headings(study.spans, spans_as), pages, notes, rounding, checklist)


def _with_case(checklist: Checklist, case: str | None) -> tuple[Checklist, CaseLoad, list[str]]:
    """The beams that have the case, its load on them, and a sentence if some do not."""
    load = CaseLoad.of(checklist, case)
    lacking = np.isnan(load.values)
    if not lacking.any():
        return checklist, load, []
    kept = np.flatnonzero(np.repeat(~lacking, len(checklist.checks)))
    checklist = Checklist(checklist.study.take(beam=kept), checklist.criteria)
    note = f"Left out {lacking.sum():,} of {len(lacking):,} beams: they have no {load.name}."
    return checklist, CaseLoad.of(checklist, case), [note]


def _largest_loads(designs: Designs, load: CaseLoad, rounding: Rounding) -> Reach:
    """For each design and then each span, the load such that every smaller one passes too.

    Each demand is the greatest of terms that are linear in the load, so one interval passes.
    """
    spans, stated = designs.checklist.study.spans, load.values[designs.beam]

    def loaded(cells: Array, sizes: Array) -> Designs:
        members = load.applied(designs.members[cells // len(spans)], designs.beam, sizes)
        return Designs(members, designs.checklist, designs.beam)

    def ratios(cells: Array, sizes: Array) -> Array:
        return loaded(cells, sizes).ratios_at(spans[cells % len(spans)])

    advance = partial(_extrapolated, abs(stated))
    search = StepSearch(ratios, advance, rounding, 0.0, GREATEST_LOAD, logarithmic=False)
    reach = search.run(len(designs) * len(spans))
    cells, rules = np.flatnonzero(designs.checklist.named.has_causes(reach.rule)), reach.rule
    at_most = loaded(cells, np.nan_to_num(reach.value[cells]))
    rules[cells] = at_most.explained(rules[cells], spans[cells % len(spans)])
    return Reach(np.sign(stated) * np.where(rules < 0, np.inf, reach.value) + 0.0, rules)


def _extrapolated(first: float, sizes: Array, ratios: Array, unloaded: Array) -> Array:
    """The load at which the first limit is reached if each ratio goes on as it has."""
    growth = np.where(ratios > unloaded, (1 - unloaded) / (ratios - unloaded), np.inf).min(axis=0)
    return np.where(sizes > 0, sizes * np.clip(growth, LEAST_ADVANCE, GREATEST_ADVANCE), first)


def _page(labels: dict[str, Array], reach: Reach, spans: int) -> Page:
    shape = 2, len(labels["section"]), spans
    real, rigid = reach.value.reshape(shape)
    cells = {WITH_SHEAR: real, WITHOUT_SHEAR: rigid, GOVERNS: reach.rule.reshape(shape)[0]}
    odd = {_FAILS: np.isnan(reach.value), _ENDS: reach.rule < 0}
    return Page(labels, cells, Counter({text: int(own.sum()) for text, own in odd.items()}))
