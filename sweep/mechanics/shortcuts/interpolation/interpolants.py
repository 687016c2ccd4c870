"""The curves and surfaces that have been fitted for a study's beams."""

import math
import threading
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from sweep.mechanics.models.model import BeamModel
from sweep.mechanics.shortcuts.interpolation.creep_runs import Creep, most_creep_runs
from sweep.mechanics.shortcuts.interpolation.curve_table import CurveTable
from sweep.mechanics.shortcuts.interpolation.sampling import Sampler
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam, scaled_beam
from sweep.mechanics.shortcuts.interpolation.surface_table import SurfaceTable, depth_for
from sweep.study.beams import Beams
from sweep.study.study import Study

Table = TypeVar("Table", CurveTable, SurfaceTable)

DEEPEST = 7  # splits of a patch. A count splits only near its threshold, and so more often
KEPT_BYTES = 2**28
KEPT_BEAMS = 2**12
_ONE_SPAN = np.ones(1)


class Interpolants:
    """They serve the study and any part of it, from any thread. A copy starts without tables."""

    def __init__(self, study: Study, model: BeamModel) -> None:
        self.__setstate__((model, math.prod(study.shape[1:]), most_creep_runs(study)))

    def __getstate__(self) -> tuple[BeamModel, int, int]:
        return self.model, self._cases_a_beam, self._creep_runs

    def __setstate__(self, state: tuple[BeamModel, int, int]) -> None:
        self.model, self._cases_a_beam, self._creep_runs = state
        self._beams: dict[bytes, ScaledBeam | None] = {}
        self._tables: dict[tuple[Any, ...], Any] = {}
        self._lock = threading.RLock()

    def scaled(self, beams: Beams, index: int) -> ScaledBeam | None:
        """One beam in its scaled form, if it has one."""
        key = beams.items_of(index).tobytes()
        with self._lock:
            if key not in self._beams:
                if len(self._beams) >= KEPT_BEAMS:
                    self._beams.clear()
                self._beams[key] = scaled_beam(beams, index)
            return self._beams[key]

    def cases_a_table(self, beam: ScaledBeam) -> float:
        """How many of a beam's cases lie together on one of its tables."""
        return self._cases_a_beam / (self._creep_runs if beam.creeps else 1)

    def curve(self, beam: ScaledBeam, name: str, creep: Creep) -> CurveTable:
        """The curve of one peak of a beam whose loads keep one shape."""

        def new() -> CurveTable:
            sampler = Sampler(self.model, beam.unit, name, creep, _ONE_SPAN)
            return CurveTable(sampler, self.cases_a_table(beam))

        return self._kept((beam.key, name, creep, "curve"), new)

    def surface(
        self, beam: ScaledBeam, name: str, creep: Creep, near: tuple[float, float] | None = None
    ) -> SurfaceTable:
        """The surface of one peak. With `near`, only to tell shear ratios from those two."""

        def new() -> SurfaceTable:
            sampler = Sampler(self.model, beam.unit, name, creep, _ONE_SPAN, beam.blend is not None)
            depth = max(2, depth_for(self.cases_a_table(beam)))
            return SurfaceTable(sampler, depth if near else min(depth, DEEPEST), near)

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
