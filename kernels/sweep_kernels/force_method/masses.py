"""A beam as a chain of steps, each of constant stiffness and mass, for finding its frequency.

Where depth or mass varies along a piece, it is cut into short lengths, and each becomes two steps
that have its mean and its first moment. That is the commutator-free Magnus rule, of fourth order
(Blanes and Moan, Applied Numerical Mathematics 56, 2006).
"""

import math

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import layout as lay
from sweep_kernels.force_method.load_states import intensity, load_type_of, scale_of
from sweep_kernels.jit import inner
from sweep_kernels.powers import square

# Columns of a step: the station at which it starts, or -1; its length in spans, 0 for the last;
# its flexibility in bending and in shear, over the section's; the terms that its series needs.
STATION, LENGTH, BENDING, SHEAR, TERMS = range(5)
# Its weights: a point's at its station, and per span of length those weighted by 1, L and
# (weight per length) L. The last three are numbered as their types in `load_states`.
POINT, SPREAD, LINE, OWN = range(4)
CUTS_AN_ELEMENT, CUTS_A_TAPERED_PIECE = 24, 2
GAUSS = 0.5 / math.sqrt(3)  # the two Gauss points are this far from the middle of a unit length


@inner
def _cuts(items: np.ndarray, layout: lay.Layout) -> np.ndarray:
    """Into how many lengths each piece is cut; 0 if nothing varies along it."""
    x, joints, cuts = layout.stations, layout.joints, np.zeros(len(layout.stations), np.int64)
    for item in range(len(items)):
        if (
            items[item, it.KIND] == it.DISTRIBUTED
            and items[item, it.VALUE] != items[item, it.END_VALUE]
        ):
            cuts[layout.first[item] : layout.last[item]] = 1
    for element in range(len(joints) - 1):
        for piece in range(joints[element], joints[element + 1]):
            if layout.features[piece, lay.DEPTH] != layout.features[piece + 1, lay.DEPTH]:
                cuts[piece] = CUTS_A_TAPERED_PIECE
            if cuts[piece]:
                share = (x[piece + 1] - x[piece]) / (x[joints[element + 1]] - x[joints[element]])
                cuts[piece] = max(cuts[piece], math.ceil(CUTS_AN_ELEMENT * share))
    return cuts


@inner(allocates=False)
def _two_steps(first: float, second: float, low: float, high: float) -> tuple[float, float]:
    """Two steps like a function that acts from t = `low` to `high`, from its Gauss points there."""
    mean = (first + second) / 2 * (high - low)
    moment = mean * (low + high - 1) / 2 + (second - first) / 2 * GAUSS * square(high - low)
    return mean - 4 * moment, mean + 4 * moment


@inner(allocates=False)
def _downward(left: float, right: float) -> tuple[float, float]:
    """The two steps of the downward part of a load that runs straight between two values."""
    if left <= 0 and right <= 0:
        return 0.0, 0.0
    low = left / (left - right) if left < 0 else 0.0
    high = left / (left - right) if right < 0 else 1.0
    middle, rise = left + (right - left) * (low + high) / 2, (right - left) * (high - low) * GAUSS
    return _two_steps(middle - rise, middle + rise, low, high)


@inner(allocates=False)
def _depth(layout: lay.Layout, piece: int, t: float) -> float:
    left = layout.features[piece, lay.DEPTH]
    return left + (layout.features[piece + 1, lay.DEPTH] - left) * t


@inner(allocates=False)
def _terms(steps: int) -> int:
    """How many pairs of terms the exponential of one of a piece's `steps` needs.

    No beam vibrates faster than one of its pieces would if clamped at both ends. That bounds the
    exponent by 4.73 sqrt(2) for a uniform piece, and by a little more for one that varies.
    """
    exponent, size, terms = 6.7 if steps == 1 else 9.0 / steps, 1.0, 0
    while terms < 4 or size > 1e-13 * math.exp(exponent):
        terms += 1
        size *= exponent * exponent / (2 * terms * (2 * terms + 1))
    return terms + 1


