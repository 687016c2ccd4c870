"""Filling one beam's results from its curves: rows by spans, flat, with the span fastest.

Both `rows` and `spans` have three lines. The product of their first is phi, and the peak without
shear is the product of their second plus that of their third. Only the rows of `run` are filled.

`out` is the peak, the same without shear, what shear adds, and its share; the last three may be
empty. The peak is NaN where no polynomial fits, and each kernel tells whether that happened.
Where a case lies in a block does not change its bits, nor which kernel takes it from one table.
"""

import numpy as np

from sweep_kernels.interpolation.cells import CANCELLED, COLUMNS, FIRST_TERM, HIGH, LOW
from sweep_kernels.interpolation.polynomials import (
    gain_at,
    row_below,
    row_of,
    spread_terms,
    terms_held,
    terms_of,
)
from sweep_kernels.interpolation.sheets import lies_on, sheet_of, values_on
from sweep_kernels.jit import inner, kernel
from sweep_kernels.vectors import VECTOR, first_of, fma, load, store, where

_LANES = np.arange(float(VECTOR))


@inner(inline=True)
def _results(rigid: float, gain: float) -> tuple[float, float, float, float]:
    added = rigid * gain
    return rigid + added, rigid, added, where(rigid > 0, added / (rigid + added), 0.0)


@inner(inline=True)
def _net(one: float, by_span: float, rest: float) -> float:
    """The size of a sum of two loads that may oppose each other."""
    size = abs(fma(one, by_span, rest))
    return where(size > CANCELLED * abs(rest), size, 0.0)


@inner(inline=True)
def _store_results(results: tuple, start: int, out: tuple) -> None:
    store(out[0], start, results[0])
    if len(out[1]):
        store(out[1], start, results[1])
        store(out[2], start, results[2])
        store(out[3], start, results[3])


@inner(inline=True)
def _store_one(results: tuple, case: np.uint64, out: tuple) -> None:
    out[0][case] = results[0]
    if len(out[1]):
        _, out[1][case], out[2][case], out[3][case] = results


@kernel(allocates=False)
def fill_in_runs(
    index: np.ndarray,
    table: np.ndarray,
    rows: np.ndarray,
    spans: np.ndarray,
    run: tuple[int, int],
    out: tuple,
) -> bool:
    """On one curve, at spans that rise, and fill a vector. Runs of them share a polynomial."""
    width, missing, found = spans.shape[1], False, np.uint64(0)
    for row in range(run[0], run[1]):
        ratio, one, other = rows[0, row], rows[1, row], rows[2, row]
        start, terms = (row - run[0]) * width, spread_terms(terms_of(table, np.uint64(0)))
        low = sought = np.inf  # `terms` hold above `low`, and at the phi that they were sought for
        for column in range(0, width, VECTOR):
            if column + VECTOR > width:  # the last vector overlaps the one before
                column, low, sought = width - VECTOR, np.inf, np.inf
            phi = ratio * load(spans[0], column)
            gain, beyond = gain_at(terms, phi), (phi <= low) & (phi < sought)
            while first_of(beyond) < VECTOR:
                sought = ratio * spans[0, np.uint64(column + first_of(beyond))]
                found = row_below(index, table, found, sought)
                terms, low = (
                    spread_terms(terms_of(table, found)),
                    table[found, LOW] if found else np.inf,
                )
                gain = where(beyond, gain_at(terms, phi), gain)
                beyond, missing = (
                    (phi <= low) & (phi < sought),
                    missing or np.isnan(table[found, FIRST_TERM]),
                )
            rigid = fma(one, load(spans[1], column), other * load(spans[2], column))
            _store_results(_results(rigid, gain), start + column, out)
    return missing


