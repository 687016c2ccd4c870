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
from sweep.mechanics.beam_faults import check_beams
from sweep.study.study import Study

log = logging.getLogger("sweep")


def choose_case(study: Study, names: Mapping[str, str | None], span: str | None) -> Study:
    """The study of one case. `names` has a label or a pattern for each axis but the span.

    Where that leaves several entries the first is taken, which is logged at level INFO.
    """
    labels = study.labels()
    case = study.take(**{axis: _first(axis, labels[axis], name) for axis, name in names.items()})
    if span is not None:
        with located("span"):
            length, _ = read_one(span, "length", "positive")
    else:
        length = study.spans[0]
        _tell("span", quantity(length, "span", study.units), len(study.spans))
    case = case.with_spans(length)
    check_beams(case.beams, case.spans, case.units)
    return case


def _first(axis: str, labels: NDArray[Any], name: str | None) -> int:
    places = np.arange(len(labels))
    if name is not None:
        try:
            places = places[matching_labels(Clause(axis, "=", str(name)), labels)]
        except SweepError:
            hint = suggestion(str(name), labels[:5000]) or f'; the first is "{labels[0]}"'
            raise SweepError(f'the study has no {axis.replace("_", " ")} "{name}"{hint}') from None
    _tell(axis, f'"{labels[places[0]]}"', len(places))
    return int(places[0])


def _tell(axis: str, taken: str, count: int) -> None:
    if count > 1:
        flag = axis.replace("_", "-")
        log.info(f"{axis}: took {taken}, the first of {count:,}; choose with --{flag}")
