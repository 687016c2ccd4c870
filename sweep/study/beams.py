"""The beam axis of a study."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sweep.study.checks import Check
from sweep.units.kinds import Coordinate
from sweep_kernels import items as it


def moves(items: NDArray[np.float64]) -> bool:
    """Whether a position is given as a length, so that each span has its own layout."""
    return bool(
        np.count_nonzero(items[:, it.START_METRES]) or np.count_nonzero(items[:, it.END_METRES])
    )


def springs_in(items: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Which parts are springs, or have one."""
    kinds = items[:, it.KIND]
    may_turn = (kinds == it.PIN) | (kinds == it.HINGE)
    return (kinds == it.SPRING) | (may_turn & (items[:, it.END_VALUE] > 0))


def creep_alone_in(items: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Which rows stand, in pairs, for what creep adds to a load's effect."""
    cases, shares = items[:, it.CASE], items[:, it.SUSTAINED]
    pairs = (cases[:-1] == cases[1:]) & (shares[:-1] > shares[1:])
    return np.append(pairs, False) | np.append(False, pairs)


@dataclass(frozen=True, eq=False)
class Beams:
    """Beam b is `items[offsets[b]:offsets[b + 1]]`, in the rows of `sweep_kernels.items`.

    `keys` names each item as the config does, for messages. `parameters[b, p]` is the value of
    the p-th swept key, or NaN; `parameter_names` and `parameter_kinds` describe those keys.

    With `checks`, a beam of the config stands here once for each, with only the loads that act
    in it. `check_index[b]` says which, or is -1, and `base_labels[b]` is the label that they
    share. The items' CASE counts in `case_names`.
    """

    labels: NDArray[np.object_]
    offsets: NDArray[np.int64]
    items: NDArray[np.float64]
    keys: NDArray[np.object_]
    parameters: NDArray[np.float64]
    parameter_names: NDArray[np.object_]
    parameter_kinds: NDArray[np.object_]
    base_labels: NDArray[np.object_]
    check_index: NDArray[np.int64]
    checks: tuple[Check, ...] = ()
    case_names: tuple[str, ...] = ()

    @classmethod
    def unchecked(cls, labels: NDArray[np.object_], *arrays: NDArray[Any]) -> Self:
        """Beams without checks or cases, from the fields up to `parameter_kinds`."""
        fields: list[Any] = [labels, *arrays, labels, np.full(len(labels), -1)]
        return cls(*fields)

    def __len__(self) -> int:
        return len(self.labels)

    def items_of(self, beam: int) -> NDArray[np.float64]:
        """The parts of one beam."""
        return self.items[self.offsets[beam] : self.offsets[beam + 1]]

    def having(self, kind: int) -> NDArray[np.bool_]:
        """Which beams have a part of this kind."""
        return np.logical_or.reduceat(self.items[:, it.KIND] == kind, self.offsets[:-1])

    def take(self, indices: ArrayLike) -> Self:
        """The beams at `indices`."""
        picks = np.asarray(indices, dtype=np.int64)
        counts = np.diff(self.offsets)[picks]
        offsets = np.concatenate([[0], np.cumsum(counts)])
        rows = np.arange(offsets[-1]) + np.repeat(self.offsets[:-1][picks] - offsets[:-1], counts)
        return replace(
            self,
            labels=self.labels[picks],
            offsets=offsets,
            items=self.items[rows],
            keys=self.keys[rows],
            parameters=self.parameters[picks],
            base_labels=self.base_labels[picks],
            check_index=self.check_index[picks],
        )

    def coordinates(self) -> dict[str, Coordinate]:
        """The swept keys, such as `uniform_value` or `point2_at`, and the name of the check."""
        described = zip(self.parameter_names, self.parameter_kinds, self.parameters.T, strict=True)
        found = {
            name: Coordinate(np.ascontiguousarray(values), kind, name.replace("_", " "))
            for name, kind, values in described
        }
        if self.checks:
            names = np.array([check.name for check in self.checks], dtype=object)
            found["check"] = Coordinate(names[self.check_index], "text", "check")
        return found
