"""How far the peak of a deflection or a force is ahead of the next highest peak along the beam.

Where that lead is small, the peak may be about to jump, and a fitted curve would miss it.
"""

import numpy as np

from sweep_kernels.beams.quintics import derivative, find_roots, inner_bound, larger, value_at
from sweep_kernels.beams.tiles import quintic_in
from sweep_kernels.jit import inlined, kernel

TWINS = 1 + 1e-11  # peaks this close are mirror images, or one peak found twice
WIDEST_LEAD = 0.04  # a greater one is given as this


@inlined
def _ranked(first: float, second: float, height: float) -> tuple[float, float]:
    """The two highest distinct peaks, with one more offered."""
    if height > first * TWINS:
        return height, first
    return first, larger(height, second) if height * TWINS < first else second


@inlined
def _jumps(left: float, right: float) -> bool:
    return abs(left - right) > (TWINS - 1) * abs(right)


@kernel
def fill_leads(
    curves: np.ndarray, pieces: int, each: int, roots: np.ndarray, leads: np.ndarray
) -> None:
    """Set 1 - second peak / highest, by lane of a tile's `curves`, of which a piece has `each`."""
    for lane in range(len(leads)):
        floor = first = second = 0.0
        for index in range(each * pieces):
            floor = larger(abs(value_at(quintic_in(curves[index], lane), 0.5)), floor)
        for index in range(each * pieces):
            c = quintic_in(curves[index], lane)
            slope, end = derivative(c), value_at(c, 1.0)
            if larger(inner_bound(c), larger(abs(c[0]), abs(end))) < (1 - WIDEST_LEAD) * floor:
                continue
            # A force may jump between pieces, and then each side is a peak of its own.
            before = 0.0 if index < each else value_at(quintic_in(curves[index - each], lane), 1.0)
            if _jumps(before, c[0]) and c[0] * c[1] <= 0:
                first, second = _ranked(first, second, abs(c[0]))
            for root in range(find_roots(c, 1, roots)):
                height = value_at(c, roots[root])
                if height * value_at(derivative(slope), roots[root]) < 0:
                    first, second = _ranked(first, second, abs(height))
            is_last = index + each >= each * pieces
            beyond = quintic_in(curves[index if is_last else index + each], lane)
            stops = is_last or _jumps(end, beyond[0]) or end * beyond[1] <= 0
            if stops and end * value_at(slope, 1.0) >= 0:
                first, second = _ranked(first, second, abs(end))
        lead = 1 - second / first
        leads[lane] = lead if lead < WIDEST_LEAD else WIDEST_LEAD
