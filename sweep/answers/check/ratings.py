"""Each member's checks, solved in blocks and joined."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from sweep.answers.design.checklist import Checklist
from sweep.answers.query.outside_theory import LARGE, SHORT
from sweep.engine.capacity import require_memory
from sweep.engine.questions import Answers, ask_each_block
from sweep.engine.source import Array
from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.case_variables import solve_variables
from sweep.mechanics.cases import Cases
from sweep.mechanics.shortcuts.route import Router
from sweep.mechanics.utilisation import limit_causes, limit_ratios
from sweep.study.bays import bay_lengths
from sweep_kernels import items as it

CASES_A_BLOCK = 2**16
BYTES_A_MEMBER = 400  # for its row of the answer
_RATED = ("utilisation", "without_shear", "rule", "deflection", "shear_fraction", "short", "large")


@dataclass(frozen=True)
class Ratings:
    """Arrays over the axes of `checklist.joined`; NaN for a member that cannot exist.

    `rule` counts in `checklist.named.all`, or is -1. A member is `short` if a bay is under two
    depths, and `large` if a deflection is over a tenth of its longest bay.
    """

    utilisation: Array
    without_shear: Array
    rule: Array
    shear_fraction: Array
    short: Array
    large: Array


def rate(checklist: Checklist, workers: int | None) -> Ratings:
    """The share of shear is that of the check that deflects most, of those that limit it if any."""
    study, members = checklist.study, checklist.joined.cases
    needed = 8 * len(_RATED) * study.cases + BYTES_A_MEMBER * members
    cure = "choose fewer with --where, or ask `sweep query` for the utilisation"
    require_memory(needed, f"the checks of {members:,} members", cure)
    arrays = {name: np.empty(study.shape) for name in _RATED}
    question = partial(_ask, checklist, Router(study, interpolates=False))
    names = ("shear_fraction", "utilisation")
    for slices, found in ask_each_block(study, names, question, CASES_A_BLOCK, workers):
        for name, whole in arrays.items():
            whole[slices] = found.get(name, np.nan)
    shape = (-1, len(checklist.checks), *study.shape[1:])
    return _joined(checklist, {name: whole.reshape(shape) for name, whole in arrays.items()})


def _joined(checklist: Checklist, each: dict[str, Array]) -> Ratings:
    """The checks lie along the second axis. A NaN is the greatest, so it never passes."""

    def where_greatest(name: str, ruling: Array) -> Array:
        return np.take_along_axis(each[name], ruling.argmax(axis=1, keepdims=True), 1)[:, 0]

    deflections, used = each["deflection"].copy(), each["utilisation"]
    deflections[:, ~np.array(checklist.deflecting)] = -np.inf
    rule = where_greatest("rule", used)
    return Ratings(
        used.max(axis=1),
        each["without_shear"].max(axis=1),
        np.nan_to_num(rule, nan=-1).astype(np.int64),
        np.where(np.isnan(rule), np.nan, where_greatest("shear_fraction", deflections)),
        *((each[name] == 1).any(axis=1) for name in ("short", "large")),
    )


def _ask(checklist: Checklist, router: Router, cases: Cases) -> Answers:
    parts = [_rated(checklist, router, one) for one in cases.beam_by_beam()]
    return {name: np.concatenate([part[name].ravel() for part in parts]) * 1.0 for name in _RATED}


def _rated(checklist: Checklist, router: Router, cases: Cases) -> Answers:
    """One beam under one check."""
    stop_if_cancelled()
    found = solve_variables(router, cases, ("deflection", "shear_fraction"))
    shortest, longest = _bays(cases)
    short = SHORT.holds(shortest / cases.of_members("depth"), shortest)
    found |= {"short": np.broadcast_to(short, cases.shape)}
    found |= {"large": LARGE.holds(found["deflection"], longest)}
    check = cases.beams.checks[cases.beams.check_index[cases.chosen.start]]
    if not check.limits:
        return found | dict.fromkeys(_RATED[:3], np.full(cases.shape, -1.0))
    ratios, rigid = np.array(limit_ratios(router, cases)), cases.members.rigid()
    first = next(n for n, rule in enumerate(checklist.rules) if rule.check == check.name)
    rules = first + ratios.argmax(axis=0)
    if checklist.named.has_causes(rules).any():
        codes = [np.empty(0)] * first + limit_causes(router, cases)
        rules = checklist.named.with_causes(rules, codes)
    without = np.max(limit_ratios(router, replace(cases, members=rigid)), axis=0)
    return found | {"utilisation": ratios.max(axis=0), "without_shear": without, "rule": rules}


def _bays(cases: Cases) -> tuple[Array, Array]:
    """The shortest and the longest, as arrays that broadcast over the cases of one beam."""
    beam, spans = cases.beams.take([cases.chosen.start]), cases.of_spans()
    if not cases.layouts:
        shortest, longest, _ = bay_lengths(beam, cases.spans).reshape(3, *spans.shape)
        return shortest, longest
    offsets, items = cases.layouts.offsets, cases.layouts.items.copy()
    runs = len(offsets) - 1
    own_spans = cases.spans[:: len(spans) // runs].repeat(np.diff(offsets))
    items[:, it.START] += items[:, it.START_METRES] / own_spans
    items[:, it.START_METRES] = 0
    each = replace(beam, labels=beam.labels.repeat(runs), offsets=offsets, items=items)
    shortest, longest, _ = bay_lengths(each, np.ones(1)).repeat(len(spans) // runs, axis=1) * spans
    return shortest, longest
