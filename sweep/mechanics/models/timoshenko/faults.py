"""Refusing beams that cannot be solved, before any work starts."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sweep.display.text import quantity
from sweep.errors import SweepError
from sweep.mechanics.models.timoshenko.costs import check_sizes
from sweep.mechanics.models.timoshenko.tables import (
    Integers,
    Items,
    alike_beams,
    items_from,
    layout_rows,
    table_counts,
)
from sweep.study.beams import Beams, moves
from sweep_kernels import items as it
from sweep_kernels.force_method.released_structure import find_fault
from sweep_kernels.jit import is_loaded

Spans = NDArray[np.float64]

ITEMS_AT_ONCE = 2**18  # times spans, so that Ctrl-C is prompt
FEW_ITEMS = 4  # checking a beam with no more is as quick as finding those that are like it
FAULTS = {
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


class _Finding(NamedTuple):
    """An unsound beam, its fault, the item at fault, and the spans at which it is unsound."""

    beam: int
    fault: int
    culprit: int
    spans: NDArray[np.bool_]


def _find(
    offsets: Integers, items: Items, beams: Integers, spans: Spans, work: int
) -> _Finding | None:
    """The first of `beams` that is unsound. `work` is their items times their layouts."""
    faulty, found = np.zeros(len(spans), dtype=bool), None
    parts = 1 + work // ITEMS_AT_ONCE if len(beams) == 1 else 1
    for part in range(parts):
        own = slice(part * len(spans) // parts, (part + 1) * len(spans) // parts)
        some, flags = spans[own], faulty[own]
        beam, fault, culprit = find_fault(offsets, items, beams, np.array(some, np.float64), flags)
        found = found or (_Finding(beam, fault, culprit, faulty) if beam >= 0 else None)
    return found


def _find_in(items: Items, spans: Spans) -> _Finding | None:
    offsets, work = np.array([0, len(items)]), len(items) * len(spans)
    return _find(offsets, items, np.zeros(1, np.int64), spans, work)


@lru_cache(maxsize=256)
def _is_sound(layout: bytes) -> bool:
    """Of a beam whose layout is the same at every span."""
    return _find_in(items_from(layout), np.ones(1)) is None


def faulty_spans(beams: Beams, index: int, spans: Spans) -> NDArray[np.bool_]:
    """At which of `spans` one beam cannot be solved."""
    items = beams.items_of(index)
    if not moves(items):
        return np.full(len(spans), not _is_sound(layout_rows(items).tobytes()))
    found = _find_in(items, spans)
    return found.spans if found else np.zeros(len(spans), dtype=bool)


def check_beams(beams: Beams, spans: Spans, system: str = "si") -> None:
    """Raise a SweepError that names the first unsound beam, and the spans if not all are hit."""
    check_sizes(beams, spans)
    is_single = len(beams) == 1 and not moves(beams.items)
    if is_single and _is_sound(layout_rows(beams.items).tobytes()):
        return
    work = table_counts(beams.offsets, beams.items, len(spans)) * np.diff(beams.offsets)
    firsts = np.arange(len(beams), dtype=np.int64)
    if work.max(initial=0) > FEW_ITEMS or not is_loaded(find_fault):
        order, starts = alike_beams(beams.offsets, beams.items)
        firsts = order[starts[:-1]]
    work = work[firsts]
    cuts = np.flatnonzero(np.diff(np.cumsum(work) // ITEMS_AT_ONCE)) + 1
    for batch, own in zip(np.split(firsts, cuts), np.split(work, cuts), strict=True):
        if found := _find(beams.offsets, beams.items, batch, spans, int(own.sum())):
            raise SweepError(_message(beams, found, spans, system))


def _message(beams: Beams, found: _Finding, spans: Spans, system: str) -> str:
    key = beams.keys[beams.offsets[found.beam] + found.culprit]
    if found.fault == it.MECHANISM:
        key = key.partition(".")[0]
    what, cure = FAULTS[found.fault]
    what = what.format(beam=f'beam "{beams.base_labels[found.beam]}"')
    everywhere = found.spans.all() and len(spans) != 1
    return f"{key}: {what}{'' if everywhere else _spans_text(spans[found.spans], system)}; {cure}"


def _spans_text(spans: NDArray[np.float64], system: str) -> str:
    shortest, longest = (quantity(span, "span", system) for span in (spans.min(), spans.max()))
    if len(spans) == 1:
        return f" at a span of {shortest}"
    return f" at {len(spans):,} spans, from {shortest} to {longest}"
