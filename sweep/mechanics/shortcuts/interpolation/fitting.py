"""Fitting polynomials to the solver, cell by cell, and telling where they cannot be trusted.

The solver is asked at Chebyshev points, both ends included. A cell fails if the two terms beyond
its polynomial matter, as they do at a kink, where the peak jumps. It also fails if another peak
comes so close to the highest that it might overtake it between two of the points.

A cell's row depends on nothing but that cell, so the order in which cells are fitted is free.
"""

from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.tables import Integers
from sweep.mechanics.shortcuts.interpolation.sampling import Sampler
from sweep_kernels.interpolation import cells
from sweep_kernels.interpolation.cells import NOISE, POINTS, TOLERANCE
from sweep_kernels.interpolation.sheet_terms import TO_POWERS, TO_SERIES

Flags = NDArray[np.bool_]
Cuts = tuple[int, ...]

FIRST_POINT = 1 / 64  # of a cell that begins at zero, where the gain says nothing of s
SAMPLED_AT_ONCE = 2**13  # cells or pieces, whose samples take some 20 MB
MOST_KINKS = 4  # if more pieces than these fail, cutting them again would not help

_NODES = (1 + chebyshev.chebpts2(POINTS)) / 2
# The points crowd at the ends, which leads gain nothing from. These are about evenly spaced.
EVEN_POINTS = [0, *range(3, POINTS - 3), POINTS - 1]
_WIDEST_GAP = float(np.diff(_NODES[EVEN_POINTS]).max())


# From values at the points to the polynomial's terms, then the two Chebyshev terms beyond.
_WEIGHTS = (TO_SERIES[..., None] * TO_POWERS).sum(axis=1)
_WEIGHTS[:, cells.TERMS :] = TO_SERIES[:, cells.TERMS :]


def fit_cells(
    solver: Sampler, curves: Integers, low: Floats, high: Floats, cuts: Cuts
) -> tuple[Floats, Integers]:
    """Rows for the cells from `low` to `high`, in order, and the cell that each belongs to.

    Those that fail are cut finer, into so many pieces as each of `cuts` in turn.
    """
    owners, found = np.arange(len(curves)), []
    for before, pieces in pairwise((1, *cuts, 1)):
        runs = (slice(at, at + SAMPLED_AT_ONCE) for at in range(0, len(low), SAMPLED_AT_ONCE))
        rows = np.vstack([_fit(solver, curves[owners[run]], low[run], high[run]) for run in runs])
        again = np.isnan(rows[:, cells.FIRST_TERM]) & (pieces > 1)
        if before > 1:
            again &= np.repeat(again.reshape(-1, before).sum(axis=1) <= MOST_KINKS, before)
        found.append((rows[~again], owners[~again]))
        if not again.any():
            break
        edges = low[again, None] + (high - low)[again, None] * (np.arange(pieces + 1) / pieces)
        low, high, owners = (
            edges[:, :-1].ravel(),
            edges[:, 1:].ravel(),
            owners[again].repeat(pieces),
        )
    if len(found) == 1:
        return found[0]
    rows, owners = (np.concatenate(parts) for parts in zip(*found, strict=True))
    order = np.lexsort((rows[:, cells.LOW], owners))
    return rows[order], owners[order]


def points_in(low: Floats, high: Floats) -> Floats:
    """The values at which cells are sampled, a line for each point."""
    first = np.where(low > 0, low, FIRST_POINT * high)
    return first + (high - first) * _NODES[:, None]


def _fit(solver: Sampler, curves: Integers, low: Floats, high: Floats) -> Floats:
    phi = points_in(low, high)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        gains = solver.gains(curves, phi)
        rows, fits = _rows_through(low, high, gains)
        fits[fits] = _stays_ahead(solver, curves[fits], phi[:, fits])
        rows[~fits, cells.FIRST_TERM] = np.nan
        rows[~fits, cells.LEAST], rows[~fits, cells.MOST] = limits_of(gains[:, ~fits])
    return rows


def _rows_through(low: Floats, high: Floats, gains: Floats) -> tuple[Floats, Flags]:
    """A row for each cell, from the gains at its points, and whether those are smooth."""
    phi = points_in(low, high)
    first, terms = phi[0], terms_through(gains / phi)
    smooth = _is_smooth(terms * high, gains)
    for power in range(1, cells.TERMS):
        terms[power : cells.TERMS] *= 2 / (high - first)
    return np.vstack([low, high, (first + high) / 2, terms[: cells.TERMS]]).T.copy(), smooth


def terms_through(values: Floats) -> Floats:
    """A polynomial on -1 to 1 through each column of values, and then the two terms beyond.

    A matrix product would round differently with the number of columns.
    """
    middle = values[POINTS // 2]
    terms = np.zeros(values.shape)
    for weights, value in zip(_WEIGHTS, values, strict=True):
        terms += weights[:, None] * (value - middle)
    terms[0] += middle
    return terms


def _is_smooth(terms: Floats, gains: Floats) -> Flags:
    """Whether the terms beyond each polynomial are too small to matter to its gains."""
    allowed = NOISE * (1 + gains) + TOLERANCE * np.minimum(np.abs(gains), 1 + gains)
    return np.abs(terms[cells.TERMS :]).sum(axis=0) <= allowed.min(axis=0)


def width_of(points: Floats) -> Floats:
    """About how far the logarithm goes from the first line of points to the last.

    A stretch of more than an octave begins at zero, where little bends. It counts as a quarter.
    """
    growth = points[-1] / points[0] - 1
    return np.where(growth > 1, 0.25, np.minimum(growth, 0.7))


def is_clear(leads: Floats | float, widths: Floats) -> Flags:
    """Whether a lead in the middle of a stretch is too large to dip to zero within it.

    Peaks bend gently against ln(phi) and ln(span), so a lead is small if it is under the square of
    a distance in those.
    """
    return leads > widths**2 / 2


def is_steady(leads: Floats, widths: Floats) -> Flags:
    """The same from lines at EVEN_POINTS: one that dips between two is small and falling there."""
    leads = np.minimum(leads, (_WIDEST_GAP * widths) ** 2)
    return 3 * leads.min(axis=0) >= leads.max(axis=0)


def _stays_ahead(solver: Sampler, curves: Integers, phi: Floats) -> Flags:
    widths = width_of(phi)
    ahead = is_clear(solver.leads(curves, phi[POINTS // 2]), widths)
    leads = solver.leads(curves[~ahead], phi[EVEN_POINTS][:, ~ahead])
    ahead[~ahead] = is_steady(leads, widths[~ahead])
    return ahead


def limits_of(gains: Floats) -> tuple[Floats, Floats]:
    """A peak is continuous, so between points it strays by less than twice its largest step."""
    with np.errstate(invalid="ignore"):
        slack = 2 * np.abs(np.diff(gains, axis=0)).max(axis=0)
        least, most = gains.min(axis=0) - slack, gains.max(axis=0) + slack
    known = np.isfinite(slack)
    return np.where(known, least, -np.inf), np.where(known, most, np.inf)
