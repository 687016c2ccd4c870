"""Refusing beams that cannot be solved, before any work starts."""

import numpy as np
from numpy.typing import NDArray

from sweep.display.text import quantity
from sweep.errors import SweepError
from sweep.study.beams import Beams
from sweep_kernels.beams import items as it
from sweep_kernels.beams.statics import find_fault

_FAULTS = {
    it.OFF_THE_BEAM: (
        "lies off {beam}",
        "a bare position counts spans from the left end; move it, or give the beam a length",
    ),
    it.NO_EXTENT: ("covers no length of {beam}", 'put "from" to the left of "to"'),
    it.SUPPORTED_TWICE: ("repeats another support of {beam}", "keep one of the two"),
    it.HINGE_AT_END: ("is at an end of {beam}", "leave it out"),
    it.HINGE_AT_CLAMP: (
        "is at a fixed or guided support of {beam}",
        "move the hinge, or make that support a pin",
    ),
    it.COUPLE_AT_HINGE: (
        "is a couple on a hinge of {beam}",
        "move it a little to the side that it acts on",
    ),
    it.SEGMENTS_OVERLAP: ("overlaps another segment of {beam}", "give each stretch one segment"),
    it.MECHANISM: (
        "{beam} is a mechanism, or all but one",
        "add a support, fix one, or take out a hinge",
    ),
}


def faulty_spans(beams: Beams, index: int, spans: NDArray[np.float64]) -> NDArray[np.bool_]:
    """At which of `spans` one beam cannot be solved."""
    faulty = np.zeros(len(spans), dtype=bool)
    find_fault(beams.offsets[index : index + 2], beams.items, np.array(spans), faulty)
    return faulty


def check_beams(beams: Beams, spans: NDArray[np.float64], system: str = "si") -> None:
    """Raise a SweepError that names the first unsound beam, and the spans if not all are hit."""
    faulty = np.zeros(len(spans), dtype=bool)
    index, fault, culprit = find_fault(beams.offsets, beams.items, np.array(spans), faulty)
    if index < 0:
        return
    key = beams.keys[beams.offsets[index] + culprit]
    if fault == it.MECHANISM:
        key = key.partition(".")[0]
    what, cure = _FAULTS[fault]
    what = what.format(beam=f'beam "{beams.labels[index]}"')
    where = "" if faulty.all() and len(spans) > 1 else _spans_text(spans[faulty], system)
    raise SweepError(f"{key}: {what}{where}; {cure}")


def _spans_text(spans: NDArray[np.float64], system: str) -> str:
    shortest, longest = (quantity(span, "span", system) for span in (spans.min(), spans.max()))
    if len(spans) == 1:
        return f" at a span of {shortest}"
    return f" at {len(spans):,} spans, from {shortest} to {longest}"
