"""Filling one beam's results from its curves: rows by spans, flat, with the span fastest.

Both `rows` and `spans` have three lines. The product of their first is phi, and the peak without
shear is the product of their second plus that of their third. Only the rows of `run` are filled.

`out` is the peak, the same without shear, what shear adds, and its share; the last three may be
empty. The peak is NaN where no polynomial fits, and each kernel tells whether that happened.
Both kernels give a case the same bits.
"""

import numpy as np

from sweep_kernels.curves.cells import LOW
from sweep_kernels.curves.polynomials import gain_at, row_of, terms_of
from sweep_kernels.fused import fma
from sweep_kernels.jit import inlined, kernel

STRIDE = 16  # of the search for the end of a run


@inlined
def _results(rigid: float, gain: float) -> tuple[float, float, float, float]:
    added = rigid * gain
    return rigid + added, rigid, added, added / (rigid + added) if rigid > 0 else 0.0


@kernel
def fill_in_runs(
    index: np.ndarray,
    table: np.ndarray,
    rows: np.ndarray,
    spans: np.ndarray,
    run: tuple[int, int],
    out: tuple,
) -> bool:
    """On one curve, at spans that rise. Runs of them share a polynomial, and go as vectors."""
    (total, bending, shear, fraction), width, missing = out, spans.shape[1], False
    for row in range(run[0], run[1]):
        ratio, one, other, start = rows[0, row], rows[1, row], rows[2, row], 0
        while start < width:
            found = row_of(index, table, 0, ratio * spans[0, start])
            terms, stop = terms_of(table, found), start + 1
            low = table[found, LOW] if table[found, LOW] else -1.0
            while stop + STRIDE <= width and ratio * spans[0, stop + STRIDE - 1] > low:
                stop += STRIDE
            while stop < width and ratio * spans[0, stop] > low:
                stop += 1
            for column in range(start, stop):
                at = np.uint64(column)
                rigid = fma(one, spans[1, at], other * spans[2, at])
                gain = gain_at(terms, ratio * spans[0, at])
                case, results = np.uint64((row - run[0]) * width + column), _results(rigid, gain)
                total[case] = results[0]
                if len(bending):
                    _, bending[case], shear[case], fraction[case] = results
            start, missing = stop, missing or terms[1] != terms[1]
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
