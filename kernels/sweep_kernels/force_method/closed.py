"""Beams whose peak cannot move, for which deflection = B(L)/EI + S(L)/GA.

That holds if shear leaves the redundants as they are, and if bending and shear, under each
type of load, all peak at one point and in one direction. The states show whether they do.
"""

from typing import Any

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method.beam_tables import Groups, Tables, build_tables
from sweep_kernels.force_method.layout import moves_with_span
from sweep_kernels.force_method.load_states import (
    COUPLES,
    FORCES,
    LINE_LOADS,
    LOAD_TYPE,
    OWN_WEIGHT,
)
from sweep_kernels.force_method.quintics import TERMS, highest_point, quintic_of, value_at
from sweep_kernels.force_method.scans import Deflections, share_of
from sweep_kernels.force_method.states import BENDING, NEXT, SHEAR, STATE, States
from sweep_kernels.force_method.tiles import level_index
from sweep_kernels.force_method.virtual_work import build_frame
from sweep_kernels.jit import inner, kernel

AGREEMENT = 1e-13
SPANS_AT_ONCE = 4096  # whose terms stay in the cache

# By beam: the terms by [bending or shear, type of load]; the position of the peak in spans, or NaN
# if there is no closed form; the level of creep; and the length of its bays if they are even.
Forms = tuple[np.ndarray, ...]


@inner
def _rigid_weights(flexibility: np.ndarray, skyline: np.ndarray, load: int) -> np.ndarray:
    """The weights of all states under the one state `load`, from f X = -D without shear."""
    size, weights = len(skyline), np.zeros(len(flexibility))
    ldl, weights[load] = np.zeros((size, size)), 1.0
    for row in range(size):  # f = L d L^T, with L below the diagonal and L d on and above it
        weights[row] = -flexibility[load, BENDING, row]
        for column in range(skyline[row], row + 1):
            entry = flexibility[column, BENDING, row]
            for earlier in range(max(skyline[row], skyline[column]), column):
                entry -= ldl[row, earlier] * ldl[earlier, column]
            ldl[column, row] = entry
            if column < row:
                ldl[row, column] = entry / ldl[column, column]
                weights[row] -= ldl[row, column] * weights[column]
    for row in range(size - 1, -1, -1):
        weights[row] /= ldl[row, row]
        for column in range(skyline[row], row):
            weights[column] -= ldl[column, row] * weights[row]
    return weights


@inner(allocates=False)
def _shear_breaks_compatibility(flexibility: np.ndarray, weights: np.ndarray) -> bool:
    """Whether shear strain, under these redundants, leaves a displacement at any release."""
    for redundant in range(flexibility.shape[2]):
        displacement = scale = 0.0
        for state in range(len(weights)):
            displacement += flexibility[state, SHEAR, redundant] * weights[state]
            for part in range(2):
                scale += abs(flexibility[state, part, redundant] * weights[state])
        if abs(displacement) > 1e-15 * scale:
            return True
    return False


@inner
def _extreme(curve: np.ndarray) -> tuple[float, int, float]:
    """The signed peak of a piecewise quintic, its piece, and its t."""
    peak, best_piece, best_t, roots = 0.0, 0, 0.0, np.empty(TERMS)
    for piece in range(len(curve)):
        t = highest_point(quintic_of(curve[piece]), roots)
        value = value_at(quintic_of(curve[piece]), t)
        if abs(value) > abs(peak) * (1 + AGREEMENT):
            peak, best_piece, best_t = value, piece, t
    return peak, best_piece, best_t


@inner
def _curve(states: States, weights: np.ndarray, part: int) -> tuple[np.ndarray, float]:
    """One part of the deflection, and the size of the largest term that went into it."""
    curve, size = np.zeros((len(states.first_entry), TERMS)), 0.0
    for piece in range(len(curve)):
        entry = states.first_entry[piece]
        while entry >= 0:
            weight = weights[states.entries[entry, STATE]]
            for power in range(TERMS):
                term = weight * states.polynomials[entry, part, power]
                curve[piece, power] += term
                size = max(size, abs(term))
            entry = states.entries[entry, NEXT]
    return curve, size


@inner
def _fixed_peak(
    stations: np.ndarray, states: States, skyline: np.ndarray, loads: np.ndarray, peaks: np.ndarray
) -> float:
    """The position of the peak in spans, or NaN if it moves. Sets `peaks[part, load_type]`."""
    first_peak, piece, t = 0.0, 0, 0.0
    for load in range(len(loads)):
        weights = _rigid_weights(states.flexibility, skyline, len(skyline) + load)
        load_type = loads[load, LOAD_TYPE]
        if _shear_breaks_compatibility(states.flexibility, weights):
            return np.nan
        for part in range(2):
            curve, size = _curve(states, weights, part)
            peak, own_piece, own_t = _extreme(curve)
            # Under couples alone, a shear part that is truly zero comes out as rounding noise.
            if abs(peak) > 1e-14 * max(size, peaks[BENDING, load_type]):
                if first_peak == 0:
                    first_peak, piece, t = peak, own_piece, own_t
                there = value_at(quintic_of(curve[piece]), t) * (1 if first_peak > 0 else -1)
                if there < abs(peak) * (1 - AGREEMENT):
                    return np.nan
                peaks[part, load_type] = abs(peak)
    return stations[piece] + t * (stations[piece + 1] - stations[piece])


