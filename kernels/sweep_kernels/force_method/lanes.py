"""Solving a tile of cases side by side. The innermost loop always runs over the cases.

Each set of loads has its own redundants X, from F X = -d. F is symmetric, positive definite and
banded, and is factorised once for each level of creep. The weights carry the factor that turns the
quantity sought into SI, so that the sets' results add.
"""

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import load_states as ls
from sweep_kernels.force_method import unit_states as us
from sweep_kernels.force_method.beam_tables import Tables
from sweep_kernels.force_method.quintics import TERMS, Quintic, quintic_of
from sweep_kernels.force_method.tiles import (
    CHI,
    EI,
    FLOOR,
    GA,
    LANES,
    NOISE,
    PHI,
    PROPERTY,
    PSI,
    SCALE,
    SPAN,
    Cases,
    Tile,
    add_product,
    clear,
    level_index,
    padded,
)
from sweep_kernels.jit import inner
from sweep_kernels.vectors import VECTOR, Vector, fma, load, spread, store

_NOTHING = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
_STILL = (0.0, 0.0, 0.0, 0.0)


@inner(allocates=False)
def _place(cases: Cases, first: int, count: int, members: np.ndarray, rows: np.ndarray) -> None:
    """Give each lane its member and its span."""
    spans = cases.spans
    member, column = (first, first) if cases.paired else divmod(first, len(spans))
    for start in range(0, count, VECTOR):
        store(rows, NOISE + start, 0.0)
        store(rows, FLOOR + start, 0.0)
        if start + VECTOR <= count and column + VECTOR < len(spans):
            store(rows, SPAN + start, load(spans, column))
            for step in range(VECTOR):
                members[np.uint64(start + step)] = cases.low + member + step * cases.paired
            member, column = member + VECTOR * cases.paired, column + VECTOR
            continue
        for lane in range(start, start + VECTOR):
            members[np.uint64(lane)] = cases.low + member
            rows[np.uint64(SPAN + lane)] = spans[np.uint64(column)]
            if lane + 1 < count:
                wraps = column + 1 == len(spans)
                member, column = member + (wraps or cases.paired), 0 if wraps else column + 1


@inner(allocates=False)
def _gather(values: np.ndarray, members: np.ndarray, row: np.ndarray, count: int) -> None:
    """From lane to lane the member stays, or is the next."""
    for start in range(0, count, VECTOR):
        first, last = members[np.uint64(start)], members[np.uint64(start + VECTOR - 1)]
        if first == last:
            store(row, start, values[first])
        elif last - first == VECTOR - 1:
            store(row, start, load(values, first))
        else:
            for lane in range(start, start + VECTOR):
                row[np.uint64(lane)] = values[members[np.uint64(lane)]]


@inner(allocates=False)
def _set_factors(
    rows: np.ndarray, factors: np.ndarray, rigid: bool, springs: bool, count: int
) -> None:
    for lane in range(0, count, VECTOR):
        span, rigidity = load(rows, SPAN + lane), load(rows, EI + lane)
        phi = spread(0.0) if rigid else rigidity / (load(rows, GA + lane) * span * span)
        psi = rigidity / (span * span * span) if springs else spread(0.0)
        store(factors, PHI + lane, phi)
        store(factors, PSI + lane, psi)
        store(factors, CHI + lane, psi * span * span)


@inner(allocates=False)
def _set_scale(
    quantity: int, own: np.ndarray, members: np.ndarray, rows: np.ndarray, count: int
) -> None:
    """What turns a quantity into SI."""
    bends = quantity == it.BENDING_MOMENT or quantity == it.BENDING_STRESS
    stressed = quantity == it.BENDING_STRESS or quantity == it.SHEAR_STRESS
    if stressed:
        column = it.STRESS_PER_MOMENT if bends else it.STRESS_PER_FORCE
        _gather(own[column], members, rows[PROPERTY:], count)
    for lane in range(0, count, VECTOR):
        span = load(rows, SPAN + lane)
        if quantity == it.DEFLECTION or quantity == it.DEFLECTION_OVER_BAY:
            cube = span * span * span if quantity == it.DEFLECTION else span * span
            scale = cube / load(rows, EI + lane)
        else:
            scale = span if bends else spread(1.0)
        store(rows, SCALE + lane, scale * load(rows, PROPERTY + lane) if stressed else scale)


@inner(allocates=False)
def _weigh(
    state: np.ndarray,
    own: np.ndarray,
    members: np.ndarray,
    rows: np.ndarray,
    weights: np.ndarray,
    count: int,
) -> None:
    """Set the weight of one load state."""
    channel = state[ls.CHANNEL]
    if channel == ls.OWN_WEIGHT or channel == ls.HEAT:
        _gather(own[it.DEPTH if channel == ls.HEAT else it.WEIGHT], members, rows[PROPERTY:], count)
    for lane in range(0, count, VECTOR):
        weight, span = load(rows, SCALE + lane), load(rows, SPAN + lane)
        if channel == ls.LINE_LOADS:
            weight = weight * span
        elif channel == ls.OWN_WEIGHT:
            weight = weight * (span * load(rows, PROPERTY + lane))
        elif channel == ls.COUPLES:
            weight = weight / span
        elif channel != ls.FORCES:
            other = load(rows, PROPERTY + lane) if channel == ls.HEAT else span * span
            weight = weight * load(rows, EI + lane) / (span * other)
        store(weights, lane, weight)
    if state[ls.SCALED]:
        _gather(own[it.LOAD_SCALES + state[ls.SCALED] - 1], members, rows[PROPERTY:], count)
        _multiply(weights, rows[PROPERTY:], count)


