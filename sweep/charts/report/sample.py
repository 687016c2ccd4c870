"""Cutting a study down to what one file can hold."""

import math

import numpy as np

from sweep.charts.captions import noun
from sweep.charts.values import sampled
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.study.study import Study
from sweep.study.variables import AXES

# More would only make the pickers slow, or add points that nobody can tell apart.
MOST = {"beam": 200, "shear_model": 8, "material": 200, "section": 5_000, "span": 200}
FEWEST_SPANS = 32  # for a smooth curve
# A reader looks for one section by name, so sections are worth this many entries of another axis.
SECTION_WEIGHT = 20


def beam_groups(study: Study) -> Array:
    """For each entry of the beam axis, the number of the beam that it is a check of."""
    labels = study.beams.base_labels
    return np.cumsum(np.append(False, labels[1:] != labels[:-1]))


def kept_counts(study: Study, cases: int) -> dict[str, int]:
    """How many entries of each axis to keep, for at most `cases`. Spans are given up first.

    A beam is kept with all of its checks, and counts as one.
    """
    counts = {axis: min(n, MOST[axis]) for axis, n in zip(AXES, study.shape, strict=True)}
    checks = int(np.bincount(beam_groups(study)).max())
    counts["beam"] = min(beam_groups(study).max() + 1, max(MOST["beam"] // checks, 1))
    cases //= checks
    counts["span"] = min(counts["span"], len(np.unique(study.spans)))
    members = math.prod(counts.values()) // counts["span"]
    counts["span"] = min(counts["span"], max(cases // members, FEWEST_SPANS))
    while math.prod(counts.values()) > cases:
        weights = {"beam": 1, "material": 1, "section": SECTION_WEIGHT}
        longest = max(weights, key=lambda axis: (counts[axis] > 1) * counts[axis] / weights[axis])
        if counts[longest] == 1:
            raise SweepError(
                'too many checks for a report; choose some with --where "check = NAME"'
            )
        counts[longest] -= max(counts[longest] // 50, 1)
    return counts


def thinned(study: Study, counts: dict[str, int]) -> Study:
    """The study with `counts` entries on each axis, and its spans in rising order."""
    picks = {axis: sampled(n, counts[axis]) for axis, n in zip(AXES[:4], study.shape, strict=False)}
    groups = beam_groups(study)
    picks["beam"] = np.flatnonzero(np.isin(groups, sampled(groups.max() + 1, counts["beam"])))
    return study.take(**picks).with_spans(_kept_spans(np.unique(study.spans), counts["span"]))


def _kept_spans(spans: Array, count: int) -> Array:
    """Some of the rising `spans`, in nearly equal ratios: the share changes most at short ones."""
    wanted = np.geomspace(spans[0], spans[-1], count)
    nearest = np.interp(wanted, spans, np.arange(len(spans))).round().astype(np.int64)
    steps = np.arange(count)
    return spans[np.minimum(np.maximum.accumulate(nearest - steps), len(spans) - count) + steps]


def thinning_text(whole: Study, kept: Study) -> str:
    """How `kept` came from `whole`, in sentences."""
    if kept.cases == whole.cases:
        return f"This report holds all {whole.cases:,} cases; nothing was thinned."
    ways = {"span": "closer together where they are short"}
    parts = [
        f"{few:,} of {many:,} {noun(axis)}s, {ways.get(axis, 'sampled evenly in their order')}"
        for axis, few, many in zip(AXES, kept.shape, whole.shape, strict=True)
        if few < many
    ]
    return (
        f"To stay small, this report holds {kept.cases:,} of {whole.cases:,} cases: "
        f"{'; '.join(parts)}. No value is averaged or interpolated. "
        "A report narrowed with --where holds more of what it keeps."
    )
