"""Fitting a patch of a surface: a polynomial in phi whose terms are polynomials in the mix.

The solver is asked at Chebyshev points in both. Those across a band of the mix are its anchors. A
patch must pass the tests of a curve's cell in both directions.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sweep.mechanics.cases import Integers
from sweep.mechanics.members import Floats
from sweep.mechanics.models.model import WIDEST_MARGIN
from sweep.mechanics.shortcuts.interpolation import curve_fitting as fitting
from sweep.mechanics.shortcuts.interpolation.curve_fitting import Flags
from sweep.mechanics.shortcuts.interpolation.sampling import Sampler
from sweep_kernels.interpolation import cells
from sweep_kernels.interpolation.cells import POINTS
from sweep_kernels.interpolation.surface_terms import fill_patch_terms

_ENDS_AND_MIDDLE = [0, POINTS // 2, POINTS - 1]


class Patches(NamedTuple):
    """Rows for a surface's table. The first term is NaN in those that do not fit."""

    rows: Floats
    errors: Floats  # by patch, along phi and along the mix; zero if it is smooth
    ratios: Floats  # by point of phi, anchor and patch


def anchors_of(sampler: Sampler, ends: Floats) -> Sampler:
    """A sampler at the points of each band in turn. `ends` has a row for each band."""
    return replace(sampler, mixes=fitting.points_in(*ends.T).T.ravel())


def unfitted(boxes: Floats) -> Floats:
    """Rows that tell nothing. A box is where phi begins and ends, and then the mix."""
    rows = np.full((len(boxes), cells.SURFACE_COLUMNS), np.nan)
    rows[:, [cells.LOW, cells.HIGH, cells.LEFT, cells.RIGHT]] = boxes
    rows[:, [cells.FLOOR, cells.CEILING]] = -np.inf, np.inf
    rows[:, [cells.TO_PARTS, cells.DIRECT, cells.SHORT]] = 0
    return rows


def fit_patches(anchors: Sampler, bands: Integers, boxes: Floats) -> Patches:
    """A patch in each box, whose mixes are one of the anchors' `bands`.

    All are direct but those that begin at zero, where a shear ratio must keep its digits.
    """
    places, points = bands * POINTS + np.arange(POINTS)[:, None], fitting.points_in(*boxes.T[:2])
    phi = np.broadcast_to(points[:, None], (POINTS, *points.shape))
    rows, errors = unfitted(boxes), np.zeros((len(boxes), 2))
    rows[:, cells.DIRECT] = boxes[:, 0] > 0
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        ratios = anchors.shear_ratios(places, phi)
        fill_patch_terms(ratios.transpose(2, 0, 1).copy(), points.T.copy(), rows, errors)
        smooth = np.flatnonzero(~np.isnan(rows[:, cells.FIRST_TERM]))
        highest = _stays_highest(anchors, places[:, smooth], phi[..., smooth])
    rows[smooth[~highest], cells.FIRST_TERM] = np.nan
    return Patches(rows, errors, ratios)


def _stays_highest(anchors: Sampler, places: Integers, phi: Floats) -> Flags:
    def margins_at(points: list[int], patches: Flags) -> Floats:
        grid = phi[np.ix_(points, points)][..., patches]
        return anchors.margins(places[points][:, patches], grid)

    along, across = fitting.width_of(phi[:, 0]), fitting.width_of(anchors.mixes[places])
    widths = np.maximum(along, across)
    highest = fitting.is_clear(WIDEST_MARGIN, widths)
    least = margins_at(_ENDS_AND_MIDDLE, highest).min(axis=(0, 1))
    highest[highest] = fitting.is_clear(least, widths[highest])
    margins = margins_at(fitting.EVEN_POINTS, ~highest)
    steady = fitting.is_steady(margins, along[~highest])
    steady &= fitting.is_steady(margins.swapaxes(0, 1), across[~highest])
    highest[~highest] = steady.all(axis=0)
    return highest


def fit_rigid(anchors: Sampler) -> tuple[Floats, Flags, Flags]:
    """The peak without shear over each band: a line for each term, and two verdicts.

    The first is whether it is smooth, and the second whether no other peak can overtake it.
    """
    peaks = anchors.rigid.reshape(-1, POINTS).T
    places = np.arange(peaks.size).reshape(-1, POINTS).T[fitting.EVEN_POINTS]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        terms = fitting.terms_through(peaks)
        smooth = np.abs(terms[cells.TERMS :]).sum(axis=0) < cells.TOLERANCE * peaks.min(axis=0)
        margins = anchors.margins(places, np.zeros(places.shape))
        highest = fitting.is_steady(margins, fitting.width_of(anchors.mixes[places]))
    return terms[: cells.TERMS], smooth, highest