@inner(allocates=False)
def _fill_steps(layout: lay.Layout, piece: int, steps: np.ndarray) -> None:
    """The steps of one piece: one, or two for each length."""
    features, lengths = layout.features[piece], (len(steps) + 1) // 2
    for step in range(len(steps)):
        first = _depth(layout, piece, (step // 2 + 0.5 - GAUSS) / lengths)
        second = _depth(layout, piece, (step // 2 + 0.5 + GAUSS) / lengths)
        bending = _two_steps(1 / (first * first * first), 1 / (second * second * second), 0.0, 1.0)
        steps[step, STATION], steps[step, TERMS] = piece if step == 0 else -1, _terms(len(steps))
        steps[step, LENGTH] = (layout.stations[piece + 1] - layout.stations[piece]) / len(steps)
        steps[step, BENDING] = bending[step % 2] / features[lay.EI_FACTOR]
        steps[step, SHEAR] = (
            _two_steps(1 / first, 1 / second, 0.0, 1.0)[step % 2] / features[lay.GA_FACTOR]
        )


@inner(allocates=False)
def _load_at(
    item: np.ndarray, start: float, end: float, layout: lay.Layout, piece: int, t: float
) -> float:
    at = layout.stations[piece] + t * (layout.stations[piece + 1] - layout.stations[piece])
    return item[it.FACTOR] * intensity(item, start, end, at, _depth(layout, piece, t))


@inner(allocates=False)
def _add_line_load(
    item: np.ndarray, start: float, end: float, layout: lay.Layout, piece: int, weights: np.ndarray
) -> None:
    lengths = (len(weights) + 1) // 2
    for step in range(len(weights)):
        left = _load_at(item, start, end, layout, piece, (step // 2) / lengths)
        right = _load_at(item, start, end, layout, piece, (step // 2 + 1) / lengths)
        weights[step, load_type_of(item[it.KIND])] += _downward(left, right)[step % 2]


@inner(allocates=False)
def _creeps_alone(items: np.ndarray, index: int) -> bool:
    """Whether a row and the next stand for a load's creep alone, which has no mass."""
    if not 0 <= index < len(items) - 1 or items[index, it.CASE] != items[index + 1, it.CASE]:
        return False
    return items[index, it.SUSTAINED] > items[index + 1, it.SUSTAINED]


@inner
def build_steps(
    items: np.ndarray, layout: lay.Layout, scaled: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The steps, and their weights by [step, scale, kind]. Scale 0 is for loads that take none."""
    x, cuts = layout.stations, _cuts(items, layout)
    starts = np.zeros(len(x) + 1, np.int64)
    for piece in range(len(x)):
        starts[piece + 1] = starts[piece] + max(2 * cuts[piece], 1)
    steps, weights = np.zeros((starts[-1], 5)), np.zeros((starts[-1], len(scaled) + 1, 4))
    steps[-1, STATION] = len(x) - 1
    for piece in range(len(x) - 1):
        _fill_steps(layout, piece, steps[starts[piece] : starts[piece + 1]])
    for index in range(len(items)):
        item, first, last = items[index], layout.first[index], layout.last[index]
        of_scale = weights[:, scale_of(item, scaled)]
        if _creeps_alone(items, index) or _creeps_alone(items, index - 1):
            continue
        if item[it.KIND] == it.POINT:
            of_scale[starts[first], POINT] += max(item[it.FACTOR] * item[it.VALUE], 0.0)
        for piece in range(
            first, last if it.DISTRIBUTED <= item[it.KIND] <= it.SELF_WEIGHT else first
        ):
            _add_line_load(
                item, x[first], x[last], layout, piece, of_scale[starts[piece] : starts[piece + 1]]
            )
    return steps, weights
