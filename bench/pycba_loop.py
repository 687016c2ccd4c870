"""The cases of a study by PyCBA, one at a time: the largest deflection, and nothing else."""

from itertools import pairwise

import numpy as np

from sweep.mechanics.members import GRAVITY, MemberProperties, crept
from sweep_kernels import items as it

LOADS = it.POINT, it.DISTRIBUTED, it.TOTAL, it.SELF_WEIGHT
KINDS = it.LENGTH, it.PIN, it.FIXED, it.SPRING, *LOADS


def can_solve(study):
    """Whether all beams have only what this loop knows, and no section has layers that slip."""
    items = study.beams.items
    spread = items[items[:, it.KIND] == it.DISTRIBUTED]
    is_even = (spread[:, it.VALUE] == spread[:, it.END_VALUE]).all()
    return (
        np.isin(items[:, it.KIND], KINDS).all() and is_even and "layered" not in study.shear_models
    )


def prepared(study, case):
    """The arguments of `largest_deflection` for one case, given by its index on each axis."""
    items, span = study.beams.items_of(case[0]), study.spans[case[4]]
    member = MemberProperties(study, []).block(*(slice(n, n + 1) for n in case[1:4]))[1].properties
    starts, ends = (
        items[:, [it.START, it.END]] * span + items[:, [it.START_METRES, it.END_METRES]]
    ).T
    kinds, held = items[:, it.KIND], {}
    for row, at in zip(items, starts, strict=True):
        fixities = {it.PIN: [-1, 0], it.FIXED: [-1, -1], it.SPRING: [row[it.VALUE], 0]}
        held |= {at: fixities[row[it.KIND]]} if row[it.KIND] in fixities else {}
    length = starts[kinds == it.LENGTH].max() if it.LENGTH in kinds else max(span, *held)
    nodes, sets = sorted({0.0, length, *held}), {}
    for row, start, end in zip(items, starts, np.nan_to_num(ends, nan=length), strict=True):
        if row[it.KIND] in LOADS:
            values = {it.SELF_WEIGHT: GRAVITY * member["mass_per_length"].item()}
            values[it.TOTAL] = row[it.VALUE] / (end - start or 1)
            value = row[it.FACTOR] * values.get(row[it.KIND], row[it.VALUE])
            for load in _by_bay(nodes, value, start, start if row[it.KIND] == it.POINT else end):
                pattern = (row[it.CASE], load[0]) if row[it.PATTERN] else None
                sets.setdefault((pattern, row[it.SUSTAINED]), []).append(load)
    solves = [
        (pattern, *(min(member[crept(name, level)].item(), 1e30) for name in ("EI", "GA")), loads)
        for (pattern, level), loads in sets.items()
    ]
    return np.diff(nodes).tolist(), [one for at in nodes for one in held.get(at, [0, 0])], solves


def _by_bay(nodes, value, start, end):
    for bay, (left, right) in enumerate(pairwise(nodes), 1):
        low, high = max(start, left), min(end, right)
        if start == end and (left <= start < right or start == right == nodes[-1]):
            yield [bay, 2, value, start - left]
        elif high > low:
            yield (
                [bay, 1, value]
                if high - low == right - left
                else [bay, 3, value, low - left, high - low]
            )


def largest_deflection(bays, restraints, solves, points=100):
    """One analysis for each level of creep and each patterned bay, and the worst of their sums."""
    from pycba import BeamAnalysis

    lines = {None: 0.0}
    for pattern, bending, shear, loads in solves:
        beam = BeamAnalysis(bays, bending, restraints, loads, GAv=shear)
        beam.analyze(npts=points, check_stability=False)
        lines[pattern] = lines.get(pattern, 0.0) + beam.beam_results.results.D
    steady = lines.pop(None)
    sides = (
        sum((extreme(line, 0) for line in lines.values()), steady)
        for extreme in (np.maximum, np.minimum)
    )
    return max(np.abs(side).max() for side in sides)
