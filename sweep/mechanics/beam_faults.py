"""Refusing beams that cannot be solved, before any work starts."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from sweep.display.text import quantity
from sweep.errors import SweepError
from sweep.mechanics.beam_layouts import (
    Items,
    alike_beams,
    items_from,
    layout_rows,
    moves,
    run_soonest,
)
from sweep.study.beams import Beams
from sweep_kernels.beams import items as it
from sweep_kernels.beams.statics import find_fault

ITEMS_AT_ONCE = 2**17  # times spans, so that Ctrl-C is prompt
_FAULTS = {
    it.OFF_THE_BEAM: (
        "lies off {beam}",
        "a bare position counts spans from the left end; move it, or give the beam a length",
    ),
    it.NO_EXTENT: ("covers no length of {beam}", 'put "from" to the left of "to"'),
    it.SUPPORTED_TWICE: ("repeats another support of {beam}", "keep one of the two"),
    it.HINGE_AT_END: ("is at an end of {beam}", "leave it out"),
    it.HINGE_AT_CLAMP: (
        "is at a fixed or guided support of {beam}, or at a rotational spring",
        "move the hinge, or make that support a plain pin",
    ),
    it.COUPLE_AT_HINGE: (
        "is a couple on a hinge of {beam}",
        "move it a little to the side that it acts on",
    ),
    it.SEGMENTS_OVERLAP: ("overlaps another segment of {beam}", "give each stretch one segment"),
    it.NOTHING_TO_SETTLE: (
        "is where {beam} has no support",
        "put it at a pin, a fixed support or a spring",
    ),
    it.TAPERED_TWICE: (
        "is at the same place as another taper point of {beam}",
        "move one of the two a little",
    ),
    it.MECHANISM: (
        "{beam} is a mechanism, or all but one",
        "add a support, fix one, or take out a hinge",
    ),
}


@lru_cache(maxsize=256)
def _fault_at_any_span(layout: bytes) -> tuple[int, int]:
    items = items_from(layout)
    return run_soonest(find_fault, len(items) // 4, items, np.ones(1), np.zeros(1, bool))


def _find(items: Items, spans: NDArray[np.float64], faulty: NDArray[np.bool_]) -> tuple[int, int]:
    """A beam's first fault, and the item at fault. `faulty` is set for each span that has one."""
    if not moves(items):
        found = _fault_at_any_span(layout_rows(items).tobytes())
        faulty[:] = found[0] != it.SOUND
        return found
    found, step = (it.SOUND, 0), max(1, ITEMS_AT_ONCE // len(items))
    for first in range(0, len(spans), step):
        some, flags = (
            np.array(spans[first : first + step], np.float64),
            faulty[first : first + step],
        )
        here = run_soonest(find_fault, len(items) * len(some) // 4, items, some, flags)
        found = here if found[0] == it.SOUND else found
    return found


def faulty_spans(beams: Beams, index: int, spans: NDArray[np.float64]) -> NDArray[np.bool_]:
    """At which of `spans` one beam cannot be solved."""
    faulty = np.zeros(len(spans), dtype=bool)
    _find(beams.items_of(index), spans, faulty)
    return faulty


def check_beams(beams: Beams, spans: NDArray[np.float64], system: str = "si") -> None:
    """Raise a SweepError that names the first unsound beam, and the spans if not all are hit."""
    faulty = np.zeros(len(spans), dtype=bool)
    for index, *_ in alike_beams(beams.offsets, beams.items):
        fault, culprit = _find(beams.items_of(index), spans, faulty)
        if fault == it.SOUND:
            continue
        key = beams.keys[beams.offsets[index] + culprit]
        if fault == it.MECHANISM:
            key = key.partition(".")[0]
        what, cure = _FAULTS[fault]
        what = what.format(beam=f'beam "{beams.base_labels[index]}"')
        where = "" if faulty.all() and len(spans) != 1 else _spans_text(spans[faulty], system)
        raise SweepError(f"{key}: {what}{where}; {cure}")


def _spans_text(spans: NDArray[np.float64], system: str) -> str:
    shortest, longest = (quantity(span, "span", system) for span in (spans.min(), spans.max()))
    if len(spans) == 1:
        return f" at a span of {shortest}"
    return f" at {len(spans):,} spans, from {shortest} to {longest}"
