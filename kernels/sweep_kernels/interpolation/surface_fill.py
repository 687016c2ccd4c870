"""Filling one beam's results from a surface, as `fill` does from a curve."""

import numpy as np

from sweep_kernels.interpolation.cells import (
    CENTRE,
    CURVE_COLUMNS,
    DIRECT,
    FIRST_TERM,
    HIGH,
    LOW,
    TERMS,
    Factors,
)
from sweep_kernels.interpolation.curves import (
    terms_held,
)
from sweep_kernels.interpolation.fill import results_of, store_one, store_results
from sweep_kernels.interpolation.surfaces import (
    curve_across,
    lies_on,
    patch_of,
    ratio_along,
    values_on,
)
from sweep_kernels.jit import inner, kernel
from sweep_kernels.vectors import VECTOR, Mask, Vector, first_of, load, store, where

# A span holds a curve's row, and after it these from the patch that the row was cut from.
HELD_DIRECT, HELD_RIGID, HELD_COLUMNS = range(CURVE_COLUMNS, CURVE_COLUMNS + 3)
_LANES = np.arange(float(VECTOR))


@kernel(allocates=False)
def fill_from_surface(
    index: np.ndarray,
    table: np.ndarray,
    members: Factors,
    spans: Factors,
    run: tuple[int, int],
    out: tuple,
) -> bool:
    """From a surface, at any spans. The last patch mostly serves the next vector too."""
    width, missing, lanes = len(spans.phi), False, load(_LANES, 0)
    for member in range(run[0], run[1]):
        own_phi, peak, own_mix = members.phi[member], members.peak[member], members.mix[member]
        start, row = (member - run[0]) * width, np.uint64(0)  # no case lies on row 0
        for column in range(0, width - VECTOR + 1, VECTOR):
            phi, mix = own_phi * load(spans.phi, column), own_mix * load(spans.mix, column)
            rigid, ratio = values_on(table[row], phi, mix)
            left = ~lies_on(table[row], phi, mix)
            while first_of(left) < VECTOR:
                at = np.uint64(column + first_of(left))
                row = patch_of(index, table, own_phi * spans.phi[at], own_mix * spans.mix[at])
                holds = lies_on(table[row], phi, mix) | (lanes == first_of(left))
                own = values_on(table[row], phi, mix)
                rigid, ratio = where(holds, own[0], rigid), where(holds, own[1], ratio)
                left, missing = left & ~holds, missing or np.isnan(table[row, FIRST_TERM])
            rigid = peak * load(spans.peak, column) * rigid
            store_results(results_of(rigid, ratio), start + column, out)
        missing |= _fill_last_spans((index, table), members, spans, member, start, out)
    return missing


@inner(allocates=False)
def _fill_last_spans(
    surface: tuple, members: Factors, spans: Factors, member: int, start: int, out: tuple
) -> bool:
    """Those that fill no vector."""
    (index, table), width, missing = surface, len(spans.phi), False
    for column in range(width - width % VECTOR, width):
        phi, mix = members.phi[member] * spans.phi[column], members.mix[member] * spans.mix[column]
        rigid, ratio = values_on(table[patch_of(index, table, phi, mix)], phi, mix)
        results = results_of(members.peak[member] * spans.peak[column] * rigid, ratio)
        store_one(results, np.uint64(start + column), out)
        missing |= ratio != ratio
    return missing


@kernel
def fill_mixed_by_span(
    index: np.ndarray,
    table: np.ndarray,
    members: Factors,
    spans: Factors,
    run: tuple[int, int],
    out: tuple,
) -> bool:
    """From a surface whose mix is the span's alone. Each span holds on to a curve across it.

    That takes a fifth of the arithmetic of `fill_from_surface`, and half its time.
    """
    held = np.zeros((len(spans.phi) // VECTOR, HELD_COLUMNS * VECTOR))
    return _fill_holding_patches((index, table), held, members, spans, run, out)


@inner(allocates=False)
def _fill_holding_patches(
    surface: tuple, held: np.ndarray, members: Factors, spans: Factors, run: tuple, out: tuple
) -> bool:
    width, missing = len(spans.phi), False
    for member in range(run[0], run[1]):
        own_phi, peak, start = members.phi[member], members.peak[member], (member - run[0]) * width
        for group in range(len(held)):
            column, own = group * VECTOR, held[group]
            phi = own_phi * load(spans.phi, column)
            if (
                first_of(~((phi >= load(own, LOW * VECTOR)) & (phi < load(own, HIGH * VECTOR))))
                < VECTOR
            ):
                missing |= _hold_patches(surface, own, own_phi, spans, column)
            ratio = ratio_along(terms_held(own), load(own, HELD_DIRECT * VECTOR), phi)
            rigid = peak * load(spans.peak, column) * load(own, HELD_RIGID * VECTOR)
            store_results(results_of(rigid, ratio), start + column, out)
        missing |= _fill_last_spans(surface, members, spans, member, start, out)
    return missing


@inner(allocates=False)
def _hold_patches(
    surface: tuple, held: np.ndarray, own_phi: float, spans: Factors, column: int
) -> bool:
    """Give each of a vector of spans the curve of its patch. Tell whether one is not fitted."""
    (index, table), lanes, missing = surface, load(_LANES, 0), False
    phi, mix, left = own_phi * load(spans.phi, column), load(spans.mix, column), lanes >= 0
    while first_of(left) < VECTOR:
        at = np.uint64(column + first_of(left))
        patch = table[patch_of(index, table, own_phi * spans.phi[at], spans.mix[at])]
        takes = lies_on(patch, phi, mix) | (lanes == first_of(left))
        rigid, terms = curve_across(patch, mix)
        for entry in (LOW, HIGH, CENTRE):
            _hold(held, entry, takes, patch[entry])
        for power in range(TERMS):
            _hold(held, FIRST_TERM + power, takes, terms[1:][power])
        _hold(held, HELD_DIRECT, takes, patch[DIRECT])
        _hold(held, HELD_RIGID, takes, rigid)
        left, missing = left & ~takes, missing or np.isnan(patch[FIRST_TERM])
    return missing


@inner(inline=True)
def _hold(held: np.ndarray, entry: int, takes: Mask, value: Vector) -> None:
    store(held, entry * VECTOR, where(takes, value, load(held, entry * VECTOR)))
