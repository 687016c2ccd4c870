"""Adding up the states of a solved tile: A = A_s + sum of A_i X_i.

A is a deflection, force or reaction of the beam. A_s is its value in the released structure under
the loads, A_i that under unit redundant i, and X_i the redundant.
"""

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import load_states as ls
from sweep_kernels.force_method import states as st
from sweep_kernels.force_method import tiles as tl
from sweep_kernels.force_method.beam_tables import Tables
from sweep_kernels.force_method.quintics import TERMS, Quintic, larger, quintic_of
from sweep_kernels.force_method.tiles import LANES, add_product
from sweep_kernels.jit import inner
from sweep_kernels.vectors import VECTOR, fma, load, store

Line = tuple[float, float]  # the value at t = 0, and the slope in t
# A state on a piece: the polynomials that a case weights by 1, phi, psi and chi.
Terms = tuple[Quintic, Quintic, Line, Line]
_NO_QUINTIC, _NO_LINE = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0), (0.0, 0.0)


@inner(inline=True)
def _sets_of(state: int, redundants: int, loads: np.ndarray, sets: int) -> range:
    """The sets in which a state has a weight."""
    if state < redundants:
        return range(sets)
    return range(loads[state - redundants, ls.SET], loads[state - redundants, ls.SET] + 1)


@inner(inline=True)
def _weight_row(state: int, redundants: int, loads: int, load_set: int) -> int:
    """Where in `Tile.weights` a state's weight in a set is."""
    if state < redundants:
        return tl.first_redundant(redundants, loads, load_set) + state
    return state - redundants


@inner(inline=True)
def _terms_of(entry: np.ndarray, quantity: int, tapered: bool) -> Terms:
    """Springs only move a piece as a rigid body, and a force has no parts."""
    if quantity == it.DEFLECTION or quantity == it.DEFLECTION_OVER_BAY:
        springs = entry[st.SPRINGS, 0], entry[st.SPRINGS, 1]
        rotational = entry[st.ROTATIONAL_SPRINGS, 0], entry[st.ROTATIONAL_SPRINGS, 1]
        return quintic_of(entry[st.BENDING]), quintic_of(entry[st.SHEAR]), springs, rotational
    bends = quantity == it.BENDING_MOMENT or quantity == it.BENDING_STRESS
    if tapered and (quantity == it.BENDING_STRESS or quantity == it.SHEAR_STRESS):
        polynomial = st.BENDING_STRESS if bends else st.SHEAR_STRESS
    else:
        polynomial = st.MOMENT if bends else st.SHEAR_FORCE
    return quintic_of(entry[polynomial]), _NO_QUINTIC, _NO_LINE, _NO_LINE


@inner(allocates=False)
def _add_state(
    curve: np.ndarray,
    weight: np.ndarray,
    scale: float,
    terms: Terms,
    ratios: np.ndarray,
    is_first: bool,
    count: int,
) -> None:
    """Add `scale` times the weight times (a + phi b + psi c + chi d) to a curve.

    The first state replaces what was there. Mostly a is a cubic and b is straight, so the higher
    powers are skipped where they are zero.
    """
    a, b, c, d = terms
    has_springs = c != _NO_LINE or d != _NO_LINE
    is_quartic = a[4] != 0 or b[2] != 0
    is_full = a[5] != 0 or b[3] != 0 or b[4] != 0 or b[5] != 0
    for lane in range(0, count, VECTOR):
        phi, factor = load(ratios, tl.PHI + lane), scale * load(weight, lane)
        constant, linear = fma(phi, b[0], a[0]), fma(phi, b[1], a[1])
        if has_springs:
            psi, chi = load(ratios, tl.PSI + lane), load(ratios, tl.CHI + lane)
            constant = fma(psi, c[0], fma(chi, d[0], constant))
            linear = fma(psi, c[1], fma(chi, d[1], linear))
        if is_first:
            store(curve, lane, fma(factor, constant, 0.0))
            store(curve, LANES + lane, fma(factor, linear, 0.0))
            for power in range(2, TERMS):
                store(curve, power * LANES + lane, fma(factor, fma(phi, b[power], a[power]), 0.0))
            continue
        add_product(curve, lane, factor, constant)
        add_product(curve, LANES + lane, factor, linear)
        if is_full:
            for power in range(2, TERMS):
                add_product(curve, power * LANES + lane, factor, fma(phi, b[power], a[power]))
            continue
        add_product(curve, 2 * LANES + lane, factor, fma(phi, b[2], a[2]))
        add_product(curve, 3 * LANES + lane, factor, a[3])
        if is_quartic:
            add_product(curve, 4 * LANES + lane, factor, a[4])


