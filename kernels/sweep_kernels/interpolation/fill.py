"""Filling one beam's results from a curve: members by spans, flat, with the span fastest.

Only the members of `run` are filled. `out` is the peak, the same without shear, what shear adds,
and its share; the last three may be empty. The peak is NaN where no polynomial fits, and each
kernel tells whether that happened. A factor that is NaN, because it is unknown, gives NaN too.

Where a case lies in a block does not change its bits, nor which kernel takes it from one table.
"""

import numpy as np

from sweep_kernels.interpolation.cells import (
    CANCELLED,
    CURVE_COLUMNS,
    FIRST_TERM,
    HIGH,
    LOW,
    Factors,
)
from sweep_kernels.interpolation.curves import (
    row_below,
    row_of,
    shear_ratio_at,
    spread_terms,
    terms_held,
    terms_of,
)
from sweep_kernels.jit import inner, kernel
from sweep_kernels.vectors import VECTOR, first_of, fma, load, store, where


@inner(inline=True)
def results_of(rigid: float, shear_ratio: float) -> tuple[float, float, float, float]:
    """The four results, of one case or of a vector."""
    added = rigid * shear_ratio
    return rigid + added, rigid, added, where(rigid == 0, 0.0, added / (rigid + added))


@inner(inline=True)
def _net_peak(by_member: float, by_span: float, of_total: float) -> float:
    """The peak without shear under two loads that may oppose each other."""
    size = abs(fma(by_member, by_span, of_total))
    return where(size <= CANCELLED * abs(of_total), 0.0, size)


@inner(inline=True)
def store_results(results: tuple, start: int, out: tuple) -> None:
    """Those of a vector of cases."""
    store(out[0], start, results[0])
    if len(out[1]):
        store(out[1], start, results[1])
        store(out[2], start, results[2])
        store(out[3], start, results[3])


@inner(inline=True)
def store_one(results: tuple, case: np.uint64, out: tuple) -> None:
    """Those of one case."""
    out[0][case] = results[0]
    if len(out[1]):
        _, out[1][case], out[2][case], out[3][case] = results


@kernel(allocates=False)
def fill_rising_spans(
    index: np.ndarray,
    table: np.ndarray,
    members: Factors,
    spans: Factors,
    run: tuple[int, int],
    out: tuple,
) -> bool:
    """From a curve, at spans that rise and fill a vector. Runs of them share a polynomial."""
    width, missing, row = len(spans.phi), False, np.uint64(0)
    for member in range(run[0], run[1]):
        own_phi, peak, total = members.phi[member], members.peak[member], members.total_peak[member]
        start, terms = (member - run[0]) * width, spread_terms(terms_of(table, np.uint64(0)))
        low = sought = np.inf  # `terms` hold above `low`, and at the phi that they were sought for
        for column in range(0, width, VECTOR):
            if column + VECTOR > width:  # the last vector overlaps the one before
                column, low, sought = width - VECTOR, np.inf, np.inf
            phi = own_phi * load(spans.phi, column)
            ratio, beyond = shear_ratio_at(terms, phi), (phi <= low) & (phi < sought)
            while first_of(beyond) < VECTOR:
                sought = own_phi * spans.phi[np.uint64(column + first_of(beyond))]
                row = row_below(index, table, row, sought)
                terms, low = spread_terms(terms_of(table, row)), table[row, LOW] if row else np.inf
                ratio = where(beyond, shear_ratio_at(terms, phi), ratio)
                beyond = (phi <= low) & (phi < sought)
                missing = missing or np.isnan(table[row, FIRST_TERM])
            rigid = fma(peak, load(spans.peak, column), total * load(spans.total_peak, column))
            store_results(results_of(rigid, ratio), start + column, out)
    return missing


@kernel
def fill_any_spans(
    index: np.ndarray,
    table: np.ndarray,
    members: Factors,
    spans: Factors,
    run: tuple[int, int],
    out: tuple,
) -> bool:
    """From a curve, at any spans. Only here may a member's factors be negative.

    Each span holds on to its last row of the table, which mostly serves the next member too. Those
    of a vector of spans lie side by side.
    """
    held = np.zeros((len(spans.phi) // VECTOR, CURVE_COLUMNS * VECTOR))
    return _fill_holding((index, table, held), members, spans, run, out)


@inner(allocates=False)
def _fill_holding(
    curve: tuple, members: Factors, spans: Factors, run: tuple[int, int], out: tuple
) -> bool:
    (index, table, held), width, missing = curve, len(spans.phi), False
    for member in range(run[0], run[1]):
        own_phi, peak, total = members.phi[member], members.peak[member], members.total_peak[member]
        start = (member - run[0]) * width
        for group in range(len(held)):
            column, own = group * VECTOR, held[group]
            phi = own_phi * load(spans.phi, column)
            holds = (phi > load(own, LOW * VECTOR)) & (phi < load(own, HIGH * VECTOR))
            for lane in range(first_of(~holds), VECTOR):
                sought = own_phi * spans.phi[np.uint64(column + lane)]
                if not own[LOW * VECTOR + lane] < sought < own[HIGH * VECTOR + lane]:
                    row = row_of(index, table, sought)
                    for entry in range(CURVE_COLUMNS):
                        own[np.uint64(entry * VECTOR + lane)] = table[row, entry]
                    own[HIGH * VECTOR + lane] = table[row, HIGH] if row else 0.0
                    missing |= np.isnan(table[row, FIRST_TERM])
            rigid = _net_peak(
                peak, load(spans.peak, column), total * load(spans.total_peak, column)
            )
            ratios = shear_ratio_at(terms_held(own), phi)
            store_results(results_of(rigid, ratios), start + column, out)
        for column in range(len(held) * VECTOR, width):
            sought = own_phi * spans.phi[column]
            ratio = shear_ratio_at(terms_of(table, row_of(index, table, sought)), sought)
            net = _net_peak(peak, spans.peak[column], total * spans.total_peak[column])
            store_one(results_of(net, ratio), np.uint64(start + column), out)
            missing |= ratio != ratio
    return missing
