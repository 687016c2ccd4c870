"""Beams whose check has lists of factors, and so stands for several load combinations."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from sweep.study.beams import Beams
from sweep.study.checks import Check
from sweep_kernels import items as it


def combination_counts(beams: Beams) -> NDArray[np.int64]:
    """How many combinations each beam stands for."""
    counts = [len(check.combinations) for check in beams.checks]
    return np.array([*counts, 1], dtype=np.int64)[beams.check_index]


def in_each_combination(beams: Beams) -> Iterator[Beams]:
    """Beams of one check, under each of its combinations as if that had been typed alone."""
    index = int(beams.check_index[0])
    if index < 0 or not beams.checks[index].choices:
        yield beams
        return
    for combination in beams.checks[index].combinations:
        yield _under(beams, index, combination)


def _under(beams: Beams, index: int, combination: Check) -> Beams:
    items, acts = beams.items.copy(), np.ones(len(beams.items), dtype=bool)
    factors, sustained = dict(combination.factors), dict(combination.sustained)
    for case, _ in beams.checks[index].choices:
        own = items[:, it.CASE] == beams.case_names.index(case)
        if factor := factors.get(case):
            items[own, it.FACTOR] = factor
            items[own, it.SUSTAINED] = sustained.get(case, 0.0) / factor + 0.0
        else:
            acts &= ~own
    return replace(
        beams,
        offsets=np.concatenate([[0], np.cumsum(acts)])[beams.offsets],
        items=items[acts],
        keys=beams.keys[acts],
        checks=(*beams.checks[:index], combination, *beams.checks[index + 1 :]),
    )


def listed_in(beams: Beams, beam: int) -> NDArray[np.bool_]:
    """Which of one beam's parts are loads that have a list of factors."""
    index = beams.check_index[beam]
    choices = beams.checks[index].choices if index >= 0 else ()
    cases = [beams.case_names.index(case) for case, _ in choices]
    return np.isin(beams.items_of(beam)[:, it.CASE], cases)


def listed_checks(beams: Beams) -> Iterator[NDArray[np.int64]]:
    """The beams of each check that has lists."""
    for index, check in enumerate(beams.checks):
        if check.choices and len(own := np.flatnonzero(beams.check_index == index)):
            yield own


def listed_shares(beams: Beams) -> list[float]:
    """The sustained shares that loads have in the combinations of checks with lists."""
    shares: set[float] = set()
    for own in listed_checks(beams):
        check = beams.checks[beams.check_index[own[0]]]
        sustained = dict(check.sustained)
        shares |= {sustained.get(case, 0.0) / f for case, fs in check.choices for f in fs if f}
    return sorted(shares)
