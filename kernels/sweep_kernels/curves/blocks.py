"""Filling one beam's results from its curves: rows by spans, flat, with the span fastest.

Both `rows` and `spans` have three lines. The product of their first is phi, and the peak without
shear is the product of their second plus that of their third. Only the rows of `run` are filled.

`out` is the peak, the same without shear, what shear adds, and its share; the last three may be
empty. The peak is NaN where no polynomial fits, and each kernel tells whether that happened.
Both kernels give a case the same bits.
"""

import numpy as np

from sweep_kernels.curves.cells import FIRST_TERM, LOW
from sweep_kernels.curves.polynomials import gain_at, row_of, spread_terms, terms_of
from sweep_kernels.jit import inlined, kernel
from sweep_kernels.vectors import VECTOR, first_of, fma, load, store, where


@inlined
def _results(rigid: float, gain: float) -> tuple[float, float, float, float]:
    added = rigid * gain
    return rigid + added, rigid, added, where(rigid > 0, added / (rigid + added), 0.0)


@kernel
def fill_in_runs(
    index: np.ndarray,
    table: np.ndarray,
    rows: np.ndarray,
    spans: np.ndarray,
    run: tuple[int, int],
    out: tuple,
) -> bool:
    """On one curve, at spans that rise, and fill a vector. Runs of them share a polynomial."""
    (total, bending, shear, fraction), width, missing = out, spans.shape[1], False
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
                found = row_of(index, table, 0, sought)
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
            results = _results(rigid, gain)
            store(total, start + column, results[0])
            if len(bending):
                store(bending, start + column, results[1])
                store(shear, start + column, results[2])
                store(fraction, start + column, results[3])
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
    """At any spans, each on the curve that `curves` gives it."""
    (total, bending, shear, fraction), width, missing = out, spans.shape[1], False
    for row in range(run[0], run[1]):
        ratio, one, other = rows[0, row], rows[1, row], rows[2, row]
        for column in range(width):
            phi = ratio * spans[0, column]
            gain = gain_at(terms_of(table, row_of(index, table, curves[column], phi)), phi)
            rigid = fma(one, spans[1, column], other * spans[2, column])
            case, results = np.uint64((row - run[0]) * width + column), _results(rigid, gain)
            total[case] = results[0]
            if len(bending):
                _, bending[case], shear[case], fraction[case] = results
            missing |= gain != gain
    return missing
