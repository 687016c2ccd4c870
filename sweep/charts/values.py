"""The numbers behind a chart: a small study solved at any spans."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from sweep.answers.design.beam_families import SIZED_LOADS, VALUES
from sweep.answers.design.members import MemberSource, meeting, names_in, sound_at
from sweep.answers.query.conditions import Comparison
from sweep.engine.source import Array
from sweep.study.study import Study
from sweep_kernels import items as it
from sweep_kernels.sections import codes

RATIO = "span_to_depth"


def depths(study: Study) -> Array:
    """The depth of each section; NaN for one that states none."""
    return study.sections.sizes[:, codes.DEPTH]


def loaded(study: Study) -> Array:
    """Which beams have a load that is not zero."""
    items = study.beams.items
    has_size = np.isin(items[:, it.KIND], SIZED_LOADS) & items[:, VALUES].any(axis=1)
    acts = has_size | (items[:, it.KIND] == it.SELF_WEIGHT)
    return np.logical_or.reduceat(acts, study.beams.offsets[:-1])


def solve(study: Study, tests: Sequence[Comparison], spans: Array, names: Sequence[str]) -> Array:
    """Variables by (name, beam, model, material, section, point).

    `spans` is one row of points, or a row for each section. A case is NaN if it fails one of
    `tests`, or if its beam cannot be solved at that span.
    """
    needed = [name for name in (*names, *names_in(tests)) if name != "span"]
    source = MemberSource(study, needed)
    shape = (*study.shape[1:4], spans.shape[-1])
    member = np.broadcast_to(np.arange(np.prod(shape[:3])).reshape(*shape[:3], 1), shape)
    found = np.full((len(names), study.shape[0], *shape), np.nan)
    for beam in range(study.shape[0]):
        members = source.block((slice(beam, beam + 1), *(slice(0, n) for n in shape)))
        sound = np.broadcast_to(_sound(study, beam, spans), shape)
        at = np.broadcast_to(spans, shape)[sound]
        values = members[member[sound]].at(at, needed) | {"span": at}
        kept = meeting(tests, values, at)
        found[:, beam, sound] = [np.where(kept, values[name], np.nan) for name in names]
    return found


def _sound(study: Study, beam: int, spans: Array) -> Array:
    sound = np.isfinite(spans)
    sound[sound.copy()] = sound_at(study, beam, spans[sound])
    return sound


def evenly(count: int, most: int) -> Array:
    """At most `most` of `count` indices, evenly spaced, with the first and the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.int64)


def sampled(count: int, most: int) -> Array:
    """Like `evenly`, but at a random place in each step, which a swept grid cannot alias with."""
    if count <= most or most < 3:
        return evenly(count, most)
    edges = 1 + evenly(count - 1, most - 1)
    return np.concatenate(
        [[0], np.random.default_rng(0).integers(edges[:-1], edges[1:]), [count - 1]]
    )


def roundest(values: Array, count: int, in_ratios: bool = False) -> Array:
    """The indices of `count` of the rising `values`: both ends, and round ones spread between.

    They are spread evenly in order, or with `in_ratios` in nearly equal ratios.
    """
    if len(values) <= count or count < 3:
        return evenly(len(values), count)
    places, steps = np.arange(len(values)), np.arange(count - 1)
    edges = np.linspace(1, len(values) - 1, count - 1)
    if in_ratios:
        edges = np.interp(np.geomspace(values[1], values[-1], count - 1), values, places)
    slack = np.maximum.accumulate(edges.round().astype(np.int64) - steps)
    starts = np.minimum(slack, len(values) - count + 1) + steps
    unit = np.zeros(len(values))  # the greatest round number that divides each
    top = np.floor(np.log10(np.abs(values).max()))
    for step in np.outer(10 ** (top - np.arange(6, -1, -1)), [1, 2, 5]).ravel():
        unit[np.abs(values / step - (values / step).round()) < 1e-6] = step
    picks = []
    for start, stop in pairwise(starts):
        best = start + np.flatnonzero(unit[start:stop] == unit[start:stop].max())
        picks.append(best[len(best) // 2])
    return np.array([0, *picks, len(values) - 1])


def crossings(x: Array, y: Array, level: float) -> Array:
    """Where the line through closely spaced points passes `level`."""
    steps = np.flatnonzero(((y[:-1] > level) != (y[1:] > level)) & np.isfinite(y[:-1] + y[1:]))
    return x[steps] + (level - y[steps]) * (x[steps + 1] - x[steps]) / (y[steps + 1] - y[steps])
