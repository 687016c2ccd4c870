"""Solving a tile of cases side by side. The innermost loop always runs over the cases.

Each set of loads has its own redundants X, from F X = -d. F is symmetric, positive definite and
banded, and is factorised once for each level of creep. The weights carry the factor that turns the
quantity sought into SI, so that the sets' results add.
"""

import numpy as np

from sweep_kernels.beams import items as it
from sweep_kernels.beams import load_states as ls
from sweep_kernels.beams import unit_states as us
from sweep_kernels.beams.beam_tables import Tables
from sweep_kernels.beams.quintics import Quintic, quintic_of
from sweep_kernels.beams.tiles import (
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
    VECTOR,
    Cases,
    Tile,
    add_quintic,
    level_index,
    padded,
)
from sweep_kernels.fused import fma
from sweep_kernels.jit import inlined, wide

_NOTHING = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
_STILL = (0.0, 0.0, 0.0, 0.0)


@wide
def _place(cases: Cases, first: int, count: int, members: np.ndarray, rows: np.ndarray) -> None:
    """Give each lane its member and its span."""
    spans = cases.spans
    member, column = (first, first) if cases.paired else divmod(first, len(spans))
    done = count if len(spans) < 2 * VECTOR and not cases.paired else 0
    for lane in range(done):  # runs of so few spans would not repay their start
        members[lane], rows[SPAN + lane] = cases.low + member, spans[np.uint64(column)]
        member, column = (member + 1, 0) if column + 1 == len(spans) else (member, column + 1)
    while done < count:
        run = count if cases.paired else min(count - done, len(spans) - column)
        for step in range(run):
            members[np.uint64(done + step)] = cases.low + member + step * cases.paired
            rows[np.uint64(SPAN + done + step)] = spans[np.uint64(column + step)]
        done, member, column = done + run, member + 1, 0
    for lane in range(count, padded(count)):
        members[lane], rows[SPAN + lane] = members[count - 1], rows[SPAN + count - 1]
    for lane in range(padded(count)):
        rows[NOISE + lane] = rows[FLOOR + lane] = 0.0


@wide
def _gather(values: np.ndarray, members: np.ndarray, row: np.ndarray, count: int) -> None:
    for lane in range(count):
        row[lane] = values[members[lane]]


@wide
def _set_factors(
    rows: np.ndarray, factors: np.ndarray, rigid: bool, springs: bool, count: int
) -> None:
    for lane in range(count):
        factors[PHI + lane] = factors[PSI + lane] = factors[CHI + lane] = 0.0
    for lane in range(0 if rigid else count):
        span = rows[SPAN + lane]
        factors[PHI + lane] = rows[EI + lane] / (rows[GA + lane] * span * span)
    for lane in range(count if springs else 0):
        span = rows[SPAN + lane]
        factors[PSI + lane] = rows[EI + lane] / (span * span * span)
        factors[CHI + lane] = factors[PSI + lane] * span * span


@wide
def _set_scale(
    quantity: int, own: np.ndarray, members: np.ndarray, rows: np.ndarray, count: int
) -> None:
    """What turns a quantity into SI."""
    if quantity == it.DEFLECTION or quantity == it.DEFLECTION_OVER_BAY:
        for lane in range(count):
            span = rows[SPAN + lane]
            cube = span * span * (span if quantity == it.DEFLECTION else 1.0)
            rows[SCALE + lane] = cube / rows[EI + lane]
        return
    bends = quantity == it.BENDING_MOMENT or quantity == it.BENDING_STRESS
    stressed = quantity == it.BENDING_STRESS or quantity == it.SHEAR_STRESS
    if stressed:
        _gather(
            own[it.STRESS_PER_MOMENT if bends else it.STRESS_PER_FORCE],
            members,
            rows[PROPERTY:],
            count,
        )
    for lane in range(count):
        lever = rows[SPAN + lane] if bends else 1.0
        rows[SCALE + lane] = lever * (rows[PROPERTY + lane] if stressed else 1.0)


@wide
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
    if channel == ls.FORCES or channel == ls.LINE_LOADS or channel == ls.OWN_WEIGHT:
        for lane in range(count):
            length = 1.0 if channel == ls.FORCES else rows[SPAN + lane]
            weight = rows[PROPERTY + lane] if channel == ls.OWN_WEIGHT else 1.0
            weights[lane] = rows[SCALE + lane] * (length * weight)
    else:
        for lane in range(count):
            span = rows[SPAN + lane]
            other = rows[PROPERTY + lane] if channel == ls.HEAT else span * span
            above, below = (1.0, span) if channel == ls.COUPLES else (rows[EI + lane], span * other)
            weights[lane] = rows[SCALE + lane] * above / below
    for lane in range(count if state[ls.SCALED] else 0):
        weights[lane] *= own[it.LOAD_SCALES + state[ls.SCALED] - 1, members[lane]]


