"""The redundants of a tile of cases, from the equations of compatibility f X = -D.

f is the flexibility matrix, and D the displacements that a set of loads makes at the releases
(Ghali and Neville, Structural Analysis, on the force method). f is symmetric and positive definite.
It is factorised as L d L^T within its skyline, without pivoting, once for each level of creep
(Bathe, Finite Element Procedures, on the active column solution).

The innermost loop always runs over the cases. The weights include the factor that turns the
quantity sought into SI, so that the results of all sets add.
"""

import numpy as np

from sweep_kernels.force_method import load_states as ls
from sweep_kernels.force_method import states as st
from sweep_kernels.force_method import tiles as tl
from sweep_kernels.force_method.beam_tables import Tables
from sweep_kernels.force_method.multipliers import (
    place_cases,
    set_conversion,
    set_load_weight,
    set_ratios,
)
from sweep_kernels.jit import inner
from sweep_kernels.vectors import VECTOR, Vector, fma, load, store

Parts = tuple[float, float, float, float]
_NO_PARTS = (0.0, 0.0, 0.0, 0.0)


@inner(inline=True)
def _parts(values: np.ndarray) -> Parts:
    return values[st.BENDING], values[st.SHEAR], values[st.SPRINGS], values[st.ROTATIONAL_SPRINGS]


@inner(inline=True)
def _total(parts: Parts, ratios: np.ndarray, lane: int) -> Vector:
    """Bending + phi shear + psi springs + chi rotational springs."""
    bending, shear, springs, rotational = parts
    beam = fma(load(ratios, tl.PHI + lane), shear, bending)
    if springs == 0 and rotational == 0:
        return beam
    psi, chi = load(ratios, tl.PSI + lane), load(ratios, tl.CHI + lane)
    return fma(chi, rotational, fma(psi, springs, beam))


@inner(allocates=False)
def _subtract_product(target: np.ndarray, one: np.ndarray, other: np.ndarray, count: int) -> None:
    for lane in range(0, count, VECTOR):
        store(target, lane, load(target, lane) - load(one, lane) * load(other, lane))


@inner(allocates=False)
def factorise(
    flexibility: np.ndarray, skyline: np.ndarray, ratios: np.ndarray, ldl: np.ndarray, count: int
) -> None:
    """f = L d L^T, row by row and in place. Sums are over the k < j within the skyline.

    g_ij = f_ij - sum of g_ik L_jk; then L_ij = g_ij / d_j, and d_i = f_ii - sum of L_ij g_ij.
    """
    for i in range(len(skyline)):
        for j in range(skyline[i], i + 1):
            parts, entry = _parts(flexibility[j, :, i]), ldl[i, i - j]
            for lane in range(0, count, VECTOR):
                store(entry, lane, _total(parts, ratios, lane))
            for k in range(max(skyline[i], skyline[j]), j if j < i else 0):
                _subtract_product(entry, ldl[i, i - k], ldl[j, j - k], count)
        diagonal = ldl[i, 0]
        for j in range(skyline[i], i):
            entry, inverse_pivot = ldl[i, i - j], ldl[j, 0]
            for lane in range(0, count, VECTOR):
                multiplier = load(entry, lane) * load(inverse_pivot, lane)
                store(diagonal, lane, load(diagonal, lane) - multiplier * load(entry, lane))
                store(entry, lane, multiplier)
        for lane in range(0, count, VECTOR):
            store(diagonal, lane, 1 / load(diagonal, lane))


@inner(allocates=False)
def _subtract_displacements(
    displacements: np.ndarray, weight: np.ndarray, ratios: np.ndarray, side: np.ndarray, count: int
) -> None:
    """Take one load state's D, which is by [part, release], from the right-hand side."""
    for i in range(displacements.shape[1]):
        parts, row = _parts(displacements[:, i]), side[i]
        for lane in range(0, count if parts != _NO_PARTS else 0, VECTOR):
            store(row, lane, load(row, lane) - _total(parts, ratios, lane) * load(weight, lane))


@inner(allocates=False)
def substitute(skyline: np.ndarray, ldl: np.ndarray, side: np.ndarray, count: int) -> None:
    """Turn the right-hand side into X: forward through L, over d, and back through L^T."""
    for i in range(len(skyline)):
        for j in range(skyline[i], i):
            _subtract_product(side[i], ldl[i, i - j], side[j], count)
    for i in range(len(skyline)):
        for lane in range(0, count, VECTOR):
            store(side[i], lane, load(side[i], lane) * load(ldl[i, 0], lane))
    for i in range(len(skyline) - 1, 0, -1):
        for j in range(skyline[i], i):
            _subtract_product(side[j], ldl[i, i - j], side[i], count)


@inner(allocates=False)
def _add_load_bound(
    bounds: np.ndarray, weight: np.ndarray, ratios: np.ndarray, rows: np.ndarray, count: int
) -> None:
    parts = _parts(bounds)
    for lane in range(0, count, VECTOR):
        bound = _total(parts, ratios, lane)
        tl.add_product(rows, tl.LOAD_BOUND + lane, abs(load(weight, lane)), bound)


@inner(allocates=False)
def solve_tile(
    tables: Tables,
    cases: tl.CaseRange,
    quantity: int,
    rigid: bool,
    first: int,
    count: int,
    tile: tl.Tile,
) -> None:
    """Set the weight of every state, and LOAD_BOUND, in `count` cases from `first`.

    If `rigid`, shear does not deform the beam.
    """
    (loads, sets, levels), flexibility = tables.loads, tables.states.flexibility
    skyline, members, rows, state = tables.skyline, tile.members, tile.rows, 0
    place_cases(cases, first, count, tile)
    count = tl.padded(count)
    tl.clear_row(rows, tl.LOAD_BOUND, count)
    for load_set in range(len(sets)):
        level = sets[load_set, ls.LEVEL]
        properties = cases.properties[tl.level_index(cases.levels, levels[level])]
        ratios = tile.ratios[level]
        if load_set == 0 or level != sets[load_set - 1, ls.LEVEL]:
            set_ratios(properties, rigid, tables.traits.springs, members, rows, ratios, count)
            set_conversion(quantity, properties, members, rows, count)
            factorise(flexibility, skyline, ratios, tile.ldl, count)
        redundants = tile.weights[tl.first_redundant(len(skyline), len(loads), load_set) :]
        for i in range(len(skyline)):
            tl.clear_row(redundants[i], 0, count)
        while state < len(loads) and loads[state, ls.SET] == load_set:
            weight, displacements = tile.weights[state], flexibility[len(skyline) + state]
            set_load_weight(loads[state], properties, members, rows, weight, count)
            _subtract_displacements(displacements, weight, ratios, redundants, count)
            _add_load_bound(tables.load_bounds[state], weight, ratios, rows, count)
            state += 1
        substitute(skyline, tile.ldl, redundants, count)
