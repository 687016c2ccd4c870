"""Choosing a few curves of the shear share that stand for a whole axis."""

from dataclasses import dataclass

import numpy as np

from sweep.charts.captions import noun, percent
from sweep.charts.scope import Scope
from sweep.charts.sheets.sheet import rounded_up
from sweep.charts.values import RATIO, depths
from sweep.display.figures import shortened
from sweep.display.text import quantity
from sweep.engine.source import Array
from sweep.errors import SweepError

MOST_LINES, SPREAD_LINES = 8, 6
POINTS = 400
USUAL_RATIOS = 2.0, 30.0
TRIAL_RATIOS = np.outer([1, 10, 100], [2, 3, 5, 7, 10, 14]).ravel().astype(float)
ALIKE = 0.02  # shares that differ by less, relatively, would be one line to the eye
LONGEST_LABEL = 30


@dataclass(frozen=True)
class Curves:
    """`shares[line, point]` at `x`, in SI. The lines are the entries of `axis` in `scope`."""

    scope: Scope
    axis: str
    against: str
    x: Array
    shares: Array

    def distinct(self) -> dict[int, str]:
        """The lines that can be told apart, each with the labels of all that it stands for."""
        groups: dict[int, list[str]] = {}
        for line, label in enumerate(self.scope.study.labels()[self.axis]):
            same = (k for k in groups if _coincide(self.shares[k], self.shares[line]))
            if np.isfinite(self.shares[line]).any():
                groups.setdefault(next(same, line), []).append(label)
        return {line: joined_labels(labels) for line, labels in groups.items()}


def _coincide(one: Array, other: Array) -> bool:
    return np.allclose(one, other, rtol=1e-9, atol=1e-14, equal_nan=True)


def joined_labels(labels: list[str]) -> str:
    """One label for lines that coincide."""
    if len(text := " = ".join(labels)) <= LONGEST_LABEL + 10 and len(labels) > 1:
        return shortened(text, len(text))
    more = f" and {len(labels) - 1} more" if len(labels) > 1 else ""
    return shortened(labels[0], LONGEST_LABEL) + more


def choose_curves(scope: Scope, x: str | None, by: str | None) -> Curves:
    """Curves along `by`, or along the first axis whose entries differ in their shear share."""
    scope, against = _with_abscissa(scope, x)
    candidates = scope.axes_to_compare(by)
    for axis in candidates:
        trial = scope.holding(but=[axis, "span"]).sampling(axis)
        point, shares = _typical_shares(trial, axis, against)
        if np.nanmax(shares) - np.nanmin(shares) > ALIKE * np.nanmax(np.abs(shares)):
            break
        if axis != candidates[-1]:
            scope = scope.noting(
                f"The {noun(axis)}s' shares differ by under {percent(ALIKE)} at {point}."
            )
    trial = _thinned(trial, axis, point, shares)
    points = _points(trial, axis, against)
    curves = Curves(trial, axis, against, points, _shares(trial, axis, against, points))
    trial.require(curves.shares)
    return curves


def _with_abscissa(scope: Scope, x: str | None) -> tuple[Scope, str]:
    has_depth = np.isfinite(depths(scope.study))
    if x == "span":
        return scope.with_span_range(), "span"
    if has_depth.any():
        return scope.keeping("section", has_depth, "they state no depth"), RATIO
    if x == RATIO:
        raise SweepError("x: no section states a depth; give each one a depth, or use --x span")
    return scope.with_span_range().noting("No section states a depth."), "span"


def _shares(scope: Scope, axis: str, against: str, points: Array) -> Array:
    spans = points * depths(scope.study)[:, None] if against == RATIO else points
    return scope.solve(spans, "shear_fraction").reshape(scope.count(axis), len(points))


def _typical_shares(scope: Scope, axis: str, against: str) -> tuple[str, Array]:
    """A point in words, and each entry's share there.

    Of the points where most entries have a value, it is the one nearest to the threshold.
    """
    spans = scope.study.spans
    points = _trial_ratios(scope) if against == RATIO else np.linspace(spans.min(), spans.max(), 11)
    shares = _shares(scope, axis, against, points)
    scope.require(shares)
    distance = np.nansum(np.abs(shares - scope.threshold), axis=0)
    best = np.lexsort((distance, np.isnan(shares).sum(axis=0)))[0]
    if against == RATIO:
        return f"L/d = {points[best]:.3g}", shares[:, best]
    return f"a span of {quantity(points[best], 'span', scope.system)}", shares[:, best]


def _thinned(scope: Scope, axis: str, point: str, shares: Array) -> Scope:
    """A few entries, evenly spread from the least share to the greatest."""
    if len(shares) <= MOST_LINES:
        return scope
    low, high = np.nanmin(shares), np.nanmax(shares)
    places = np.log(shares) if low > 0 else shares
    count = int(np.clip(1 + (high - low) / (ALIKE * max(-low, high) or 1), 1, SPREAD_LINES))
    targets = np.linspace(np.nanmin(places), np.nanmax(places), count)
    picks = np.unique([np.nanargmin(np.abs(places - target)) for target in targets])
    known = f"{np.isfinite(shares).sum():,} {noun(axis)}s"
    if len(picks) == 1:
        sentence = f"One line stands for {known}, whose shares differ by under {percent(ALIKE)}"
    else:
        sentence = f"The lines are {len(picks)} of {known}, from the least to the greatest share"
    return scope.taking(axis, picks).noting(f"{sentence} at {point}.")


def _ratio_bounds(scope: Scope, relation: str) -> list[float]:
    found = (test for test in scope.tests if test.name == RATIO and test.value > 0)
    return [test.value for test in found if test.relation.startswith(relation)]


def _trial_ratios(scope: Scope) -> Array:
    """The usual ratios, and some that lie between any bounds, however close those are."""
    bounds = np.sort(_ratio_bounds(scope, ""))
    return np.union1d(TRIAL_RATIOS, [*bounds * 0.999, *bounds * 1.001])


def _points(scope: Scope, axis: str, against: str) -> Array:
    """The study's spans, or ratios that reach well past the point where shear stops mattering."""
    if against == "span":
        return np.geomspace(scope.study.spans.min(), scope.study.spans.max(), POINTS)
    ratios = _trial_ratios(scope)
    shares = _shares(scope, axis, against, ratios)
    falls = ((shares[:, :-1] > scope.threshold) & (shares[:, 1:] <= scope.threshold)).any(axis=0)
    starts = ratios[np.isfinite(shares).argmax(axis=1)]
    reach = max(*1.1 * ratios[1:][falls], *1.5 * starts, USUAL_RATIOS[1])
    return np.geomspace(*ratio_range(scope, reach), POINTS)


def ratio_range(scope: Scope, reach: float = USUAL_RATIOS[1]) -> tuple[float, float]:
    """The span-to-depth ratios to show: up to `reach`, unless conditions set the ends."""
    lower = _ratio_bounds(scope, ">")
    last = min(_ratio_bounds(scope, "<"), default=rounded_up(max([reach, *np.multiply(lower, 2)])))
    return max(lower, default=min(USUAL_RATIOS[0], last / 4)), last
