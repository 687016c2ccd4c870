"""What a tile's members and spans multiply the tables by: the stiffness ratios and load weights."""

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import load_states as ls
from sweep_kernels.force_method import tiles as tl
from sweep_kernels.jit import inner
from sweep_kernels.vectors import VECTOR, load, spread, store


@inner(allocates=False)
def place_cases(cases: tl.CaseRange, first: int, count: int, tile: tl.Tile) -> None:
    """Give each lane its member and its SPAN, for `count` cases from `first`."""
    spans, members, rows = cases.spans, tile.members, tile.rows
    member, column = (first, first) if cases.paired else divmod(first, len(spans))
    for start in range(0, count, VECTOR):
        if start + VECTOR <= count and column + VECTOR < len(spans):
            store(rows, tl.SPAN + start, load(spans, column))
            for step in range(VECTOR):
                members[np.uint64(start + step)] = cases.low + member + step * cases.paired
            member, column = member + VECTOR * cases.paired, column + VECTOR
            continue
        for lane in range(start, start + VECTOR):
            members[np.uint64(lane)] = cases.low + member
            rows[np.uint64(tl.SPAN + lane)] = spans[np.uint64(column)]
            if lane + 1 < count:
                wraps = column + 1 == len(spans)
                member, column = member + (wraps or cases.paired), 0 if wraps else column + 1


@inner(allocates=False)
def _gather(values: np.ndarray, members: np.ndarray, row: np.ndarray, count: int) -> None:
    """Give each lane its member's value. From lane to lane the member stays, or is the next."""
    for start in range(0, count, VECTOR):
        first, last = members[np.uint64(start)], members[np.uint64(start + VECTOR - 1)]
        if first == last:
            store(row, start, values[np.uint64(first)])
        elif last - first == VECTOR - 1:
            store(row, start, load(values, first))
        else:
            for lane in range(start, start + VECTOR):
                row[np.uint64(lane)] = values[np.uint64(members[np.uint64(lane)])]


@inner(allocates=False)
def set_ratios(
    properties: np.ndarray,
    rigid: bool,
    springs: bool,
    members: np.ndarray,
    rows: np.ndarray,
    ratios: np.ndarray,
    count: int,
) -> None:
    """Set EI and GA, and from them phi = EI/(GA L^2), psi = EI/L^3 and chi = EI/L."""
    _gather(properties[it.EI], members, rows[tl.EI :], count)
    _gather(properties[it.GA], members, rows[tl.GA :], count)
    for lane in range(0, count, VECTOR):
        span, rigidity = load(rows, tl.SPAN + lane), load(rows, tl.EI + lane)
        phi = spread(0.0) if rigid else rigidity / (load(rows, tl.GA + lane) * span * span)
        psi = rigidity / (span * span * span) if springs else spread(0.0)
        store(ratios, tl.PHI + lane, phi)
        store(ratios, tl.PSI + lane, psi)
        store(ratios, tl.CHI + lane, psi * span * span)


@inner(allocates=False)
def set_conversion(
    quantity: int, properties: np.ndarray, members: np.ndarray, rows: np.ndarray, count: int
) -> None:
    """Set TO_SI: L^3/EI for a deflection, L for a moment and 1 for a force.

    A stress is a moment or a force times the member's STRESS_FACTOR.
    """
    bends = quantity == it.BENDING_MOMENT or quantity == it.BENDING_STRESS
    is_stress = quantity == it.BENDING_STRESS or quantity == it.SHEAR_STRESS
    if is_stress:
        column = it.STRESS_PER_MOMENT if bends else it.STRESS_PER_FORCE
        _gather(properties[column], members, rows[tl.STRESS_FACTOR :], count)
    for lane in range(0, count, VECTOR):
        span = load(rows, tl.SPAN + lane)
        if quantity == it.DEFLECTION or quantity == it.DEFLECTION_OVER_BAY:
            power = span * span * span if quantity == it.DEFLECTION else span * span
            factor = power / load(rows, tl.EI + lane)
        else:
            factor = span if bends else spread(1.0)
        if is_stress:
            factor = factor * load(rows, tl.STRESS_FACTOR + lane)
        store(rows, tl.TO_SI + lane, factor)


@inner(allocates=False)
def set_load_weight(
    state: np.ndarray,
    properties: np.ndarray,
    members: np.ndarray,
    rows: np.ndarray,
    weights: np.ndarray,
    count: int,
) -> None:
    """The weight of one load state: TO_SI, times what makes a force of its type of load."""
    load_type, scale = state[ls.LOAD_TYPE], state[ls.SCALE]
    if load_type == ls.OWN_WEIGHT:
        _gather(properties[it.WEIGHT], members, rows[tl.WEIGHT :], count)
    if load_type == ls.HEAT:
        _gather(properties[it.DEPTH], members, rows[tl.DEPTH :], count)
    if scale:
        _gather(properties[it.LOAD_SCALES + scale - 1], members, rows[tl.LOAD_SCALE :], count)
    for lane in range(0, count, VECTOR):
        weight, span = load(rows, tl.TO_SI + lane), load(rows, tl.SPAN + lane)
        if load_type == ls.LINE_LOADS:
            weight = weight * span
        elif load_type == ls.OWN_WEIGHT:
            weight = weight * (span * load(rows, tl.WEIGHT + lane))
        elif load_type == ls.COUPLES:
            weight = weight / span
        elif load_type == ls.SETTLEMENTS:
            weight = weight * load(rows, tl.EI + lane) / (span * (span * span))
        elif load_type == ls.HEAT:
            weight = weight * load(rows, tl.EI + lane) / (span * load(rows, tl.DEPTH + lane))
        store(weights, lane, weight * load(rows, tl.LOAD_SCALE + lane) if scale else weight)
