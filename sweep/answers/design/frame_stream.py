"""Answers as streams of frames, so that their size does not depend on memory."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

import numpy as np
import pandas as pd

from sweep.display.frames import described
from sweep.engine.capacity import require_memory
from sweep.engine.plan import Plan, Slices, extent
from sweep.engine.source import Array
from sweep.engine.threads import on_threads, worker_count
from sweep.study.study import Study
from sweep.study.variables import AXES, VARIABLES

KINDS = {name: variable.kind for name, variable in VARIABLES.items()} | {
    "span": "span",
    "depth": "size",
    "critical_span": "span",
    "span_to_depth": "number",
    "bending_pick_mass": "mass_per_length",
    "bending_pick_deflection": "size",
}
CELLS_BETWEEN_CHECKS = 2**22
BYTES_A_CELL = 32
CELLS_A_PAGE = 2**18


class Rows(Protocol):
    """Some rows of an answer, such as a frame."""

    def __len__(self) -> int: ...

    @property
    def size(self) -> int:
        """The number of cells."""


Part = TypeVar("Part", bound=Rows)


@dataclass(frozen=True)
class Columns:
    """Rows that are not yet a frame, which takes longer to make than few rows do to find."""

    arrays: dict[str, Array]

    def __len__(self) -> int:
        return len(next(iter(self.arrays.values())))

    @property
    def size(self) -> int:
        """The number of cells."""
        return len(self) * len(self.arrays)


@dataclass(frozen=True)
class Answer:
    """`frames` can be read once. `about` says in sentences what the numbers rest on."""

    study: Study
    frames: Iterator[pd.DataFrame]
    about: tuple[str, ...] = ()

    def whole(self) -> pd.DataFrame:
        """All the rows in one frame, or an error before they would exhaust memory."""
        return pd.concat(gathered(self.frames), ignore_index=True)

    def pages(self) -> Iterator[pd.DataFrame]:
        """The frames, with small ones joined, so that the first sets good widths for printing."""
        return (pd.concat(frames, ignore_index=True) for frames in in_batches(self.frames))


def gathered(parts: Iterable[Part]) -> list[Part]:
    """All of `parts`, or an error before their cells would exhaust memory."""
    kept, cells, checked = [], 0, 0
    for part in parts:
        kept.append(part)
        cells += part.size
        if cells > checked + CELLS_BETWEEN_CHECKS:
            checked = cells
            cure = "narrow the study with `where`, or use the command, which streams its rows"
            require_memory(cells * BYTES_A_CELL, "the rows", cure)
    return kept


def in_batches(parts: Iterable[Part]) -> Iterator[list[Part]]:
    """`parts`, in lists that each fill a page."""
    waiting, cells = [], 0
    for part in parts:
        waiting.append(part)
        if (cells := cells + part.size) >= CELLS_A_PAGE:
            yield waiting
            waiting, cells = [], 0
    if waiting:
        yield waiting


def shared_labels(study: Study) -> dict[str, str]:
    """The beam, shear model and material, of those axes that have only one.

    A label such as "$grade" stands for one that changes with the design, and so is not shared.
    """
    labels = study.labels()
    single = {axis: labels[axis][0] for axis in AXES[:3] if len(labels[axis]) == 1}
    return {axis: one for axis, one in single.items() if not (study.designs and one[:1] == "$")}


def ordered_plan(shape: Sequence[int], cells: int, most_beams: int = 1) -> Plan:
    """Blocks of at most `cells` cells and `most_beams` beams, one after another in C order."""
    block: list[int] = []
    for length in reversed(shape):
        is_whole = block == list(shape[len(shape) - len(block) :])
        block.insert(0, min(length, max(1, cells // math.prod(block))) if is_whole else 1)
    return Plan(tuple(shape), (min(block[0], most_beams), *block[1:]))


def frames_of(task: Callable[[Slices], Part], plan: Plan, workers: int | None) -> Iterator[Part]:
    """The frame of each block that has rows, in order; one empty frame if none has."""
    count = worker_count(workers)
    frames = on_threads(lambda n: task(plan.slices(n)), range(len(plan)), count, tasks_a_worker=4)
    return _without_empty(frames)


def _without_empty(frames: Iterable[Part]) -> Iterator[Part]:
    any_rows = False
    for frame in frames:
        if len(frame):
            any_rows = True
            yield frame
    if not any_rows:
        yield frame


def labels_at(study: Study, slices: Slices, cells: Array, axes: Sequence[str]) -> dict[str, Array]:
    """The labels on `axes` of some cells of a block, which are counted in C order."""
    places = dict(zip(AXES, np.unravel_index(cells, extent(slices)), strict=True))
    labels = study.labels()
    return {axis: labels[axis][slices[AXES.index(axis)]][places[axis]] for axis in axes}


def frame_of(study: Study, columns: dict[str, Any]) -> pd.DataFrame:
    """A frame that knows the units of its columns."""
    return described(pd.DataFrame(columns), KINDS, study.units)


def framed(study: Study, parts: Iterable[Columns]) -> Iterator[pd.DataFrame]:
    """`parts` as frames, of which each fills a page."""
    for batch in in_batches(parts):
        names = batch[0].arrays
        yield frame_of(study, {n: np.concatenate([one.arrays[n] for one in batch]) for n in names})