@inner(inline=True)
def _parts(values: np.ndarray) -> tuple[float, float, float, float]:
    return values[us.BENDING], values[us.SHEAR], values[us.SPRINGS], values[us.ROTATIONAL_SPRINGS]


@inner(inline=True)
def _mixed(parts: tuple[float, float, float, float], factors: np.ndarray, lane: int) -> Vector:
    """Bending + phi shear + psi springs + chi rotational springs."""
    beam = fma(load(factors, PHI + lane), parts[1], parts[0])
    if parts[2] == 0 and parts[3] == 0:
        return beam
    return fma(load(factors, CHI + lane), parts[3], fma(load(factors, PSI + lane), parts[2], beam))


@inner(allocates=False)
def _subtract(target: np.ndarray, one: np.ndarray, other: np.ndarray, count: int) -> None:
    for lane in range(0, count, VECTOR):
        store(target, lane, load(target, lane) - load(one, lane) * load(other, lane))


@inner(allocates=False)
def _multiply(target: np.ndarray, factor: np.ndarray, count: int) -> None:
    for lane in range(0, count, VECTOR):
        store(target, lane, load(target, lane) * load(factor, lane))


@inner(allocates=False)
def _factorise(
    gaps: np.ndarray, reach: np.ndarray, factors: np.ndarray, matrix: np.ndarray, count: int
) -> None:
    """F = L D L^T, row by row. `matrix[i, k]` becomes L[i, i - k], or 1/D[i] where k is 0."""
    for row in range(len(reach)):
        for column in range(reach[row], row + 1):
            parts, entry = _parts(gaps[column, :, row]), matrix[row, row - column]
            for lane in range(0, count, VECTOR):
                store(entry, lane, _mixed(parts, factors, lane))
            for earlier in range(max(reach[row], reach[column]), column if column < row else 0):
                _subtract(
                    entry, matrix[row, row - earlier], matrix[column, column - earlier], count
                )
        own = matrix[row, 0]
        for column in range(reach[row], row):
            entry, pivot = matrix[row, row - column], matrix[column, 0]
            for lane in range(0, count, VECTOR):
                multiplier = load(entry, lane) * load(pivot, lane)
                store(own, lane, load(own, lane) - multiplier * load(entry, lane))
                store(entry, lane, multiplier)
        for lane in range(0, count, VECTOR):
            store(own, lane, 1 / load(own, lane))


@inner(allocates=False)
def _add_gaps(
    gaps: np.ndarray, weight: np.ndarray, factors: np.ndarray, redundants: np.ndarray, count: int
) -> None:
    """Take one load state's gaps, d, from the right side."""
    for redundant in range(gaps.shape[1]):
        parts, own = _parts(gaps[:, redundant]), redundants[redundant]
        for lane in range(0, count if parts != _STILL else 0, VECTOR):
            store(own, lane, load(own, lane) - _mixed(parts, factors, lane) * load(weight, lane))


@inner(allocates=False)
def _substitute(reach: np.ndarray, matrix: np.ndarray, redundants: np.ndarray, count: int) -> None:
    for row in range(len(reach)):
        for column in range(reach[row], row):
            _subtract(redundants[row], matrix[row, row - column], redundants[column], count)
    for row in range(len(reach)):
        _multiply(redundants[row], matrix[row, 0], count)
    for row in range(len(reach) - 1, 0, -1):
        for column in range(reach[row], row):
            _subtract(redundants[column], matrix[row, row - column], redundants[row], count)


@inner(allocates=False)
def solve_lanes(
    tables: Tables, cases: Cases, quantity: int, rigid: bool, first: int, count: int, tile: Tile
) -> None:
    """The weight of every state in `count` cases from `first`, and the NOISE that bounds them."""
    (states, sets, levels), gaps, reach = tables.loads, tables.states.gaps, tables.reach
    members, rows, weights, state = tile.members, tile.rows, tile.weights, 0
    _place(cases, first, count, members, rows)
    count = padded(count)
    for index in range(len(sets)):
        level = sets[index, ls.LEVEL]
        own, factors = (
            cases.properties[level_index(cases.levels, levels[level])],
            tile.factors[level],
        )
        if index == 0 or level != sets[index - 1, ls.LEVEL]:
            _gather(own[it.EI], members, rows[EI:], count)
            _gather(own[it.GA], members, rows[GA:], count)
            _set_factors(rows, factors, rigid, tables.traits.springs, count)
            _set_scale(quantity, own, members, rows, count)
            _factorise(gaps, reach, factors, tile.matrix, count)
        redundants = weights[len(states) + index * len(reach) :]
        for redundant in range(len(reach)):
            for lane in range(0, count, VECTOR):
                store(redundants[redundant], lane, 0.0)
        while state < len(states) and states[state, ls.SET] == index:
            weight, sizes = weights[state], _parts(tables.sizes[state])
            _weigh(states[state], own, members, rows, weight, count)
            _add_gaps(gaps[len(reach) + state], weight, factors, redundants, count)
            for lane in range(0, count, VECTOR):
                size = _mixed(sizes, factors, lane)
                add_product(rows, NOISE + lane, abs(load(weight, lane)), size)
            state += 1
        _substitute(reach, tile.matrix, redundants, count)


