"""The longest span of a design such that every shorter one passes too.

Most beams only scale with their span, and their demands grow no faster than a known power of it.
One solve then clears all the spans up to where that power would reach a limit. Other beams are
sampled over the whole range, since they may fail at short spans and pass at longer ones.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from sweep.answers.design.checklist import Designs
from sweep.answers.design.crossings import Brackets, find_brackets, solve_brackets
from sweep.answers.design.rounding import SLACK, Rounding
from sweep.answers.design.span_range import SpanRange
from sweep.answers.design.step_search import Reach, StepSearch
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.study.beams import creep_alone_in, moves, springs_in
from sweep.study.layering import has_layered_members
from sweep_kernels import items as it

# The power of the span with which each demand grows under a load per length. Shear, and a load
# that is a force, lower it.
POWERS = {
    "deflection": 4, "bending_stress": 2, "bending_moment": 2, "frequency": 2,
    "shear_stress": 1, "shear_force": 1, "end_reaction": 1, "inner_reaction": 1, "uplift": 1,
    "connector_force": 1, "span": 1,
}  # fmt: skip
LEAST_ADVANCE = 1.1
# With one of these, a short beam may be worse off than a long one.
IMPOSED, UNEVEN = (it.SETTLEMENT, it.THERMAL), (it.SPRING, it.MOMENT, it.AXLE)
_FORCES = (it.POINT, it.TOTAL)
_PLACED = (it.LENGTH, it.PIN, it.FIXED, it.GUIDED, it.HINGE)


@dataclass(frozen=True)
class Spans:
    """`first` holds from the shortest spans on. Beyond it, all from `later_start` to `later` pass.

    That is the widest such stretch, or NaN if there is none.
    """

    first: Reach
    later_start: Array
    later: Reach


def longest_spans(
    designs: Designs, span_range: SpanRange, rounding: Rounding, later: bool = False
) -> Spans:
    """The round spans that flat `designs` reach; those beyond a failure only with `later`."""
    nothing = Reach(np.full(len(designs), np.nan), np.full(len(designs), -1))
    is_even = not any(rule.uneven for rule in designs.checklist.rules)
    is_even &= not has_layered_members(designs.checklist.study)  # no power is known for those
    if is_even and grows_steadily(designs.checklist.items_of(designs.beam)):
        first = _explained(designs, _by_powers(designs, span_range, rounding))
        return Spans(first, nothing.value, nothing)
    spans = _samples(designs, span_range)
    fails_at_once, brackets = find_brackets(designs, spans)
    first = _stretch_end(designs, brackets.rising().first(), spans, rounding, ~fails_at_once)
    first.rule[fails_at_once] = _worst_rules(designs[fails_at_once], spans[0])
    if not later:
        return Spans(_explained(designs, first), nothing.value, nothing)
    start, reach = _later_stretch(designs, brackets, spans, rounding)
    return Spans(_explained(designs, first), start, _explained(designs, reach))


def _explained(designs: Designs, reach: Reach) -> Reach:
    return replace(reach, rule=designs.explained(reach.rule, reach.value))


def grows_steadily(items: Array) -> bool:
    """Whether a beam's layout scales with its span, and no load can undo another as it does.

    Loads per length all grow alike. Forces grow more slowly, so they must act with all the other
    loads, in a single bay.
    """
    kinds = items[:, it.KIND]
    uneven = springs_in(items) | creep_alone_in(items) | np.isin(kinds, IMPOSED + UNEVEN)
    if moves(items) or uneven.any():
        return False
    if not np.isin(kinds, _FORCES).any():
        return True
    loads = items[np.isin(kinds, (*_FORCES, it.DISTRIBUTED))]
    values = loads[:, [it.VALUE, it.END_VALUE]] * loads[:, [it.FACTOR]]
    downward = (values >= 0).all() and (items[:, it.FACTOR] >= 0).all()
    return bool(downward and np.isin(items[np.isin(kinds, _PLACED), it.START], (0, 1)).all())


def _by_powers(designs: Designs, span_range: SpanRange, rounding: Rounding) -> Reach:
    powers = np.array([[POWERS[rule.variable] - rule.relative] for rule in designs.checklist.rules])
    search = StepSearch(
        ratios=lambda members, spans: designs[members].ratios_at(spans),
        advance=partial(_cleared, powers),
        rounding=rounding,
        start=span_range.shortest,
        end=span_range.longest,
        logarithmic=True,
    )
    reach = search.run(len(designs))
    searched = reach.value * SLACK >= span_range.shortest
    return replace(reach, value=np.where(searched, reach.value, np.nan))


def _cleared(powers: Array, spans: Array, ratios: Array, _: Array) -> Array:
    """The span at which the first limit could be reached, or else a step further."""
    return spans * np.maximum((np.abs(ratios) ** (-1 / powers)).min(axis=0), LEAST_ADVANCE)


def _samples(designs: Designs, span_range: SpanRange) -> Array:
    """The spans to look at for any of the checks, at which all of them are sound."""
    study, beams = designs.checklist.study, designs.checklist.beams_of(designs.beam)
    each = [span_range.samples(study, beam) for beam in beams]
    spans = np.unique(np.concatenate(each))
    if all(len(own) == len(spans) for own in each):
        return spans
    if not (sound := designs.sound_at(spans)).any():
        raise SweepError(
            f'beam "{study.beams.labels[beams[0]]}" is sound in all its checks at no span that '
            "meets the conditions; loosen them, or leave the beam out"
        )
    return spans[sound]


def _worst_rules(designs: Designs, spans: Array | float) -> Array:
    return designs.ratios_at(np.broadcast_to(spans, len(designs))).argmax(axis=0)


def _stretch_end(
    designs: Designs, ends: Brackets, spans: Array, rounding: Rounding, exists: Array
) -> Reach:
    """Where a stretch that passes ends: in its bracket of `ends`, or else with the search."""
    roots = solve_brackets(designs, ends[exists[ends.member]])
    ended, rule = np.isfinite(roots), np.full(len(designs), -1)
    rule[ended] = _worst_rules(designs[ended], roots[ended])
    longest = np.where(ended | ~exists, roots, spans[-1])
    return Reach(_sound_step(designs, rounding, rounding.steps_below(longest), -1, spans), rule)


def _later_stretch(
    designs: Designs, brackets: Brackets, spans: Array, rounding: Rounding
) -> tuple[Array, Reach]:
    """The two ends of the widest stretch that passes after a failure."""
    starts = np.flatnonzero(brackets.values[0] > 0)
    member = brackets.member[starts]
    closed = np.append(brackets.member, -1)[starts + 1] == member
    far = np.where(closed, np.append(brackets.spans[0], np.nan)[starts + 1], spans[-1])
    order = np.lexsort((far - brackets.spans[1, starts], member))
    widest = order[np.diff(member[order], append=-1) != 0]
    failing = solve_brackets(designs, brackets[starts[widest]])
    shortest = _sound_step(designs, rounding, rounding.steps_above(failing * (1 + 1e-11)), 1, spans)
    ends = brackets[starts[widest][closed[widest]] + 1]
    reach = _stretch_end(designs, ends, spans, rounding, np.isfinite(failing))
    kept = shortest <= reach.value
    return np.where(kept, shortest, np.nan), Reach(
        np.where(kept, reach.value, np.nan), np.where(kept, reach.rule, -1)
    )


def _sound_step(
    designs: Designs, rounding: Rounding, steps: Array, direction: int, spans: Array
) -> Array:
    """From `steps` on, the next round span at which the beam is sound; NaN beyond `spans`."""
    rounded, waiting = np.full(len(steps), np.nan), np.arange(len(steps))
    while len(waiting):
        trial = rounding.value(steps[waiting])
        searched = (trial * SLACK >= spans[0]) & (trial <= spans[-1] * SLACK)
        waiting, trial = waiting[searched], trial[searched]
        sound = designs.sound_at(trial)
        rounded[waiting[sound]] = trial[sound]
        waiting, steps = waiting[~sound], steps + direction
    return rounded