@inlined
def _parts(values: np.ndarray) -> tuple[float, float, float, float]:
    return values[us.BENDING], values[us.SHEAR], values[us.SPRINGS], values[us.ROTATIONAL_SPRINGS]


@inlined
def _mixed(parts: tuple[float, float, float, float], factors: np.ndarray, lane: int) -> float:
    """Bending + phi shear + psi springs + chi rotational springs."""
    beam = fma(factors[PHI + lane], parts[1], parts[0])
    return fma(factors[CHI + lane], parts[3], fma(factors[PSI + lane], parts[2], beam))


@wide
def _subtract(target: np.ndarray, one: np.ndarray, other: np.ndarray, count: int) -> None:
    for lane in range(count):
        target[lane] -= one[lane] * other[lane]


@wide
def _multiply(target: np.ndarray, factor: np.ndarray, count: int) -> None:
    for lane in range(count):
        target[lane] *= factor[lane]


@wide
def _factorise(
    gaps: np.ndarray, reach: np.ndarray, factors: np.ndarray, matrix: np.ndarray, count: int
) -> None:
    """F = L D L^T, row by row. `matrix[i, k]` becomes L[i, i - k], or 1/D[i] where k is 0."""
    for row in range(len(reach)):
        for column in range(reach[row], row + 1):
            parts, entry = _parts(gaps[column, :, row]), matrix[row, row - column]
            for lane in range(count):
                entry[lane] = _mixed(parts, factors, lane)
            for earlier in range(max(reach[row], reach[column]), column if column < row else 0):
                _subtract(
                    entry, matrix[row, row - earlier], matrix[column, column - earlier], count
                )
        for column in range(reach[row], row):
            entry, pivot, own = matrix[row, row - column], matrix[column, 0], matrix[row, 0]
            for lane in range(count):
                multiplier = entry[lane] * pivot[lane]
                own[lane] -= multiplier * entry[lane]
                entry[lane] = multiplier
        for lane in range(count):
            matrix[row, 0, lane] = 1 / matrix[row, 0, lane]


@wide
def _add_gaps(
    gaps: np.ndarray, weight: np.ndarray, factors: np.ndarray, redundants: np.ndarray, count: int
) -> None:
    """Take one load state's gaps, d, from the right side."""
    for redundant in range(gaps.shape[1]):
        parts, own = _parts(gaps[:, redundant]), redundants[redundant]
        for lane in range(count if parts != (0.0, 0.0, 0.0, 0.0) else 0):
            own[lane] -= _mixed(parts, factors, lane) * weight[lane]


@wide
def _substitute(reach: np.ndarray, matrix: np.ndarray, redundants: np.ndarray, count: int) -> None:
    for row in range(len(reach)):
        for column in range(reach[row], row):
            _subtract(redundants[row], matrix[row, row - column], redundants[column], count)
    for row in range(len(reach)):
        _multiply(redundants[row], matrix[row, 0], count)
    for row in range(len(reach) - 1, 0, -1):
        for column in range(reach[row], row):
            _subtract(redundants[column], matrix[row, row - column], redundants[row], count)


@wide
def solve_lanes(
    tables: Tables, cases: Cases, quantity: int, rigid: bool, first: int, count: int, tile: Tile
) -> None:
    """The weight of every state in `count` cases from `first`, and the NOISE that bounds them."""
    (states, sets, levels), gaps, reach = tables.loads, tables.states.gaps, tables.reach
    members, rows, weights, load = tile.members, tile.rows, tile.weights, 0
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
            for lane in range(count):
                redundants[redundant, lane] = 0.0
        while load < len(states) and states[load, ls.SET] == index:
            weight, sizes = weights[load], _parts(tables.sizes[load])
            _weigh(states[load], own, members, rows, weight, count)
            _add_gaps(gaps[len(reach) + load], weight, factors, redundants, count)
            for lane in range(count):
                rows[NOISE + lane] += abs(weight[lane]) * _mixed(sizes, factors, lane)
            load += 1
        _substitute(reach, tile.matrix, redundants, count)