@kernel
def fill_one_by_one(
    index: np.ndarray,
    table: np.ndarray,
    curves: np.ndarray,
    rows: np.ndarray,
    spans: np.ndarray,
    run: tuple[int, int],
    out: tuple,
) -> bool:
    """At any spans, each on the curve that `curves` gives it. Only here may `rows` be negative.

    Each span holds on to its last row of the table, which mostly serves the next member too. Those
    of a vector of spans lie side by side.
    """
    held = np.zeros((spans.shape[1] // VECTOR, COLUMNS * VECTOR))
    return _fill_holding((index, table, curves, held), rows, spans, run, out)


@inner(allocates=False)
def _fill_holding(
    fitted: tuple, rows: np.ndarray, spans: np.ndarray, run: tuple[int, int], out: tuple
) -> bool:
    index, table, curves, held = fitted
    width, missing = spans.shape[1], False
    for row in range(run[0], run[1]):
        ratio, one, other = rows[0, row], rows[1, row], rows[2, row]
        start = (row - run[0]) * width
        for group in range(len(held)):
            column, own = group * VECTOR, held[group]
            phi = ratio * load(spans[0], column)
            holds = (phi > load(own, LOW * VECTOR)) & (phi < load(own, HIGH * VECTOR))
            for lane in range(first_of(~holds), VECTOR):
                sought = ratio * spans[0, np.uint64(column + lane)]
                if not own[LOW * VECTOR + lane] < sought < own[HIGH * VECTOR + lane]:
                    found = row_of(index, table, curves[column + lane], sought)
                    for entry in range(COLUMNS):
                        own[np.uint64(entry * VECTOR + lane)] = table[found, entry]
                    own[HIGH * VECTOR + lane] = table[found, HIGH] if found else 0.0
                    missing |= np.isnan(table[found, FIRST_TERM])
            rigid = _net(one, load(spans[1], column), other * load(spans[2], column))
            _store_results(_results(rigid, gain_at(terms_held(own), phi)), start + column, out)
        for column in range(len(held) * VECTOR, width):
            sought = ratio * spans[0, column]
            gain = gain_at(terms_of(table, row_of(index, table, curves[column], sought)), sought)
            results = _results(_net(one, spans[1, column], other * spans[2, column]), gain)
            _store_one(results, np.uint64(start + column), out)
            missing |= gain != gain
    return missing


@kernel(allocates=False)
def fill_from_sheets(
    index: np.ndarray,
    table: np.ndarray,
    rows: np.ndarray,
    spans: np.ndarray,
    run: tuple[int, int],
    out: tuple,
) -> bool:
    """At any spans, from a table of sheets. The last one mostly serves the next vector too.

    Here the product of the third lines is the mix, and that of the second scales a sheet's peak.
    """
    width, missing, lanes = spans.shape[1], False, load(_LANES, 0)
    for row in range(run[0], run[1]):
        ratio, size, share = rows[0, row], rows[1, row], rows[2, row]
        start, found = (row - run[0]) * width, np.uint64(0)  # no case lies on row 0
        for column in range(0, width - VECTOR + 1, VECTOR):
            phi, mix = ratio * load(spans[0], column), share * load(spans[2], column)
            rigid, gain = values_on(table[found], phi, mix)
            left = ~lies_on(table[found], phi, mix)
            while first_of(left) < VECTOR:
                at = np.uint64(column + first_of(left))
                found = sheet_of(index, table, ratio * spans[0, at], share * spans[2, at])
                holds = lies_on(table[found], phi, mix) | (lanes == first_of(left))
                own = values_on(table[found], phi, mix)
                rigid, gain = where(holds, own[0], rigid), where(holds, own[1], gain)
                left, missing = left & ~holds, missing or np.isnan(table[found, FIRST_TERM])
            _store_results(
                _results(size * load(spans[1], column) * rigid, gain), start + column, out
            )
        for column in range(width - width % VECTOR, width):
            sought, mixed = ratio * spans[0, column], share * spans[2, column]
            peak, added = values_on(table[sheet_of(index, table, sought, mixed)], sought, mixed)
            _store_one(
                _results(size * spans[1, column] * peak, added), np.uint64(start + column), out
            )
            missing |= added != added
    return missing
