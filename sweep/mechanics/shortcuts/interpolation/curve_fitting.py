"""Fitting polynomials to the solver, cell by cell, and telling where they cannot be trusted.

The solver is asked at Chebyshev points, both ends included. A cell fails if the two terms beyond
its polynomial matter, as they do at a kink, where the peak jumps. It also fails if another peak
comes so close to the highest that it might overtake it between two of the points.

A cell's row depends on nothing but that cell, so the order in which cells are fitted is free.
"""

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from sweep.mechanics.cases import Integers
from sweep.mechanics.members import Floats
from sweep.mechanics.shortcuts.interpolation.sampling import Sampler
from sweep_kernels.interpolation import cells
from sweep_kernels.interpolation.cells import NOISE, POINTS, TOLERANCE
from sweep_kernels.interpolation.surface_terms import TO_POWERS, TO_SERIES

Flags = NDArray[np.bool_]

FIRST_POINT = 1 / 64  # of a cell that begins at zero, where the shear ratio says nothing of s
PIECES = 16  # into which a cell that fails is split
MOST_KINKS = 4  # if more pieces than these fail, splitting them again would not help

_NODES = (1 + chebyshev.chebpts2(POINTS)) / 2
# The points crowd at the ends, which is of no use for margins. These are about evenly spaced.
EVEN_POINTS = [0, *range(3, POINTS - 3), POINTS - 1]
_WIDEST_GAP = float(np.diff(_NODES[EVEN_POINTS]).max())


# From values at the points to the polynomial's terms, then the two Chebyshev terms beyond.
_WEIGHTS = (TO_SERIES[..., None] * TO_POWERS).sum(axis=1)
_WEIGHTS[:, cells.TERMS :] = TO_SERIES[:, cells.TERMS :]


def fit_cells(sampler: Sampler, low: Floats, high: Floats, splits: int) -> tuple[Floats, Integers]:
    """Rows for the cells from `low` to `high`, in order, and the cell that each belongs to.

    Those that fail are split, up to so many times.
    """
    owners, found = np.arange(len(low)), []
    for level in range(splits + 1):
        rows = _fit(sampler, low, high)
        again = np.isnan(rows[:, cells.FIRST_TERM]) & (level < splits)
        if level:
            again &= np.repeat(again.reshape(-1, PIECES).sum(axis=1) <= MOST_KINKS, PIECES)
        found.append((rows[~again], owners[~again]))
        if not again.any():
            break
        edges = low[again, None] + (high - low)[again, None] * (np.arange(PIECES + 1) / PIECES)
        low, high = edges[:, :-1].ravel(), edges[:, 1:].ravel()
        owners = owners[again].repeat(PIECES)
    rows, owners = (np.concatenate(parts) for parts in zip(*found, strict=True))
    order = np.lexsort((rows[:, cells.LOW], owners))
    return rows[order], owners[order]


def points_in(low: Floats, high: Floats) -> Floats:
    """The values at which cells are sampled, a line for each point."""
    first = np.where(low > 0, low, FIRST_POINT * high)
    return first + (high - first) * _NODES[:, None]


def _fit(sampler: Sampler, low: Floats, high: Floats) -> Floats:
    phi, rows = points_in(low, high), np.empty((len(low), cells.CURVE_COLUMNS))
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        ratios = sampler.shear_ratios(0, phi)
        terms = terms_through(ratios / phi)
        fits = _is_smooth(terms * high, ratios)
        fits[fits] = _stays_highest(sampler, phi[:, fits])
        for power in range(1, cells.TERMS):
            terms[power : cells.TERMS] *= 2 / (high - phi[0])
    rows[:, cells.LOW], rows[:, cells.HIGH], rows[:, cells.CENTRE] = low, high, (phi[0] + high) / 2
    rows[:, cells.FLOOR], rows[:, cells.CEILING] = limits_of(ratios)
    rows[:, cells.FIRST_TERM :] = np.where(fits, terms[: cells.TERMS], np.nan).T
    return rows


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


def _is_smooth(terms: Floats, ratios: Floats) -> Flags:
    """Whether the terms beyond each polynomial are too small to matter to its shear ratios."""
    allowed = NOISE * (1 + ratios) + TOLERANCE * np.minimum(np.abs(ratios), 1 + ratios)
    return np.abs(terms[cells.TERMS :]).sum(axis=0) <= allowed.min(axis=0)


def width_of(points: Floats) -> Floats:
    """About how far the logarithm goes from the first line of points to the last.

    A stretch of more than an octave begins at zero, where little bends. It counts as a quarter.
    """
    growth = points[-1] / points[0] - 1
    return np.where(growth > 1, 0.25, np.minimum(growth, 0.7))


def is_clear(margins: Floats | float, widths: Floats) -> Flags:
    """Whether a margin in the middle of a stretch is too large to dip to zero within it.

    Peaks bend gently against ln(phi) and ln(span), so a margin is small if it is under the square
    of a distance in those.
    """
    return margins > widths**2 / 2


def is_steady(margins: Floats, widths: Floats) -> Flags:
    """The same from lines at EVEN_POINTS: one that dips between two is small and falling there."""
    margins = np.minimum(margins, (_WIDEST_GAP * widths) ** 2)
    return 3 * margins.min(axis=0) >= margins.max(axis=0)


def _stays_highest(sampler: Sampler, phi: Floats) -> Flags:
    widths = width_of(phi)
    highest = is_clear(sampler.margins(0, phi[POINTS // 2]), widths)
    margins = sampler.margins(0, phi[EVEN_POINTS][:, ~highest])
    highest[~highest] = is_steady(margins, widths[~highest])
    return highest


def limits_of(ratios: Floats) -> tuple[Floats, Floats]:
    """A peak is continuous, so between points it strays by less than twice its largest step."""
    with np.errstate(invalid="ignore"):
        slack = 2 * np.abs(np.diff(ratios, axis=0)).max(axis=0)
        least, most = ratios.min(axis=0) - slack, ratios.max(axis=0) + slack
    known = np.isfinite(slack)
    return np.where(known, least, -np.inf), np.where(known, most, np.inf)
