"""One case of a study, chosen by its labels."""

import logging
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.answers.query.conditions import Clause, matching_labels
from sweep.display.text import quantity
from sweep.errors import SweepError, located, suggestion
from sweep.inputs.keys.swept_values import read_one
from sweep.mechanics.models.timoshenko.faults import check_beams
from sweep.study.beams import Beams
from sweep.study.study import Study
from sweep.study.variables import AXES

log = logging.getLogger("sweep")


def choose_case(
    study: Study, names: Mapping[str, str | None], check: str | None, span: str | None
) -> tuple[Study, int]:
    """One member at one span, on one beam under all its checks; and which of those is chosen.

    `names` has a label or a pattern for each axis but the span. Where that leaves several entries
    the first is taken, which is logged at level INFO.
    """
    labels, chosen = study.labels(), _first_beam(study.beams, names["beam"], check)
    checks = np.flatnonzero(study.beams.base_labels == study.beams.base_labels[chosen])
    case = study.take(beam=checks)
    case = case.take(**{axis: _first(axis, labels[axis], names[axis]) for axis in AXES[1:4]})
    if span is not None:
        with located("span"):
            length, _ = read_one(span, "length", "positive")
    else:
        length = study.spans[0]
        _tell("span", quantity(length, "span", study.units), len(study.spans))
    case = case.with_spans(length)
    check_beams(case.beams, case.spans, case.units)
    return case, int(np.searchsorted(checks, chosen))


def _first_beam(beams: Beams, name: str | None, check: str | None) -> int:
    """`name` may be a beam's label with its check, or without."""
    if not beams.checks:
        if check is not None:
            raise SweepError(f'the study has no check "{check}", nor any other [[check]]')
        return _first("beam", beams.labels, name)
    try:
        places = _matching("beam", beams.base_labels, name)
    except SweepError as error:
        try:
            places = _matching("beam", beams.labels, name)
        except SweepError:
            raise error from None
    checks = beams.coordinates()["check"].values
    kept = np.intersect1d(places, _matching("check", checks, check))
    if not len(kept):
        raise SweepError(f'beam "{name}" names another check than "{check}"; leave one out')
    bases = beams.base_labels[kept]
    _tell("beam", f'"{bases[0]}"', len(set(bases)))
    _tell("check", f'"{checks[kept[0]]}"', int(np.sum(bases == bases[0])))
    return int(kept[0])


def _first(axis: str, labels: NDArray[Any], name: str | None) -> int:
    places = _matching(axis, labels, name)
    _tell(axis, f'"{labels[places[0]]}"', len(places))
    return int(places[0])


def _matching(axis: str, labels: NDArray[Any], name: str | None) -> NDArray[np.intp]:
    if name is None:
        return np.arange(len(labels))
    try:
        return np.flatnonzero(matching_labels(Clause(axis, "=", str(name)), labels))
    except SweepError:
        hint = suggestion(str(name), labels[:5000]) or f'; the first is "{labels[0]}"'
        raise SweepError(f'the study has no {axis.replace("_", " ")} "{name}"{hint}') from None


def _tell(axis: str, taken: str, count: int) -> None:
    if count > 1:
        flag = axis.replace("_", "-")
        log.info(f"{axis}: took {taken}, the first of {count:,}; choose with --{flag}")