@inlined
def sets_of(state: int, redundants: int, loads: np.ndarray, sets: int) -> range:
    """The sets in which a state has a weight."""
    if state < redundants:
        return range(sets)
    return range(loads[state - redundants, ls.SET], loads[state - redundants, ls.SET] + 1)


@inlined
def weight_row(state: int, redundants: int, loads: int, index: int) -> int:
    """Where in `Tile.weights` a state's weight in set `index` is."""
    return loads + index * redundants + state if state < redundants else state - redundants


@wide
def _add_state(
    curve: np.ndarray,
    weight: np.ndarray,
    scale: float,
    a: Quintic,
    b: Quintic,
    factors: np.ndarray,
    count: int,
) -> None:
    """Add `scale` times the weight times (a + phi b)."""
    for lane in range(count):
        phi = factors[PHI + lane]
        first = fma(phi, b[0], a[0]), fma(phi, b[1], a[1]), fma(phi, b[2], a[2])
        rest = fma(phi, b[3], a[3]), fma(phi, b[4], a[4]), fma(phi, b[5], a[5])
        add_quintic(curve, lane, scale * weight[lane], first + rest)


@wide
def _add_cubic(
    curve: np.ndarray,
    weight: np.ndarray,
    scale: float,
    a: Quintic,
    b: Quintic,
    springs: tuple[float, float, float, float],
    factors: np.ndarray,
    count: int,
) -> None:
    """`_add_state` for a cubic `a` and a straight `b`, as most are, with the straight lines by
    which springs and rotational springs move the piece."""
    sunk, tilted, turned, swung = springs
    moves = sunk != 0 or tilted != 0 or turned != 0 or swung != 0
    for lane in range(count):
        phi, size = factors[PHI + lane], scale * weight[lane]
        start, rise = fma(phi, b[0], a[0]), fma(phi, b[1], a[1])
        if moves:  # the compiler makes one loop with this and one without
            psi, chi = factors[PSI + lane], factors[CHI + lane]
            start = fma(psi, sunk, fma(chi, turned, start))
            rise = fma(psi, tilted, fma(chi, swung, rise))
        curve[lane] = fma(size, start, curve[lane])
        curve[LANES + lane] = fma(size, rise, curve[LANES + lane])
        curve[2 * LANES + lane] = fma(size, a[2], curve[2 * LANES + lane])
        curve[3 * LANES + lane] = fma(size, a[3], curve[3 * LANES + lane])


@wide
def combine_states(
    tables: Tables, quantity: int, piece: int, tile: Tile, steady: int, spare: int, count: int
) -> None:
    """Add a piece's states to curve `steady`; those of patterned set s to curve `spare + s`."""
    (loads, sets, _), states, redundants = tables.loads, tables.states, len(tables.reach)
    deflects = quantity == it.DEFLECTION or quantity == it.DEFLECTION_OVER_BAY
    scale = 1 / tables.bay_lengths[piece] if quantity == it.DEFLECTION_OVER_BAY else 1.0
    if quantity >= it.BENDING_STRESS and not tables.traits.tapered:
        quantity -= it.BENDING_STRESS - it.BENDING_MOMENT
    entry = states.heads[piece]
    while entry >= 0:
        state, own = states.chain[entry, us.STATE], states.polynomials[entry]
        a = quintic_of(own[us.BENDING if deflects else us.FORCES + quantity])
        b = quintic_of(own[us.SHEAR]) if deflects else _NOTHING
        springs = _STILL
        if deflects:
            sunk, turned = own[us.SPRINGS], own[us.ROTATIONAL_SPRINGS]
            springs = sunk[0], sunk[1], turned[0], turned[1]
        is_full = a[4] != 0 or a[5] != 0 or b[2] != 0 or b[3] != 0 or b[4] != 0 or b[5] != 0
        cubic, line = (_NOTHING, _NOTHING) if is_full else (a, b)
        for index in sets_of(state, redundants, loads, len(sets)):
            curve = tile.curves[steady if sets[index, ls.CASE] < 0 else spare + index]
            weight = tile.weights[weight_row(state, redundants, len(loads), index)]
            factors = tile.factors[sets[index, ls.LEVEL]]
            if is_full:
                _add_state(curve, weight, scale, a, b, factors, count)
            if cubic != _NOTHING or line != _NOTHING or springs != _STILL:
                _add_cubic(curve, weight, scale, cubic, line, springs, factors, count)
        entry = states.chain[entry, us.NEXT]
