"""Finding the spans at which a function of a member and a span passes through zero.

Each member is sampled over the whole range. Where the samples turn close to zero, the turning
point is sought too, since two crossings may hide between them. What can step between samples
without turning them is also sampled more finely wherever it comes near zero. Brackets are then
closed by the method of Anderson and Björck, for all members at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol, Self

import numpy as np

from sweep.answers.design.members import CASES_AT_ONCE
from sweep.engine.source import Array

TOLERANCE = 1e-12  # relative, of a span
SECANT_STEPS = 16  # after which a jump is likely, and halving is quicker
TURN_STEPS = 24
FINE_STEPS, FINE_REACH = 8, 1.5  # in a step that ends within so many differences of zero
TURN_REACH = 4  # how far a turn may go beyond its sample, in differences between samples


class Excess(Protocol):
    """By how much something is too large, for each of some members."""

    def __len__(self) -> int: ...

    def __getitem__(self, index: Any) -> Self: ...

    def excess_over(self, spans: Array) -> Array:
        """For every member at each of `spans`, at which the beam is sound."""

    def excess_at(self, spans: Array) -> Array:
        """For each member at its own span; NaN where the beam is not sound."""


@dataclass(frozen=True)
class Brackets:
    """Crossings, by member and then by span. The rows of `spans` and `values` are the two ends."""

    member: Array
    spans: Array
    values: Array

    def __getitem__(self, index: Array) -> "Brackets":
        return Brackets(self.member[index], self.spans[:, index], self.values[:, index])

    @classmethod
    def joined(cls, parts: Sequence["Brackets"]) -> "Brackets":
        """All of `parts`, in order of member and span."""
        columns = zip(*((part.member, part.spans, part.values) for part in parts), strict=True)
        every = cls(*(np.concatenate(column, axis=-1) for column in columns))
        return every[np.lexsort((every.spans[0], every.member))]

    def falling(self) -> "Brackets":
        """Those in which the excess ends."""
        return self[self.values[0] > 0]

    def rising(self) -> "Brackets":
        """Those in which the excess begins."""
        return self[~(self.values[0] > 0)]

    def first(self) -> "Brackets":
        """Each member's shortest."""
        return self[np.diff(self.member, prepend=-1) != 0]

    def last(self) -> "Brackets":
        """Each member's longest."""
        return self[np.diff(self.member, append=-1) != 0]