@inner(inline=True)
def sets_of(state: int, redundants: int, loads: np.ndarray, sets: int) -> range:
    """The sets in which a state has a weight."""
    if state < redundants:
        return range(sets)
    return range(loads[state - redundants, ls.SET], loads[state - redundants, ls.SET] + 1)


@inner(inline=True)
def weight_row(state: int, redundants: int, loads: int, index: int) -> int:
    """Where in `Tile.weights` a state's weight in set `index` is."""
    return loads + index * redundants + state if state < redundants else state - redundants


@inner(allocates=False)
def _add_state(
    curve: np.ndarray,
    weight: np.ndarray,
    scale: float,
    a: Quintic,
    b: Quintic,
    springs: tuple[float, float, float, float],
    factors: np.ndarray,
    is_first: bool,
    count: int,
) -> None:
    """Add `scale` times the weight times (a + phi b), and the straight lines by which springs and
    rotational springs move the piece. Mostly `a` is a cubic, and `b` is straight."""
    (sunk, tilted, turned, swung), moves = springs, springs != _STILL
    is_curved = a[4] != 0 or b[2] != 0
    is_full = a[5] != 0 or b[3] != 0 or b[4] != 0 or b[5] != 0
    for lane in range(0, count, VECTOR):
        phi, size = load(factors, PHI + lane), scale * load(weight, lane)
        start, rise = fma(phi, b[0], a[0]), fma(phi, b[1], a[1])
        if moves:
            psi, chi = load(factors, PSI + lane), load(factors, CHI + lane)
            start = fma(psi, sunk, fma(chi, turned, start))
            rise = fma(psi, tilted, fma(chi, swung, rise))
        if is_first:
            store(curve, lane, fma(size, start, 0.0))
            store(curve, LANES + lane, fma(size, rise, 0.0))
            for power in range(2, TERMS):
                store(curve, power * LANES + lane, fma(size, fma(phi, b[power], a[power]), 0.0))
            continue
        add_product(curve, lane, size, start)
        add_product(curve, LANES + lane, size, rise)
        if is_full:
            for power in range(2, TERMS):
                add_product(curve, power * LANES + lane, size, fma(phi, b[power], a[power]))
            continue
        add_product(curve, 2 * LANES + lane, size, fma(phi, b[2], a[2]))
        add_product(curve, 3 * LANES + lane, size, a[3])
        if is_curved:
            add_product(curve, 4 * LANES + lane, size, a[4])


@inner(allocates=False)
def combine_states(
    tables: Tables, quantity: int, piece: int, tile: Tile, steady: int, spare: int, count: int
) -> None:
    """Sum a piece's states in curve `steady`. Add those of patterned set s to curve `spare + s`."""
    (loads, sets, _), states, redundants = tables.loads, tables.states, len(tables.reach)
    deflects = quantity == it.DEFLECTION or quantity == it.DEFLECTION_OVER_BAY
    scale = 1 / tables.bay_lengths[piece] if quantity == it.DEFLECTION_OVER_BAY else 1.0
    if quantity >= it.BENDING_STRESS and not tables.traits.tapered:
        quantity -= it.BENDING_STRESS - it.BENDING_MOMENT
    entry, is_empty = states.heads[piece], True
    while entry >= 0:
        state, own = states.chain[entry, us.STATE], states.polynomials[entry]
        a = quintic_of(own[us.BENDING if deflects else us.FORCES + quantity])
        b = quintic_of(own[us.SHEAR]) if deflects else _NOTHING
        springs = _STILL
        if deflects:
            sunk, turned = own[us.SPRINGS], own[us.ROTATIONAL_SPRINGS]
            springs = sunk[0], sunk[1], turned[0], turned[1]
        for index in sets_of(state, redundants, loads, len(sets)):
            is_steady = sets[index, ls.CASE] < 0
            curve = tile.curves[steady if is_steady else spare + index]
            weight = tile.weights[weight_row(state, redundants, len(loads), index)]
            factors = tile.factors[sets[index, ls.LEVEL]]
            _add_state(curve, weight, scale, a, b, springs, factors, is_empty and is_steady, count)
            is_empty &= not is_steady
        entry = states.chain[entry, us.NEXT]
    clear(tile.curves[steady], count if is_empty else 0)
