"""Fitting a sheet: a cell's polynomial in phi, whose terms are polynomials in the mix of the loads.

It is fitted at a few anchors across a band of the mix, and must pass a cell's tests in both
directions.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.tables import Integers
from sweep.mechanics.shortcuts.interpolation import fitting
from sweep.mechanics.shortcuts.interpolation.fitting import Flags
from sweep.mechanics.shortcuts.interpolation.sampling import Sampler
from sweep_kernels.force_method.rivals import WIDEST_LEAD
from sweep_kernels.interpolation import cells
from sweep_kernels.interpolation.cells import POINTS
from sweep_kernels.interpolation.sheet_terms import fill_sheet_terms

_ENDS_AND_MIDDLE = [0, POINTS // 2, POINTS - 1]


class SheetFits(NamedTuple):
    """Rows for a table of sheets. The first term is NaN in those that do not fit."""

    rows: Floats
    rough: Floats  # by sheet, along phi and along the mix; zero if it is smooth
    gains: Floats  # by point of phi, anchor and sheet


def anchors_of(sampler: Sampler, ends: Floats) -> Sampler:
    """A sampler at the points of each band in turn. `ends` has a row for each band."""
    return replace(sampler, mixes=fitting.points_in(*ends.T).T.ravel())


def unfitted(boxes: Floats) -> Floats:
    """Rows that tell nothing. A box is where phi begins and ends, and then the mix."""
    rows = np.full((len(boxes), cells.SHEET_COLUMNS), np.nan)
    rows[:, [cells.LOW, cells.HIGH, cells.LEFT, cells.RIGHT]] = boxes
    rows[:, cells.FLOOR :] = -np.inf, np.inf, 0, 0, 0
    return rows


def fit_sheets(anchors: Sampler, bands: Integers, boxes: Floats, direct: bool) -> SheetFits:
    """A sheet in each box, whose mixes are one of the anchors' `bands`.

    With `direct`, all are so but those that begin at zero, where a gain must keep its digits.
    """
    curves, points = bands * POINTS + np.arange(POINTS)[:, None], fitting.points_in(*boxes.T[:2])
    phi = np.broadcast_to(points[:, None], (POINTS, *points.shape))
    rows, rough = unfitted(boxes), np.zeros((len(boxes), 2))
    rows[:, cells.DIRECT] = direct & (boxes[:, 0] > 0)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        gains = anchors.gains(curves, phi)
        fill_sheet_terms(gains.transpose(2, 0, 1).copy(), points.T.copy(), rows, rough)
        smooth = np.flatnonzero(~np.isnan(rows[:, cells.FIRST_TERM]))
        ahead = _stays_ahead(anchors, curves[:, smooth], phi[..., smooth])
    rows[smooth[~ahead], cells.FIRST_TERM] = np.nan
    return SheetFits(rows, rough, gains)


def _stays_ahead(anchors: Sampler, curves: Integers, phi: Floats) -> Flags:
    def leads_at(points: list[int], sheets: Flags) -> Floats:
        grid = phi[np.ix_(points, points)][..., sheets]
        return anchors.leads(curves[points][:, sheets], grid)

    along, across = fitting.width_of(phi[:, 0]), fitting.width_of(anchors.mixes[curves])
    widths = np.maximum(along, across)
    ahead = fitting.is_clear(WIDEST_LEAD, widths)
    least = leads_at(_ENDS_AND_MIDDLE, ahead).min(axis=(0, 1))
    ahead[ahead] = fitting.is_clear(least, widths[ahead])
    leads = leads_at(fitting.EVEN_POINTS, ~ahead)
    steady = fitting.is_steady(leads, along[~ahead])
    steady &= fitting.is_steady(leads.swapaxes(0, 1), across[~ahead])
    ahead[~ahead] = steady.all(axis=0)
    return ahead


def fit_rigid(anchors: Sampler) -> tuple[Floats, Flags, Flags]:
    """The peak without shear over each band: a line for each term, and two verdicts.

    The first is whether it is smooth, and the second whether no other peak can overtake it.
    """
    peaks = anchors.rigid.reshape(-1, POINTS).T
    curves = np.arange(peaks.size).reshape(-1, POINTS).T[fitting.EVEN_POINTS]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        terms = fitting.terms_through(peaks)
        smooth = np.abs(terms[cells.TERMS :]).sum(axis=0) < cells.TOLERANCE * peaks.min(axis=0)
        leads = anchors.leads(curves, np.zeros(curves.shape))
        ahead = fitting.is_steady(leads, fitting.width_of(anchors.mixes[curves]))
    return terms[: cells.TERMS], smooth, ahead
