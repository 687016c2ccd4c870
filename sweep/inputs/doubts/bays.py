"""The lengths that a study's beams really have, and an overhang that nobody asked for."""

from collections.abc import Iterator

import numpy as np

from sweep.display.text import quantity
from sweep.inputs.doubts.parts import sample
from sweep.study.bays import bay_lengths
from sweep.study.study import Study
from sweep_kernels import items as it

USUAL_DEPTHS = 20  # in a span, where the study has none
FEWEST_DEPTHS = 10  # in a bay that is looked at, unless all are shorter
MOST_SPANS, MOST_BEAMS = 256, 64  # that are looked at
NOTABLE = 0.02  # of a beam's length


def typical_spans(study: Study, depth: float) -> np.ndarray:
    """The shortest span that is not stubby, the middle one and the longest."""
    if not len(study.spans):
        return np.full(3, USUAL_DEPTHS * depth)
    spans = np.sort(np.append(study.spans[:: -(-len(study.spans) // MOST_SPANS)], study.spans[-1]))
    first = min(np.searchsorted(spans, FEWEST_DEPTHS * np.nan_to_num(depth)), len(spans) - 1)
    return spans[[first, max(first, (len(spans) - 1) // 2), -1]]


def typical_bays(study: Study, depth: float) -> np.ndarray:
    """At each of those spans, the shortest bay of any beam."""
    beams = study.beams
    if len(beams) > MOST_BEAMS:
        beams = beams.take(sample(np.arange(len(beams)), MOST_BEAMS))
    return bay_lengths(beams, typical_spans(study, depth))[0].min(axis=0)


def unasked_overhang(study: Study) -> Iterator[str]:
    """A beam without a `length` is at least one span long, though its supports are all lengths."""
    beams, items, starts = study.beams, study.beams.items, study.beams.offsets[:-1]
    if not items[:, it.START_METRES].any():
        return
    kinds = items[:, it.KIND]
    supports = np.isin(kinds, (it.PIN, it.FIXED, it.GUIDED, it.SPRING))
    last = np.maximum.reduceat(np.where(supports, items[:, it.START_METRES], 0), starts)
    in_spans = np.logical_or.reduceat(supports & (items[:, it.START] != 0), starts)
    span = study.spans.max() if len(study.spans) else 2 * last.max()
    places = items[:, [it.START, it.END]] * span + items[:, [it.START_METRES, it.END_METRES]]
    furthest = np.fmax.reduceat(np.fmax.reduce(places, axis=1), starts)
    grows = (last > 0) & ~in_spans & ~beams.having(it.LENGTH) & (span > last * (1 + NOTABLE))
    if (grows := grows & (furthest <= last)).any():  # or a part is placed on the overhang
        first = int(np.argmax(grows))
        end = quantity(last[first], "span", study.units)
        yield (
            f'beam "{beams.base_labels[first]}": its last support is at {end}, but a beam is at '
            "least one span long, so at longer spans it gains a loaded overhang; "
            f'give it length = "{end}", or length = 1 to keep the overhang'
        )
