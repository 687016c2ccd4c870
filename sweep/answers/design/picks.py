"""The first sections to pass, with shear and without it, and the columns that tell of them."""

from collections.abc import Callable

import numpy as np

from sweep.answers.design.checklist import Checklist
from sweep.engine.source import Array

SHOWN = ("mass_per_length", "deflection", "shear_fraction")
_NONE = np.array(None)


class Picks:
    """The first sections to pass, and `values` of theirs, by (group, span, rank)."""

    def __init__(self, shape: tuple[int, int, int], names: list[str]) -> None:
        self.sections = np.full(shape, -1)
        self.values = {name: np.full(shape, np.nan) for name in names}
        self._counts = np.zeros(shape[:2], dtype=np.int64)

    def wanting(self) -> Array:
        """Where more are needed, by (group, span)."""
        return self._counts < self.sections.shape[2]

    def add(self, passes: Array, values: dict[str, Array], sections: Array, spans: Array) -> None:
        """Take from the next `sections`. `passes` is by group, section and those `spans`."""
        group, column = np.nonzero(passes.any(axis=1) & self.wanting()[:, spans])
        lines = passes[group, :, column]
        ranks = np.cumsum(lines, axis=1) + (self._counts[group, spans[column], None] - 1)
        self._counts[group, spans[column]] = ranks[:, -1] + 1
        line, place = np.nonzero(lines & (ranks < self.sections.shape[2]))
        group, column = group[line], column[line]
        target = group, spans[column], ranks[line, place]
        self.sections[target] = sections[group, place]
        for name, kept in self.values.items():
            kept[target] = np.broadcast_to(values[name], passes.shape)[group, place, column]


def no_picks(checklist: Checklist, shape: tuple[int, int, int]) -> tuple[Picks, Picks]:
    """Room for the true picks, and for those of bending alone."""
    rated = ["utilisation", "rule"] * checklist.has_checks
    return (
        Picks(shape, [*SHOWN, *checklist.criteria.names, *rated]),
        Picks(shape, ["mass_per_length", "deflection", "passes"]),
    )


def listed(
    checklist: Checklist, true: Picks, bending: Picks, label: Callable[[Array, Array], Array]
) -> tuple[Array, dict[str, Array]]:
    """The flat (group, span) of each row, and the columns. `label` names a cell's section."""
    top = true.sections.shape[2]
    rows = np.flatnonzero((true.sections >= 0) | (bending.sections >= 0) | (np.arange(top) == 0))
    picks, bending_picks = true.sections.flat[rows], bending.sections.flat[rows]
    cells, ranks = rows // top, rows % top + 1
    return cells, {
        "rank": ranks,
        "section": np.where(picks < 0, _NONE, label(cells, picks)),
        **checklist.worded({name: values.flat[rows] for name, values in true.values.items()}),
        "bending_pick": np.where(bending_picks < 0, _NONE, label(cells, bending_picks)),
        "bending_pick_mass": bending.values["mass_per_length"].flat[rows],
        "bending_pick_deflection": bending.values["deflection"].flat[rows],
        "verdict": _verdicts(picks, bending_picks, bending.values["passes"].flat[rows] == 1, ranks),
    }


def _verdicts(picks: Array, bending_picks: Array, bending_passes: Array, ranks: Array) -> Array:
    """What ignoring shear would have done; the first that applies."""
    neither = (picks < 0) & (bending_picks < 0)
    cases = {
        "nothing passes": neither,
        "same pick": picks == bending_picks,
        "no bending pick": bending_picks < 0,
        "bending pick passes": bending_passes,
        "bending pick fails; nothing passes": (picks < 0) & (ranks == 1),
        "bending pick fails": ~neither,
    }
    return np.array(list(cases), dtype=object)[np.argmax(list(cases.values()), axis=0)]
