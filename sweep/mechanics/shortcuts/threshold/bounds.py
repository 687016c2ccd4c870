"""Limits on the shear fraction in each block of a study, so that queries can skip most blocks."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np

from sweep.mechanics.cases import Integers
from sweep.mechanics.members import GRAVITY, Floats, Members
from sweep.mechanics.shortcuts.closed_form import shear_ratios
from sweep.mechanics.shortcuts.interpolation.creep_runs import Creep, creep_runs
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam
from sweep.mechanics.shortcuts.route import Router, Search
from sweep.mechanics.shortcuts.threshold.on_curves import curve_ranges, error_of
from sweep.mechanics.shortcuts.threshold.on_surfaces import surface_ranges
from sweep.study.study import Study

RATIOS_AT_ONCE = 2**20


@dataclass(frozen=True)
class _Rows:
    """Of each block of members: its least and greatest EI/GA and mass, and how they creep."""

    rigidity_ratios: Floats
    masses: Floats
    creeps: list[set[Creep | None]]

    @classmethod
    def of(cls, blocks: Iterable[Members], creeps: bool) -> Self:
        ends, kinds = [], []
        for members in blocks:
            own = members.properties
            ends.append(
                [(v.min(), v.max()) for v in (own["EI"] / own["GA"], own["mass_per_length"])]
            )
            kinds.append({creep for creep, _ in creep_runs(members, creeps)})
        ratios, masses = np.transpose(ends, (1, 2, 0))
        return cls(ratios, masses, kinds)


def fraction_bounds(
    router: Router, study: Study, beams: Integers, members: Iterable[Members], spans: Integers
) -> tuple[Floats, Floats]:
    """Limits below and above the shear fraction in each block; NaN where they are not known.

    The blocks are those of `members`, with the beams and the spans from each of those starts.
    """
    searches, is_single = router.searches(study.beams), len(beams) == len(study.beams)
    fitted = np.flatnonzero(np.isin(searches, (Search.CURVE, Search.SURFACE)) & is_single).tolist()
    scaled = {index: beam for index in fitted if (beam := router.scaled(study.beams, index))}
    rows = _Rows.of(members, any(beam.creeps for beam in scaled.values()))
    by_span = _closed_bounds(router, study, searches == Search.CLOSED_FORM, spans)
    by_span = np.array(
        [np.minimum.reduceat(by_span[0], beams), np.maximum.reduceat(by_span[1], beams)]
    )
    ratios = by_span[:, :, None] * rows.rigidity_ratios[:, None, :, None]
    ends = np.array([end.reduceat(study.spans, spans) for end in (np.minimum, np.maximum)])
    for index, beam in scaled.items():
        ratios[:, index] = _interpolated_bounds(router, beam, rows, ends)
    with np.errstate(divide="ignore", invalid="ignore"):
        low, high = np.where(ratios <= -1, -np.inf, ratios / (1 + ratios)).reshape(2, -1)
        rounding = 1e-6 if study.output.dtype == "float32" else 1e-13
        low, high = low - np.abs(low) * rounding, high + np.abs(high) * rounding
    unknown = np.isnan(low) | np.isnan(high)
    return np.where(unknown, np.nan, low), np.where(unknown, np.nan, high)


def _closed_bounds(router: Router, study: Study, closed: np.ndarray, starts: Integers) -> Floats:
    """Limits on the `closed` beams' shear ratio for EI/GA = 1, by beam and block of spans."""
    count, width = len(study.beams), int(np.diff(starts, append=len(study.spans))[0])
    columns = min(max(1, RATIOS_AT_ONCE // width), len(starts))
    found, step = np.empty((2, count, len(starts))), max(1, RATIOS_AT_ONCE // (columns * width))
    for column, first in product(range(0, len(starts), columns), range(0, count, step)):
        chosen = slice(first, min(first + step, count))
        spans = study.spans[column * width : (column + columns) * width]
        ratios = shear_ratios(router.closed_forms(study.beams, chosen), spans)
        cuts = np.arange(0, len(spans), width)
        ends = [end.reduceat(ratios, cuts, axis=1) for end in (np.minimum, np.maximum)]
        found[:, chosen, column : column + columns] = ends
    found[:, ~closed] = np.nan
    return found


def _interpolated_bounds(router: Router, beam: ScaledBeam, rows: _Rows, spans: Floats) -> Floats:
    """Limits on the shear ratio by block of members and block of spans, whose ends are `spans`."""
    phi = rows.rigidity_ratios[:, :, None] / spans[::-1, None] ** 2
    by_member = (
        beam.blend[0] + beam.blend[1] * GRAVITY * rows.masses if beam.blend else np.ones((2, 1))
    )
    mix = np.broadcast_to(by_member[:, :, None] * spans[:, None] ** beam.mix_power, phi.shape)
    known = np.array([not (beam.creeps and None in kinds) for kinds in rows.creeps])
    known &= ~np.isnan(phi + mix).any(axis=(0, 2))
    found = np.full(phi.shape, np.nan)
    present = {creep for kinds in rows.creeps for creep in kinds if creep is not None}
    for creep in present if beam.creeps else [()]:
        own = known & [not beam.creeps or creep in kinds for kinds in rows.creeps]
        if own.any():
            boxes = phi[:, own].reshape(2, -1), mix[:, own].reshape(2, -1)
            low, high = _ranges(router, beam, creep, *boxes).reshape(2, -1, spans.shape[1])
            found[:, own] = np.fmin(found[0, own], low), np.fmax(found[1, own], high)
    found[:, beam.nearly_cancels(rows.masses, spans)] = np.nan
    return found


def _ranges(router: Router, beam: ScaledBeam, creep: Creep, phi: Floats, mix: Floats) -> Floats:
    if beam.is_mixed:
        found = surface_ranges(router.interpolants, beam, creep, phi, mix)
    else:
        found = curve_ranges(router.interpolants.curve(beam, "deflection", creep), *phi)
    return found + [[-1], [1]] * error_of(found)
