"""Beams whose peak cannot move, so that a case costs a few multiplications and one division."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from sweep.mechanics.cases import DEFLECTIONS, NOTHING, Cases, Filler
from sweep.mechanics.members import GRAVITY, Floats, crept
from sweep.mechanics.models.model import BeamModel, ClosedForms
from sweep.mechanics.shortcuts.like_beams import like_beams
from sweep.study.beams import Beams
from sweep_kernels import items as it
from sweep_kernels.force_method.closed import fill_closed_forms, span_terms

KEPT_BEAMS = 2**12
_APPLIED = (it.POINT, it.MOMENT, it.DISTRIBUTED, it.TOTAL)
_kept: dict[tuple[type, bytes], ClosedForms] = {}


def closed_forms(model: BeamModel, beams: Beams, chosen: slice) -> ClosedForms:
    """Those of the `chosen` beams, which must not be changed."""
    if chosen.stop - chosen.start != 1:
        return _found(model, beams, chosen)
    key = type(model), beams.items_of(chosen.start).tobytes()
    if (forms := _kept.get(key)) is None:
        if len(_kept) >= KEPT_BEAMS:
            _kept.clear()
        forms = _kept[key] = _found(model, beams, chosen)
    return forms


def _found(model: BeamModel, beams: Beams, chosen: slice) -> ClosedForms:
    units, kinds, sizes = like_beams(beams, chosen)
    forms = forms_at(model.closed_forms(units), kinds)
    return forms._replace(terms=forms.terms * sizes[:, None, None])


def forms_at(forms: ClosedForms, picks: Any) -> ClosedForms:
    """Those of some of the beams."""
    return ClosedForms(*(values[picks] for values in forms))


def closed_filler(forms: ClosedForms, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
    """For beams that all have a closed form, with each member at every span."""
    shape, spans = next(iter(peaks.values())).shape, np.array(cases.spans, np.float64)
    shares = not peaks.keys().isdisjoint(DEFLECTIONS[1:])
    found = [peaks[n] if n in peaks else np.empty(shape) for n in DEFLECTIONS[: 4 if shares else 1]]
    out = (*(values.reshape(-1) for values in found), NOTHING, NOTHING, NOTHING)[:4]
    members = cases.members.rows, cases.members.levels

    def fill(low: int, high: int) -> None:
        fill_closed_forms(tuple(forms), members, spans, (low, high), out)
        total = found[0][:, : high - low]
        if "position" in peaks:
            place = forms.position[:, None, None] * spans
            np.add(0 * total, place, out=peaks["position"][:, : high - low])  # NaN stays so
        if "deflection_over_bay" in peaks:
            bay = forms.bay[:, None, None] * spans
            np.divide(total, bay, out=peaks["deflection_over_bay"][:, : high - low])

    return fill


def serves_pairs(forms: ClosedForms, beam: Floats, scaled: Sequence[int]) -> bool:
    """Whether one beam keeps its form, however the `scaled` cases are multiplied.

    Loads of opposite signs need not peak together, so one factor must multiply them all.
    """
    if math.isnan(forms.position[0]) or len(scaled) > 1:
        return False
    parts = beam[:, [it.KIND, it.CASE]].tolist()
    cases = {case for kind, case in parts if kind in _APPLIED}
    return not scaled or (cases == {*scaled} and not forms.terms[0, :, -1].any())


def paired_filler(forms: ClosedForms, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
    """The deflections of member i at span i, on one beam of which `serves_pairs` holds."""
    own, terms, level = cases.members.properties, forms.terms[0], forms.level[0]
    spans = cases.spans
    out = [peaks[n].reshape(-1) if n in peaks else np.empty(len(spans)) for n in DEFLECTIONS]
    (total, bending, shear, fraction), factors = out, cases.members.load_factors()

    def fill(low: int, high: int) -> None:
        square = spans * spans
        for part, (a, b, c, d), name in zip((bending, shear), terms, ("EI", "GA"), strict=True):
            per_length = c + d * GRAVITY * own["mass_per_length"].ravel() if d else c
            np.multiply(per_length, square, out=part)
            if a or b:
                part += a + b * spans
            part /= own[crept(name, level)].ravel()
            for factor in factors:
                part *= np.abs(factor.ravel())
        np.multiply(bending, square, out=bending)
        np.add(bending, shear, out=total)
        fraction[:] = 0.0
        np.divide(shear, total, out=fraction, where=total != 0)

    return fill


def is_proportional(forms: ClosedForms) -> np.ndarray:
    """Which beams' shear over bending deflection is EI / GA times a function of the span alone."""
    return ~np.isnan(forms.position) & (forms.level == 0) & ~forms.terms[:, :, -1].any(axis=1)


def shear_ratios(forms: ClosedForms, spans: Floats) -> Floats:
    """That function, by beam and span."""
    bending, shear, _, _ = span_terms(np.moveaxis(forms.terms, 0, -1)[..., None], spans)
    return np.divide(shear, bending, np.zeros_like(bending), where=bending != 0)
