"""Beams whose peak cannot move, so that a case costs a few multiplications and one division."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sweep.mechanics.cases import DEFLECTIONS, NOTHING, Cases, Filler
from sweep.mechanics.members import Floats
from sweep.mechanics.models.model import BeamModel, ClosedForms
from sweep.mechanics.shortcuts.like_beams import like_beams
from sweep.study.beams import Beams
from sweep_kernels.force_method.closed import fill_closed_forms, span_terms

KEPT_BEAMS = 2**12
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


def is_proportional(forms: ClosedForms) -> np.ndarray:
    """Which beams' shear over bending deflection is EI / GA times a function of the span alone."""
    return ~np.isnan(forms.position) & (forms.level == 0) & ~forms.terms[:, :, -1].any(axis=1)


def shear_ratios(forms: ClosedForms, spans: Floats) -> Floats:
    """That function, by beam and span."""
    bending, shear, _, _ = span_terms(np.moveaxis(forms.terms, 0, -1)[..., None], spans)
    return np.divide(shear, bending, np.zeros_like(bending), where=bending != 0)
