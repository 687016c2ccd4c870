"""The last round span or load before a design first fails, in few solves.

Only round values are tried. All members advance from a value that passes until one fails. Each
limit's ratio is then interpolated between the two, until no round value is left between them.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sweep.answers.design.rounding import Rounding
from sweep.engine.source import Array

PASSING = 1 + 1e-12  # the greatest ratio that passes: a tie is not lost to rounding
NARROWEST = 1 + 1e-13
INTERPOLATIONS = 6  # after which every other trial halves what is left
HALVINGS, CLOSE = 20, 1.01  # values so close tell by interpolation which limit comes first


@dataclass(frozen=True)
class Reach:
    """`value` is the last that passes, rounded down, or NaN if the first fails.

    `rule` indexes the limit that ends it, and is -1 if the search ended first.
    """

    value: Array
    rule: Array


@dataclass(frozen=True)
class _Bracket:
    """For each member a value that passes and one that fails, or infinity, with their ratios."""

    low: Array
    high: Array
    at_low: Array
    at_high: Array

    def narrow(self, members: Array, trial: Array, found: Array) -> None:
        """Move one end of each of `members` to its `trial`, at which the ratios were `found`."""
        passes = found.max(axis=0) <= PASSING
        ends = (self.low, self.at_low, passes), (self.high, self.at_high, ~passes)
        for values, ratios, taken in ends:
            values[members[taken]], ratios[:, members[taken]] = trial[taken], found[:, taken]


@dataclass(frozen=True)
class StepSearch:
    """A search from `start` to `end`. Ratios are demands over allowances, by (rule, member).

    `ratios` takes indices of members and a value for each. `advance` takes values that pass, their
    ratios and those at the start, and gives the next values to try. With `logarithmic`, ratios are
    interpolated as powers of the value, and otherwise as straight lines.
    """

    ratios: Callable[[Array, Array], Array]
    advance: Callable[[Array, Array, Array], Array]
    rounding: Rounding
    start: float
    end: float
    logarithmic: bool

    def run(self, count: int) -> Reach:
        """Search for `count` members."""
        low, high = np.full(count, self.start), np.full(count, np.inf)
        at_start = self.ratios(np.arange(count), low)
        bracket = _Bracket(low, high, at_start.copy(), at_start.copy())
        starts, tries = at_start.max(axis=0) <= PASSING, np.zeros(count, dtype=int)
        open_ = np.flatnonzero(starts)
        while len(open_ := open_[self._undecided(low[open_], high[open_])]):
            ends, before = (low[open_], high[open_]), bracket.at_low[:, open_]
            tries[open_] += np.isfinite(ends[1])
            with np.errstate(all="ignore"):
                ahead = self.advance(ends[0], before, at_start[:, open_])
                between = self._between(ends, before, bracket.at_high[:, open_], tries[open_])
            trial = self._rounded(np.where(np.isfinite(ends[1]), between, ahead), ends)
            bracket.narrow(open_, trial, self.ratios(open_, trial))
        value = self.rounding.value(self.rounding.steps_below(low))
        rule = np.where(starts, self._first_reached(bracket), at_start.argmax(axis=0))
        return Reach(np.where(starts, value, np.nan), rule)

    def _first_reached(self, bracket: _Bracket) -> Array:
        """The rule that ends each search. A coarse step, in which several may, is halved."""
        low, high = bracket.low, bracket.high
        for _ in range(HALVINGS):
            rivals = (bracket.at_high > PASSING).sum(axis=0) > 1
            wide = np.flatnonzero(rivals & np.isfinite(high) & (high > low * CLOSE))
            if not len(wide):
                break
            middle = (low[wide] + high[wide]) / 2
            bracket.narrow(wide, middle, self.ratios(wide, middle))
        first = self._shares(bracket.at_low, bracket.at_high).argmin(axis=0)
        return np.where(np.isfinite(high), first, -1)

    def _undecided(self, low: Array, high: Array) -> Array:
        steps_between = self.rounding.steps_above(high) - self.rounding.steps_below(low) - 1
        return (low < self.end) & (steps_between > 0) & (high > low * NARROWEST)

    def _shares(self, at_low: Array, at_high: Array) -> Array:
        """How far between the two ends each rule is reached; infinite for one that is not."""
        with np.errstate(all="ignore"):
            if self.logarithmic:
                shares = np.log(at_low) / np.log(at_low / at_high)
            else:
                shares = (1 - at_low) / (at_high - at_low)
        return np.where(at_high <= PASSING, np.inf, np.where(np.isnan(shares), 0.5, shares))

    def _between(
        self, ends: tuple[Array, Array], at_low: Array, at_high: Array, tries: Array
    ) -> Array:
        low, high = ends
        halve = (tries > INTERPOLATIONS) & (tries % 2 == 1)
        share = np.where(halve, 0.5, self._shares(at_low, at_high).min(axis=0))
        return low * (high / low) ** share if self.logarithmic else low + share * (high - low)

    def _rounded(self, guess: Array, ends: tuple[Array, Array]) -> Array:
        """The round value at or below `guess` that lies between the ends, or the search's end."""
        rounding, (low, high) = self.rounding, ends
        first, last = rounding.steps_below(low) + 1, rounding.steps_above(high) - 1
        steps = np.clip(rounding.steps_below(guess), first, last)
        return np.minimum(rounding.value(steps), self.end)
