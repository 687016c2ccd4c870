"""Span tables: the longest span within limits, with and without shear."""

import warnings
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np
import pandas as pd

from sweep.answers.design.criteria import Criteria
from sweep.answers.design.crossings import Excess, find_brackets, solve_brackets
from sweep.answers.design.frame_stream import Answer, frames_of, labels_at, ordered_plan
from sweep.answers.design.members import BeamMembers, MemberSource, meeting, names_in
from sweep.answers.design.span_range import search_scope
from sweep.answers.design.table_files import LABELS, check_columns
from sweep.answers.query.conditions import Where
from sweep.display.frames import described
from sweep.engine.plan import Slices
from sweep.engine.source import Array
from sweep.errors import SweepWarning
from sweep.mechanics.beam_faults import faulty_spans
from sweep.study.study import Study
from sweep.units.kinds import KINDS

DECIMALS = {"si": 2, "us": 1}  # of a metre, and of a foot
CELLS_A_BLOCK = 2**14
FEWEST_ROWS_A_BLOCK = 256

# What a cell may need a warning for.
_FAILS = (
    "no span in {:,} of the cells: the limits fail at the shortest spans searched. If longer "
    'spans pass, as they may on springs, start the search there with --where "span >= 2 m"'
)
_ENDS = "no limit is reached in {:,} of the cells; they show the longest sound span searched"


def span_table(
    study: Study, criteria: Criteria, where: Where, system: str, workers: int | None
) -> Answer:
    """Members down, and two columns a beam across."""
    criteria.require_deflection()
    study, span_range, tests = search_scope(study, where)
    check_columns(2 * len(study.beams), "beam")
    source = MemberSource(study, [*criteria.names, *names_in(tests)])
    samples = lru_cache(maxsize=None)(partial(span_range.samples, study))

    def block(slices: Slices) -> pd.DataFrame:
        members = source.block(slices)
        holds = meeting(tests, members.properties, np.empty(0))
        kept = np.flatnonzero(np.broadcast_to(holds, len(members)))
        labels, members = labels_at(study, slices, kept, LABELS), members[kept]
        criteria.check_defined(members, labels["section"])
        cells, remarks = {}, Counter[str]()
        for beam, name in enumerate(study.beams.labels):
            real = BeamMembers(members.properties, study, beam)
            for way, taken in (("with shear", real), ("without shear", real.rigid())):
                cells[f"{name}, {way}"] = _cells(criteria, taken, samples(beam), system, remarks)
        frame = described(pd.DataFrame(labels | cells), dict.fromkeys(cells, "span"), system)
        frame.attrs["remarks"] = remarks
        return frame

    rows = max(CELLS_A_BLOCK // (2 * len(study.beams)), FEWEST_ROWS_A_BLOCK)
    frames = frames_of(block, ordered_plan((1, *study.shape[1:4], 1), rows), workers)
    unit, step = KINDS["span"].unit(system), 10.0 ** -DECIMALS[system]
    title = f"Longest span in {unit}, rounded down to {step:g} {unit}."
    return Answer(
        study, _with_warnings(frames), (title, *criteria.about(), span_range.text(system))
    )


def _cells(
    criteria: Criteria, members: BeamMembers, spans: Array, system: str, remarks: Counter[str]
) -> Array:
    """The span at which each member first fails, rounded down. Counts odd cells in `remarks`."""
    excess = Excess(criteria.names, criteria.excess)
    fails_at_once, brackets = find_brackets(excess, members, spans)
    longest = solve_brackets(excess, members, brackets.first())
    never_fails = np.isnan(longest) & ~fails_at_once
    longest[never_fails], longest[fails_at_once] = spans[-1], 0.0
    rounded = _rounded_down(members, longest, spans[0], system)
    remarks.update({_FAILS: int(np.isnan(rounded).sum()), _ENDS: int(never_fails.sum())})
    return rounded


def _rounded_down(members: BeamMembers, spans: Array, shortest: float, system: str) -> Array:
    """The next round span down at which the beam is sound; NaN if that is below `shortest`."""
    scale, parts = KINDS["span"].scale(system), 10 ** DECIMALS[system]
    steps = np.floor(spans / scale * parts * (1 + 4 * np.finfo(float).eps))
    rounded, waiting = np.full(len(spans), np.nan), np.arange(len(spans))
    while len(waiting):
        trial = steps[waiting] / parts * scale
        searched = trial >= shortest * (1 - 4 * np.finfo(float).eps)
        waiting, trial = waiting[searched], trial[searched]
        faulty = faulty_spans(members.study.beams, members.beam, trial)
        rounded[waiting[~faulty]] = trial[~faulty]
        waiting, steps = waiting[faulty], steps - 1
    return rounded


def _with_warnings(frames: Iterator[pd.DataFrame]) -> Iterator[pd.DataFrame]:
    """The frames, and after them one warning for each kind of odd cell."""
    remarks = Counter[str]()
    for frame in frames:
        remarks += frame.attrs.pop("remarks")
        yield frame
    for text, count in remarks.items():
        warnings.warn(text.format(count), SweepWarning, stacklevel=2)