@inner(allocates=False)
def superpose(
    tables: Tables, quantity: int, piece: int, tile: tl.Tile, steady: np.ndarray, count: int
) -> None:
    """On one piece, sum the steady sets in the curve `steady`, and add each other to its own."""
    (loads, sets, _), states, redundants = tables.loads, tables.states, len(tables.skyline)
    scale = 1 / tables.bay_lengths[piece] if quantity == it.DEFLECTION_OVER_BAY else 1.0
    entry, is_empty = states.first_entry[piece], True
    while entry >= 0:
        state = states.entries[entry, st.STATE]
        terms = _terms_of(states.polynomials[entry], quantity, tables.traits.tapered)
        for load_set in _sets_of(state, redundants, loads, len(sets)):
            is_steady = sets[load_set, ls.CASE] < 0
            curve = steady if is_steady else tile.set_curves[sets[load_set, ls.FIRST_SET]]
            weight = tile.weights[_weight_row(state, redundants, len(loads), load_set)]
            ratios = tile.ratios[sets[load_set, ls.LEVEL]]
            _add_state(curve, weight, scale, terms, ratios, is_empty and is_steady, count)
            is_empty = is_empty and not is_steady
        entry = states.entries[entry, st.NEXT]
    tl.clear_curve(steady, count if is_empty else 0)


@inner(allocates=False)
def _add_multiple(row: np.ndarray, factor: float, weight: np.ndarray, count: int) -> None:
    for lane in range(0, count if factor != 0 else 0, VECTOR):
        store(row, lane, load(row, lane) + factor * load(weight, lane))


@inner(allocates=False)
def _add_reaction(
    tables: Tables, forces: np.ndarray, sign: float, load_set: int, tile: tl.Tile, count: int
) -> None:
    """Add one set's reaction to SET_REACTION. `forces` are the joint's, by state."""
    loads, redundants = tables.loads.states, len(tables.skyline)
    of_set = tile.rows[tl.SET_REACTION :]
    first, state = tl.first_redundant(redundants, len(loads), load_set), load_set
    for i in range(redundants):
        _add_multiple(of_set, sign * forces[i], tile.weights[first + i], count)
    while state < len(loads) and loads[state, ls.SET] <= load_set:  # each set has a state at least
        if loads[state, ls.SET] == load_set:
            _add_multiple(of_set, sign * forces[redundants + state], tile.weights[state], count)
        state += 1


@inner(allocates=False)
def raise_to_reaction(tables: Tables, joint: int, sign: float, tile: tl.Tile, count: int) -> None:
    """Raise PEAK to a joint's upward force times `sign`: steady sets, and each other that adds."""
    sets, forces, rows = tables.loads.sets, tables.states.reactions[:, joint, 0], tile.rows
    tl.clear_row(rows, tl.REACTION, count)
    for load_set in range(len(sets)):
        tl.clear_row(rows, tl.SET_REACTION, count)
        part = load_set if sets[load_set, ls.FIRST_SET] == load_set else -1
        while part >= 0:
            _add_reaction(tables, forces, sign, part, tile, count)
            part = sets[part, ls.NEXT_SET]
        least = -np.inf if sets[load_set, ls.CASE] < 0 else 0.0
        for lane in range(0, count, VECTOR):
            added = larger(load(rows, tl.SET_REACTION + lane), least)
            store(rows, tl.REACTION + lane, load(rows, tl.REACTION + lane) + added)
    for lane in range(0, count, VECTOR):
        highest = larger(load(rows, tl.REACTION + lane), load(rows, tl.PEAK + lane))
        store(rows, tl.PEAK + lane, highest)
