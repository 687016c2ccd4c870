"""Fitting polynomials to the solver, cell by cell, and telling where they cannot be trusted.

The solver is asked at Chebyshev points, both ends included. A cell fails if the two terms beyond
its polynomial matter, as they do at a kink, where the peak jumps. It also fails if another peak
comes so close to the highest that it might overtake it between two of the points.

A cell's row depends on nothing but that cell, so the order in which cells are fitted is free.
"""

from typing import Protocol

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from sweep.mechanics.members import Floats
from sweep_kernels.curves import cells

Integers = NDArray[np.int64]

POINTS = cells.TERMS + 2
# The terms that are left out may reach this share of the peak, plus that of the gain.
NOISE, TOLERANCE = 1e-13, 2e-12
FIRST_POINT = 1 / 64  # of a cell that begins at zero, where the gain says nothing of s
PIECES = 16  # into which a cell that fails is cut
MOST_KINKS = 4  # if more pieces than these fail, cutting them again would not help

_NODES = (1 + chebyshev.chebpts2(POINTS)) / 2
_WIDEST_GAP = float(np.diff(_NODES).max())


class Sampler(Protocol):
    """The solver's results on numbered curves, at lines of `phi` with a value for each."""

    def gains(self, curves: Integers, phi: Floats) -> Floats:
        """The peak over that without shear, less 1."""

    def leads(self, curves: Integers, phi: Floats) -> Floats:
        """The share by which the peak is above the next highest."""


def _weights() -> Floats:
    """From values at the points to the polynomial's terms, then the two Chebyshev terms beyond."""
    angles = np.pi * np.arange(POINTS)[::-1] / (POINTS - 1)
    series = np.cos(np.outer(angles, np.arange(POINTS))) * 2 / (POINTS - 1)
    series[[0, -1]] /= 2
    series[:, [0, -1]] /= 2
    for point in series:
        terms = chebyshev.cheb2poly(point[: cells.TERMS])
        point[: cells.TERMS] = np.pad(terms, (0, cells.TERMS - len(terms)))
    return series


_WEIGHTS = _weights()


def fit_cells(
    solver: Sampler, curves: Integers, low: Floats, high: Floats, levels: int
) -> tuple[Floats, Integers]:
    """Rows for the cells from `low` to `high`, in order, and the cell that each belongs to.

    Those that fail are cut finer, up to `levels` times.
    """
    owners, found = np.arange(len(curves)), []
    for level in range(levels + 1):
        rows = _fit(solver, curves[owners], low, high)
        again = np.isnan(rows[:, cells.FIRST_TERM]) & (level < levels)
        if level:
            again &= np.repeat(again.reshape(-1, PIECES).sum(axis=1) <= MOST_KINKS, PIECES)
        found.append((rows[~again], owners[~again]))
        if not again.any():
            break
        edges = low[again, None] + (high - low)[again, None] * (np.arange(PIECES + 1) / PIECES)
        low, high, owners = (
            edges[:, :-1].ravel(),
            edges[:, 1:].ravel(),
            owners[again].repeat(PIECES),
        )
    if len(found) == 1:
        return found[0]
    rows, owners = (np.concatenate(parts) for parts in zip(*found, strict=True))
    order = np.lexsort((rows[:, cells.LOW], owners))
    return rows[order], owners[order]


def _fit(solver: Sampler, curves: Integers, low: Floats, high: Floats) -> Floats:
    first = np.where(low > 0, low, FIRST_POINT * high)
    phi = first + (high - first) * _NODES[:, None]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        gains = solver.gains(curves, phi)
        terms = _terms(gains / phi)
        allowed = NOISE * (1 + gains) + TOLERANCE * np.minimum(np.abs(gains), 1 + gains)
        fits = np.abs(terms[cells.TERMS :]).sum(axis=0) * high <= allowed.min(axis=0)
        fits[fits] = _stays_ahead(solver, curves[fits], phi[:, fits])
        for power in range(1, cells.TERMS):
            terms[power : cells.TERMS] *= 2 / (high - first)
        rows = np.vstack([low, high, (first + high) / 2, terms[: cells.TERMS]]).T.copy()
        rows[~fits, cells.FIRST_TERM] = np.nan
        rows[~fits, cells.LEAST], rows[~fits, cells.MOST] = _limits(gains[:, ~fits])
    return rows


def _terms(values: Floats) -> Floats:
    """A matrix product would round differently with the number of cells."""
    middle = values[POINTS // 2]
    terms = np.zeros(values.shape)
    for weights, value in zip(_WEIGHTS, values, strict=True):
        terms += weights[:, None] * (value - middle)
    terms[0] += middle
    return terms


def _stays_ahead(solver: Sampler, curves: Integers, phi: Floats) -> NDArray[np.bool_]:
    """A lead that dips to zero between two points is small and falling at one of them.

    Peaks bend gently against ln(phi), so a lead is small if it is under the square of a distance
    in that. One point in the middle clears most cells.
    """
    widths = np.minimum(phi[-1] / phi[0] - 1, 0.25)
    ahead = solver.leads(curves, phi[POINTS // 2]) > widths**2 / 2
    leads = solver.leads(curves[~ahead], phi[:, ~ahead])
    leads = np.minimum(leads, (_WIDEST_GAP * widths[~ahead]) ** 2)
    ahead[~ahead] = 3 * leads.min(axis=0) >= leads.max(axis=0)
    return ahead


def _limits(gains: Floats) -> tuple[Floats, Floats]:
    """A peak is continuous, so between points it strays by less than twice its largest step."""
    slack = 2 * np.abs(np.diff(gains, axis=0)).max(axis=0)
    least, most = gains.min(axis=0) - slack, gains.max(axis=0) + slack
    known = np.isfinite(slack)
    return np.where(known, least, -np.inf), np.where(known, most, np.inf)