@kernel(brief=True)
def closed_form_of(tables: Tables, beam: int, forms: Forms) -> None:
    """Enter a beam's closed form in `forms`, if it has one. Its layout must not need the span."""
    (terms, positions, levels, bays), traits, loads = forms, tables.traits, tables.loads
    is_open = traits.springs or traits.patterned or traits.moving or len(loads.sets) > 1
    for state in loads.states:
        is_open |= state[LOAD_TYPE] > OWN_WEIGHT
    if not is_open:
        states, skyline = tables.states, tables.skyline
        positions[beam] = _fixed_peak(tables.stations, states, skyline, loads.states, terms[beam])
        levels[beam] = loads.levels[0] if len(loads.levels) else 0.0
        bays[beam] = tables.bay_lengths[0] if traits.even_bays else np.nan


@kernel(brief=True)
def find_closed_forms(beams: Groups, forms: Forms) -> None:
    """`closed_form_of` many beams."""
    offsets, all_items, order, starts = beams
    for group in range(len(starts) - 1):
        alike = order[starts[group] : starts[group + 1]]
        first = all_items[offsets[alike[0]] : offsets[alike[0] + 1]]
        if not moves_with_span(first):
            frame = build_frame(first, 1.0)
            for beam in alike:
                items = all_items[offsets[beam] : offsets[beam + 1]]
                closed_form_of(build_tables(frame, items, order[:0]), beam, forms)


@inner(inline=True)
def span_terms(peaks: np.ndarray, span: Any) -> tuple[Any, Any, Any, Any]:
    """B and S for the applied loads, then for a unit weight per length. `span` may be an array."""
    square = span * span
    bending = peaks[BENDING, COUPLES] + span * (
        peaks[BENDING, FORCES] + span * peaks[BENDING, LINE_LOADS]
    )
    shear = peaks[SHEAR, COUPLES] + span * (peaks[SHEAR, FORCES] + span * peaks[SHEAR, LINE_LOADS])
    own_bending = peaks[BENDING, OWN_WEIGHT] * square * square
    return bending * square, shear, own_bending, peaks[SHEAR, OWN_WEIGHT] * square


@inner(allocates=False)
def _fill_spans(
    by_span: np.ndarray, properties: np.ndarray, weighed: bool, place: tuple, out: Deflections
) -> None:
    """The innermost loop. `place` is the members' range, the spans' count, and where they go."""
    (low, high, count, start, width), (total, bending, shear, fraction) = place, out
    for member in range(low, high):
        per_EI, per_GA = 1 / properties[it.EI, member], 1 / properties[it.GA, member]
        weight, first = properties[it.WEIGHT, member], start + (member - low) * width
        for column in range(count):  # the compiler makes a loop for each way through the tests
            by_bending, by_shear = by_span[column], by_span[SPANS_AT_ONCE + column]
            if weighed:
                by_bending += weight * by_span[2 * SPANS_AT_ONCE + column]
                by_shear += weight * by_span[3 * SPANS_AT_ONCE + column]
            by_bending, by_shear, case = (
                by_bending * per_EI,
                by_shear * per_GA,
                np.uint64(first + column),
            )
            total[case] = by_bending + by_shear
            if len(fraction):
                bending[case], shear[case], fraction[case] = (
                    by_bending,
                    by_shear,
                    share_of(by_shear, by_bending + by_shear),
                )


@kernel
def fill_closed_forms(
    forms: Forms, members: tuple, spans: np.ndarray, run: tuple[int, int], out: Deflections
) -> None:
    """Each beam with a run of members at every span. The last three of `out` may be empty.

    `members` are their properties by [level of creep, column of `items`, member], and the levels.
    """
    (terms, _, levels, _), (low, high), by_span = forms, run, np.empty(4 * SPANS_AT_ONCE)
    for beam in range(len(terms)):
        properties = members[0][level_index(members[1], levels[beam])]
        weighed = terms[beam, BENDING, OWN_WEIGHT] != 0 or terms[beam, SHEAR, OWN_WEIGHT] != 0
        for first in range(0, len(spans), SPANS_AT_ONCE):
            count = min(SPANS_AT_ONCE, len(spans) - first)
            for column in range(count):
                found = span_terms(terms[beam], spans[first + column])
                for term in range(4):
                    by_span[term * SPANS_AT_ONCE + column] = found[term]
            start = beam * (high - low) * len(spans) + first
            _fill_spans(by_span, properties, weighed, (low, high, count, start, len(spans)), out)
