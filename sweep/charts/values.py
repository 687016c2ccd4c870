"""The numbers behind a chart: a small study solved at any spans."""

from collections.abc import Sequence

import numpy as np

from sweep.answers.design.members import MemberSource, meeting, names_in, sound_at
from sweep.answers.query.conditions import Comparison
from sweep.engine.source import Array
from sweep.study.study import Study
from sweep_kernels.sections import codes


def depths(study: Study) -> Array:
    """The depth of each section; NaN for one that states none."""
    return study.sections.sizes[:, codes.DEPTH]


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


def crossings(x: Array, y: Array, level: float) -> Array:
    """Where the line through closely spaced points passes `level`."""
    steps = np.flatnonzero(((y[:-1] > level) != (y[1:] > level)) & np.isfinite(y[:-1] + y[1:]))
    return x[steps] + (level - y[steps]) * (x[steps + 1] - x[steps]) / (y[steps + 1] - y[steps])