def find_brackets(members: Excess, spans: Array, steps: bool = False) -> tuple[Array, Brackets]:
    """Whether each member is in excess at the first of `spans`, and all crossings after it.

    With `steps`, the excess may step against its trend, as a ratio of two peaks does where one
    and then the other moves to another bay.
    """
    starts_above = np.empty(len(members), dtype=bool)
    parts, step = [], max(1, CASES_AT_ONCE // len(spans))
    for first in range(0, max(len(members), 1), step):
        some = members[first : first + step]
        values = some.excess_over(spans)
        above = values > 0
        starts_above[first : first + step] = above[:, 0]
        grid = np.broadcast_to(spans, values.shape)
        crossed = _finely(some, spans, values) if steps else [_between(grid, values)]
        for found in (*crossed, *_hidden(some, grid, values)):
            parts.append(Brackets(found.member + first, found.spans, found.values))
    return starts_above, Brackets.joined(parts)


def _between(spans: Array, values: Array) -> Brackets:
    """Where consecutive samples in a row lie on two sides of zero."""
    row, column = _changes(values > 0)
    ends = np.array([column, column + 1])
    return Brackets(row, spans[row, ends], values[row, ends])


def _finely(members: Excess, spans: Array, values: Array) -> list[Brackets]:
    """The crossings in each step that comes near zero, from finer samples."""
    change = np.abs(np.diff(values, axis=1))
    padded = np.pad(change, ((0, 0), (1, 1)))
    reach = FINE_REACH * np.fmax.reduce([padded[:, :-2], change, padded[:, 2:]])
    member, column = np.nonzero(np.minimum(np.abs(values[:, :-1]), np.abs(values[:, 1:])) < reach)
    fine = np.linspace(spans[column], spans[column + 1], FINE_STEPS + 1, axis=1)
    inner = members[member.repeat(FINE_STEPS - 1)].excess_at(fine[:, 1:-1].ravel())
    found = np.column_stack(
        [values[member, column], inner.reshape(-1, FINE_STEPS - 1), values[member, column + 1]]
    )
    for place in range(1, FINE_STEPS):  # an unsound span repeats the sample before it
        unsound = np.isnan(found[:, place])
        fine[unsound, place], found[unsound, place] = (
            fine[unsound, place - 1],
            found[unsound, place - 1],
        )
    crossed = _between(fine, found), *_hidden(members[member], fine, found)
    return [Brackets(member[one.member], one.spans, one.values) for one in crossed]


def _changes(flags: Array) -> tuple[Array, Array]:
    """The rows and columns at which a flag differs from the next in its row."""
    return np.divmod(np.flatnonzero(flags[:, 1:] != flags[:, :-1]), max(flags.shape[1] - 1, 1))


def _hidden(members: Excess, spans: Array, values: Array) -> list[Brackets]:
    """Pairs of crossings around a turning point whose three samples lie on one side of zero."""
    member, column = _changes(values[:, 1:] > values[:, :-1])
    three = column + np.arange(3)[:, None]
    near = values[member, three]
    rise = np.where(near[1] > 0, 1, -1) * (near[::2] - near[1])
    doubtful = (rise.min(axis=0) >= 0) & (np.abs(near[1]) < TURN_REACH * rise.max(axis=0))
    if not doubtful.any():
        return []
    member, around, near = member[doubtful], spans[member, three][:, doubtful], near[:, doubtful]
    around[1], turned = _turning_points(members[member], around, near[1])
    crosses = (turned > 0) != (near[1] > 0)
    near[1] = turned
    return [Brackets(member, around[n : n + 2], near[n : n + 2])[crosses] for n in (0, 1)]


def _turning_points(members: Excess, around: Array, value: Array) -> tuple[Array, Array]:
    """By golden sections, where the excess goes furthest towards the other sign, and its value."""
    (low, best, high), side = around, np.where(value > 0, 1, -1)
    for _ in range(TURN_STEPS):
        far = np.where(high - best > best - low, high, low)
        trial = best + 0.382 * (far - best)
        found = members.excess_at(trial)
        better = side * found < side * value
        dropped = np.where(better, best, trial)
        best, value = np.where(better, trial, best), np.where(better, found, value)
        low, high = np.where(dropped < best, dropped, low), np.where(dropped > best, dropped, high)
    return best, value


def solve_brackets(members: Excess, brackets: Brackets) -> Array:
    """For each member, the last span before its bracket's crossing; NaN if it has no bracket."""
    roots = np.full(len(members), np.nan)
    open_ = brackets[np.arange(len(brackets.member))]
    last_end, steps = np.full(len(open_.member), -1), 0
    starts_above = open_.values[0] > 0
    while len(open_.member):
        trial = _trial_spans(open_, halve=steps >= SECANT_STEPS)
        found = members[open_.member].excess_at(trial)
        end = np.where(np.isnan(found) | ((found > 0) != starts_above), 1, 0)
        each = np.arange(len(end))
        with np.errstate(invalid="ignore", divide="ignore"):
            gained = 1 - found / open_.values[end, each]
        open_.spans[end, each], open_.values[end, each] = trial, found
        damping = np.where(gained > 0.5, gained, 0.5)
        open_.values[1 - end, each] *= np.where(end == last_end, damping, 1.0)
        roots[open_.member] = open_.spans[0]
        wide = open_.spans[1] > open_.spans[0] * (1 + TOLERANCE)
        open_, last_end, starts_above, steps = open_[wide], end[wide], starts_above[wide], steps + 1
    return roots


def _trial_spans(brackets: Brackets, halve: bool) -> Array:
    """The secant's zero, kept off the ends so that a bracket closes from both sides."""
    (low, high), (at_low, at_high) = brackets.spans, brackets.values
    with np.errstate(invalid="ignore", divide="ignore"):
        share = at_low / (at_low - at_high)
    share = np.where(halve | np.isnan(share), 0.5, share)
    margin = np.minimum(TOLERANCE * low, high - low) / 2
    return np.minimum(np.maximum(low + share * (high - low), low + margin), high - margin)
