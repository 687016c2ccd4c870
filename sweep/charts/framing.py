"""What every chart has beside its numbers: conditions, units, a look and a caption."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from sweep.answers.query.conditions import Clause, Comparison, read_fraction
from sweep.charts.captions import noun
from sweep.charts.sheets.look import Look
from sweep.charts.sheets.sheet import Sheet
from sweep.display.figures import shortened
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.study.variables import AXES
from sweep.units.kinds import KINDS


def read_threshold(shear_above: object) -> float:
    """The share that a picture marks."""
    threshold = read_fraction(shear_above)
    if not 0 < threshold < 1:
        raise SweepError("shear_above: a picture needs a share between 0 and 1, such as 10%")
    return threshold


@dataclass(frozen=True, kw_only=True)
class Framing(ABC):
    """`tests` are the conditions that each drawn case must meet. `notes` are whole sentences.

    `held` says, by dimension, at what it is held.
    """

    conditions: Sequence[Clause]
    tests: Sequence[Comparison]
    threshold: float
    system: str
    held: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    look: Look = field(default_factory=Look)

    def scale(self, kind: str) -> float:
        """Divide an SI value by this to have it in the unit shown."""
        return 0.01 if kind == "fraction" else KINDS[kind].scale(self.system)

    def title(self, name: str, kind: str) -> str:
        """A quantity's name with the unit shown: "span [m]"."""
        unit = "%" if kind == "fraction" else KINDS[kind].unit(self.system)
        return f"{name} [{unit}]" if unit else name

    def noting(self, sentence: str) -> Self:
        """The same with one more sentence in its caption."""
        return replace(self, notes=(*self.notes, sentence))

    @abstractmethod
    def taking(self, axis: str, picks: Array | Sequence[int]) -> Self:
        """The same with only some entries of an axis."""

    def keeping(self, axis: str, kept: Array, reason: str) -> Self:
        """Leave out the entries that are not `kept`, and say why."""
        if kept.all():
            return self
        left_out = f"Left out {(~kept).sum():,} of {len(kept):,} {noun(axis)}s: {reason}."
        return self.taking(axis, np.flatnonzero(kept)).noting(left_out)

    def require(self, found: Array) -> None:
        """Refuse to draw if every one of the `found` values is missing."""
        if np.isnan(found).all():
            raise SweepError(
                f"no case is left to draw. {self.caption()} Loosen the conditions, "
                'or choose other entries, as in --where "beam = NAME"'
            )

    def caption(self) -> str:
        """Everything that is held fixed, the conditions, and the notes."""
        usual = (*AXES, "row")
        held = [f"{noun(a).capitalize()}: {self.held[a]}." for a in usual if a in self.held]
        held += [f"{name}: {text}." for name, text in self.held.items() if name not in usual]
        stated = "; ".join(shortened(str(clause)[1:-1], 60) for clause in self.conditions)
        where = [f"Where: {shortened(stated, 240)}."] if stated else []
        return " ".join([*held, *where, *self.notes])

    def sheet(self, title: str, height: float = 5.2) -> Sheet:
        """A page to draw on, with the caption. Its height is in inches."""
        return Sheet(self.look, title, self.caption(), height)
