"""The lowest natural frequency, with shear and without rotary inertia.

Beyond the right end, the minor E(z) of `minors` is zero at each natural frequency, and has no other
roots. So S1 = -(ln E)' and S2 = -(ln E)'' are the sums of 1/(z_i - z) and of its square, and the
lowest root is between 1/sqrt(S2) and S1/S2 further on. Taking the lower bound from z = 0 converges
cubically, and cannot pass a mode. It is Ostrowski's square-root iteration (Solution of Equations
and Systems of Equations), and 1/S1 at z = 0 is Dunkerley's estimate.
"""

import math

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import layout as lay
from sweep_kernels.force_method import masses as ms
from sweep_kernels.force_method import minors as mn
from sweep_kernels.force_method.quintics import larger
from sweep_kernels.force_method.tiles import LANES, CaseRange, case_count, padded, part_of
from sweep_kernels.jit import inner, kernel
from sweep_kernels.vectors import VECTOR, load, spread, store

TOLERANCE = 1e-9  # between the two bounds; the error in a single mode is far less
MOST_ITERATIONS = 2000
# After the scratch space of `minors`: whether a lane is still open, its span, its member's weight
# per length, and the factor on each group of loads.
OPEN, SPAN, OWN, SCALES = range(mn.SIZE, mn.SIZE + 4 * LANES, LANES)


@inner(allocates=False)
def _place(cases: CaseRange, first: int, count: int, work: np.ndarray) -> None:
    """Start `count` cases at z = 0. The last is repeated to fill its vector, but is not OPEN."""
    for lane in range(padded(count)):
        case = first + min(lane, count - 1)
        member, column = (case, case) if cases.paired else divmod(case, len(cases.spans))
        properties, span = cases.properties[0, :, cases.low + member], cases.spans[column]
        rigidity = properties[it.EI]
        work[mn.Z + lane], work[OPEN + lane], work[SPAN + lane] = 0.0, lane < count, span
        work[OWN + lane], work[SCALES + lane] = properties[it.WEIGHT], 1.0
        work[mn.PHI + lane] = rigidity / (properties[it.GA] * span * span)
        work[mn.PSI + lane], work[mn.CHI + lane] = rigidity / (span * span * span), rigidity / span
        for scale in range(len(properties) - it.LOAD_SCALES):
            factor = larger(0.0, properties[it.LOAD_SCALES + scale])  # NaN stays so
            work[SCALES + (scale + 1) * LANES + lane] = factor


@inner(allocates=False)
def _weigh(weights: np.ndarray, at_point: bool, work: np.ndarray, count: int) -> None:
    """Set WEIGHT, in newtons, to that of a step's station, or else to that along it."""
    own = 0.0 if at_point else weights[0, ms.OWN]
    for lane in range(0, count, VECTOR):
        span = load(work, SPAN + lane)
        total = own * load(work, OWN + lane) * span if own else spread(0.0)
        for scale in range(len(weights)):
            fixed = weights[scale, ms.POINT if at_point else ms.SPREAD]
            line = 0.0 if at_point else weights[scale, ms.LINE]
            total = total + load(work, SCALES + scale * LANES + lane) * (fixed + line * span)
        store(work, mn.WEIGHT + lane, total)


@inner(allocates=False)
def _advance(work: np.ndarray, count: int) -> int:
    """Move each open lane's z to its lower bound, and return how many stay open.

    Where no weight moves there is no root, and z becomes infinite.
    """
    remaining = 0
    for lane in range(count):
        if work[OPEN + lane]:
            z, value = work[mn.Z + lane], work[mn.E + lane]
            s1 = -work[mn.E + LANES + lane] / value
            s2, is_open = s1 * s1 - 2 * work[mn.E + 2 * LANES + lane] / value, False
            if 0 < s1 < math.inf and s2 > 0:
                step = 1 / math.sqrt(s2)
                z += step
                is_open = s1 / s2 - step > TOLERANCE * z
            elif z == 0:
                z = math.inf if s1 == 0 else math.nan
            work[mn.Z + lane], work[OPEN + lane] = z, is_open
            remaining += is_open
    return remaining


@inner(allocates=False)
def _find_roots(
    steps: np.ndarray, weights: np.ndarray, features: np.ndarray, work: np.ndarray, count: int
) -> None:
    for _ in range(MOST_ITERATIONS):
        mn.start(work, count)
        for index in range(len(steps)):
            station, step = int(steps[index, ms.STATION]), steps[index]
            if station >= 0:
                _weigh(weights[index], True, work, count)
                mn.cross_station(work, features[station], count)
            if step[ms.LENGTH] > 0:
                _weigh(weights[index], False, work, count)
                length, bending, shear = step[ms.LENGTH], step[ms.BENDING], step[ms.SHEAR]
                mn.cross_step(work, length, bending, shear, int(step[ms.TERMS]), count)
        if not _advance(work, count):
            return
    raise ValueError("the search for a frequency did not converge")


@inner
def _fill_beam(items: np.ndarray, scaled: np.ndarray, cases: CaseRange, out: np.ndarray) -> None:
    layout, total = lay.lay_out(items, cases.spans[0]), case_count(cases)
    steps, weights = ms.build_steps(items, layout, scaled)
    work = np.empty(SCALES + (len(scaled) + 1) * LANES)
    for first in range(0, total, LANES):
        count = min(LANES, total - first)
        _place(cases, first, count, work)
        _find_roots(steps, weights, layout.features, work, count)
        for lane in range(count):
            squared = work[mn.Z + lane] * work[mn.PSI + lane] * it.GRAVITY
            out[cases.start + (first + lane) * cases.stride] = math.sqrt(squared) / (2 * math.pi)


@kernel
def fill_frequencies(
    offsets: np.ndarray,
    all_items: np.ndarray,
    scaled: np.ndarray,
    cases: CaseRange,
    out: np.ndarray,
) -> None:
    """The frequency in Hz of the sound beams whose items lie between consecutive `offsets`."""
    for beam in range(len(offsets) - 1):
        items = all_items[offsets[beam] : offsets[beam + 1]]
        moves = lay.moves_with_span(items)
        for column in range(len(cases.spans) if moves else 1):
            _fill_beam(items, scaled, part_of(cases, beam, column if moves else -1), out)
