"""The value of every parameter in every design, and what goes wrong in some of them."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from sweep.study.designs import Array
from sweep.units.exponents import Exponents
from sweep.units.kinds import KINDS, Coordinate

Found = TypeVar("Found")
Codes = NDArray[np.int64]
MOST_DESCRIBED = 200  # designs that break one rule and each get a message with their own numbers


@dataclass(frozen=True)
class Parameter:
    """Numbers in SI, or texts if it has no `exponents`. NaN and "" are missing.

    `unit` is the one that it was typed in.
    """

    values: Array
    exponents: Exponents | None
    unit: str = ""

    def coordinate(self, name: str) -> Coordinate | None:
        """As a dataset has it; None if no kind of quantity has its dimension."""
        if self.exponents is None:
            return Coordinate(self.values, "text", name)
        kinds = [kind for kind, one in KINDS.items() if one.dimension == self.exponents.name]
        typed = (kind for kind in kinds if self.unit in (KINDS[kind].si, KINDS[kind].us))
        return Coordinate(self.values, next(typed, kinds[0]), name) if kinds else None


@dataclass(frozen=True)
class Scope:
    """Each parameter's values have all of `dims`, with a length of 1 where they do not vary.

    `reasons` collects the messages that codes of faults count in, from 1.
    """

    dims: tuple[str, ...]
    shape: tuple[int, ...]
    parameters: Mapping[str, Parameter]
    reasons: dict[str, int] = field(default_factory=dict)

    def shape_of(self, names: Iterable[str]) -> tuple[int, ...]:
        """That of anything which depends on these parameters."""
        shape = (1,) * len(self.dims)
        for name in names:
            shape = tuple(map(max, shape, self.parameters[name].values.shape))
        return shape

    def columns(self, names: Iterable[str], shape: tuple[int, ...]) -> dict[str, Array]:
        """By names such as "$h", the values in each design of that shape, flat."""
        found = {f"${name}": self.parameters[name].values for name in names}
        return {name: spread(values, shape).ravel() for name, values in found.items()}

    def single(self, names: Iterable[str]) -> tuple[Any, ...] | None:
        """The values of these parameters, if each has only one."""
        found = [self.parameters[name].values for name in names]
        return tuple(one.item() for one in found) if all(one.size == 1 for one in found) else None

    def code(self, reason: str) -> int:
        """The code of a fault."""
        return self.reasons.setdefault(reason, len(self.reasons) + 1)


class Latest(Generic[Found]):
    """What was last found from some parameters, for as long as each keeps its single value."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = list(names)
        self._kept: tuple[tuple[Any, ...], Found] | None = None

    def get(self, scope: Scope, find: Callable[[Scope], Found]) -> Found:
        """That, or else what `find` gives. It is not kept once `scope` has any fault."""
        values, kept = scope.single(self._names), self._kept
        if kept and kept[0] == values:
            return kept[1]
        found = find(scope)
        if values is not None and not (scope.reasons and self._names):
            self._kept = values, found
        return found


def spread(values: Array, shape: tuple[int, ...]) -> Array:
    """`np.broadcast_to`, which takes long to find that there is nothing to do."""
    return values if values.shape == shape else np.broadcast_to(values, shape)


class Faults:
    """Codes of this shape, which take no memory until there is one. A place keeps its first."""

    def __init__(self, scope: Scope, shape: tuple[int, ...]) -> None:
        self._scope, self._shape = scope, shape
        self.codes: Codes | None = None

    def _flat(self) -> Codes:
        if self.codes is None:
            self.codes = np.zeros(self._shape, np.int64)
        return self.codes.reshape(-1)

    def add(self, places: Array, reason: str, own: Callable[[int], str] | None = None) -> None:
        """At these flat places. `own` gives a closer reason for the nth of them."""
        if len(places):
            codes = np.full(len(places), self._scope.code(reason))
            for index in range(min(len(places), MOST_DESCRIBED)) if own else ():
                codes[index] = self._scope.code(own(index))  # type: ignore[misc]
            flat = self._flat()
            flat[places] = np.where(flat[places], flat[places], codes)

    def flag(self, broken: Array, reason: str) -> None:
        """Wherever `broken`, which broadcasts to the shape."""
        self.add(np.flatnonzero(spread(broken, self._shape)), reason)

    @property
    def size(self) -> int:
        """The number of places."""
        return math.prod(self._shape)
