"""Which beams of a study are worth their curves, and the tables that have been fitted for them.

The choice rests on the whole study and never on a block, so no result depends on how it is cut.
"""

import math
import threading
from collections import Counter
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from sweep.mechanics.models.timoshenko.solver import shear_ratios
from sweep.mechanics.models.timoshenko.tables import is_closed
from sweep.mechanics.shortcuts.interpolation.creep_runs import Creep, most_creep_runs
from sweep.mechanics.shortcuts.interpolation.like_beams import like_beams
from sweep.mechanics.shortcuts.interpolation.sampling import Sampler
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam, scaled_beam
from sweep.mechanics.shortcuts.interpolation.sheet_tables import SheetTable, depth_for
from sweep.mechanics.shortcuts.interpolation.tables import CurveTable, cuts_for
from sweep.study.beams import Beams
from sweep.study.study import Study

Table = TypeVar("Table", CurveTable, SheetTable)

# Fitting a curve costs what solving two thousand cases does, and starting a table far more.
FEWEST_A_TABLE = 2**17
FEWEST_A_BEAM = 2**14  # where beams that differ only in a load's value share a table
FEWEST_A_SPAN = 2500  # where each span has its own curve
FEW_ITEMS = 8  # a beam with fewer parts is so quick to solve that it needs twice as many rows
MANY_SPANS = 2000  # so many share most of their fitting, and need half the rows
MOST_SPANS = 25_000  # with curves of their own, which take about 4 kB each
# Whole sheets cost the same for any number of spans, but each case takes longer.
FEWEST_ON_SHEETS = 2**21  # cases
MOST_SHEET_ROWS = 4096  # more repay a curve for each span, if they can have one
DEEPEST = 7  # cuts of a sheet that fails. A count cuts only near its threshold, and so more often
KEPT_BYTES = 2**28
KEPT_BEAMS = 2**12
_ONE_SPAN = np.ones(1)


class CurveLibrary:
    """It serves the study and any part of it, from any thread. A copy starts without tables."""

    def __init__(self, study: Study) -> None:
        self._spans, self._rows = study.spans, math.prod(study.shape[1:4])
        self._creep_runs = most_creep_runs(study)
        self._start()
        self._sharing: Counter[bytes] = Counter()
        if FEWEST_A_BEAM <= self._rows * len(self._spans) < FEWEST_A_TABLE <= study.cases:
            firsts, kinds = like_beams(study.beams, slice(0, len(study.beams)))
            for index, count in zip(firsts.tolist(), np.bincount(kinds).tolist(), strict=True):
                if beam := self.scaled(study.beams, index):
                    self._sharing[beam.key] += count

    def _start(self) -> None:
        self._beams: dict[bytes, ScaledBeam | None] = {}
        self._closed: dict[bytes, bool] = {}
        self._tables: dict[tuple[Any, ...], Any] = {}
        self._lock = threading.RLock()

    def __getstate__(self) -> tuple[Any, ...]:
        return self._spans, self._rows, self._creep_runs, self._sharing

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._spans, self._rows, self._creep_runs, self._sharing = state
        self._start()

    @property
    def is_idle(self) -> bool:
        """Whether the study is too small for any curve."""
        return self._rows * len(self._spans) < FEWEST_A_TABLE and not self._sharing

    def scaled(self, beams: Beams, index: int) -> ScaledBeam | None:
        """One beam in its scaled form, if it has one."""
        key = beams.items_of(index).tobytes()
        with self._lock:
            if key not in self._beams:
                if len(self._beams) >= KEPT_BEAMS:
                    self._beams.clear()
                self._beams[key] = scaled_beam(beams, index)
            return self._beams[key]

    def repays(self, beam: ScaledBeam) -> bool:
        """Whether the study has enough cases on each of a beam's curves."""
        rows, cases = self._rows_a_curve(beam), self.cases_a_table(beam)
        if cases < FEWEST_A_BEAM or cases * max(1, self._sharing[beam.key]) < FEWEST_A_TABLE:
            return False
        fewest = FEWEST_A_SPAN * (2 if len(beam.unit.items) < FEW_ITEMS else 1)
        fewest //= 2 if len(self._spans) >= MANY_SPANS else 1
        has_own = beam.blend is None and rows >= fewest and len(self._spans) <= MOST_SPANS
        return not beam.is_mixed or has_own or self.keeps_sheets(beam)

    def keeps_sheets(self, beam: ScaledBeam) -> bool:
        """Whether mixed shapes are read from whole sheets, and not from a curve for each span."""
        if not beam.is_mixed or self.cases_a_table(beam) < FEWEST_ON_SHEETS:
            return False
        is_long = self._rows_a_curve(beam) < MOST_SHEET_ROWS or len(self._spans) > MOST_SPANS
        return is_long or beam.blend is not None

    def cases_a_table(self, beam: ScaledBeam) -> float:
        """How many of a beam's cases lie together on one of its tables."""
        return self._rows_a_curve(beam) * len(self._spans)

    def _rows_a_curve(self, beam: ScaledBeam) -> float:
        return self._rows / (self._creep_runs if beam.creeps else 1)

    def is_closed(self, beam: ScaledBeam) -> bool:
        """Whether the solver has a closed form for a beam's deflection, which nothing beats."""
        if beam.lifts:  # loads that oppose each other have none, though their sum would
            return False
        if beam.blend:
            return is_closed(beam.unit.items)
        with self._lock:
            if beam.key not in self._closed:
                ratio = shear_ratios(beam.unit, slice(0, 1), _ONE_SPAN)
                self._closed[beam.key] = not np.isnan(ratio).any()
            return self._closed[beam.key]

    def table(self, beam: ScaledBeam, name: str, creep: Creep) -> CurveTable:
        """The curves of one peak: one, at a span of 1, or one for each span, in order."""

        def new() -> CurveTable:
            if beam.is_mixed:
                sampler = Sampler(beam.unit, name, creep, np.unique(self._spans))
                return CurveTable(sampler, cuts_for(self._rows_a_curve(beam)))
            cuts = cuts_for(max(self.cases_a_table(beam), 2**18))  # twice at least
            return CurveTable(Sampler(beam.unit, name, creep, _ONE_SPAN), cuts)

        return self._kept((beam.key, name, creep, "curves"), new)

    def sheets(
        self, beam: ScaledBeam, name: str, creep: Creep, near: tuple[float, float] | None = None
    ) -> SheetTable:
        """The sheets of one peak. With `near`, they serve only to tell gains from those two."""

        def new() -> SheetTable:
            sampler = Sampler(beam.unit, name, creep, _ONE_SPAN, weighs=beam.blend is not None)
            depth = depth_for(self.cases_a_table(beam))
            return SheetTable(sampler, depth if near else min(depth, DEEPEST), near)

        return self._kept((beam.key, name, creep, near), new)

    def _kept(self, key: tuple[Any, ...], new: Callable[[], Table]) -> Table:
        with self._lock:
            if key not in self._tables:
                self._make_room(key[0])
            table: Table = self._tables.pop(key, None) or new()
            self._tables[key] = table  # the most recently used comes last
            return table

    def _make_room(self, beam_key: bytes) -> None:
        others = [key for key in self._tables if key[0] != beam_key]
        held = sum(table.nbytes for table in self._tables.values())
        while others and (held > KEPT_BYTES or len(others) > KEPT_BEAMS // 16):
            held -= self._tables.pop(others.pop(0)).nbytes
