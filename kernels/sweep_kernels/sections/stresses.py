"""Stresses for a unit force or moment: tau = Q / (EI b) and sigma = E y / EI, Q weighted by E."""

import math
from typing import Any

from sweep_kernels.jit import inner, kernel
from sweep_kernels.sections import codes
from sweep_kernels.sections.strips import Strip, Strips, first_moment_at, is_curved, width_at

_SAMPLES = 12
_GOLDEN = (math.sqrt(5) - 1) / 2
_REFINEMENTS = 36  # enough to narrow two samples to 1e-8, where a smooth peak is flat in float64


@inner
def moment_over_width(strip: Strip, height: float, centroid: float) -> float:
    """Q / b at `height`; 0 at a tip, where both vanish."""
    width = width_at(strip, height)
    if width <= 1e-13 * strip.area / (strip.top - strip.bottom):
        return 0.0
    return max(first_moment_at(strip, height, centroid), 0.0) / width


@inner
def _search(strip: Strip, centroid: float) -> float:
    """The height of the largest Q / b in a strip: the best of some samples, then golden section."""
    step = (strip.top - strip.bottom) / _SAMPLES
    best, found = -1.0, strip.bottom
    for sample in range(_SAMPLES + 1):
        height = min(strip.bottom + sample * step, strip.top)
        value = moment_over_width(strip, height, centroid)
        if value > best:
            best, found = value, height
    low, high = max(found - step, strip.bottom), min(found + step, strip.top)
    kept = low + _GOLDEN * (high - low)
    kept_value = moment_over_width(strip, kept, centroid)
    for _ in range(_REFINEMENTS):
        # `low` is the end farther from the kept point, and may lie above `high`.
        trial = high + _GOLDEN * (low - high)
        value = moment_over_width(strip, trial, centroid)
        if value > kept_value:
            high, kept, kept_value = kept, trial, value
        else:
            low, high = high, trial
    return kept if kept_value > best * (1 + 1e-14) else found


@inner
def _height_of_peak(strip: Strip, centroid: float) -> float:
    """Where Q / b is largest in a strip.

    Q falls away from the centroid, so only a strip that narrows that way needs a search.
    """
    height = min(max(centroid, strip.bottom), strip.top)
    widens_away = strip.fillet != 0 and height == strip.centre
    if (strip.slope != 0 or is_curved(strip)) and not widens_away:
        return _search(strip, centroid)
    return height


@kernel
def fill_stresses(strips: Strips, counts: Any, found: Any, heights: Any) -> None:
    """Write the largest stresses into `found`, and the lowest height of that in shear."""
    for place in range(len(counts)):
        centroid = found[codes.CENTROID, place]
        bending = shear = heights[place] = 0.0
        for index in range(counts[place]):
            strip = strips[place, index]
            bending = max(bending, strip.E * max(strip.top - centroid, centroid - strip.bottom))
            height = _height_of_peak(strip, centroid)
            value = moment_over_width(strip, height, centroid)
            if value > shear * (1 + 1e-13):
                shear, heights[place] = value, height
        found[codes.BENDING_STRESS, place] = bending / found[codes.EI, place]
        found[codes.SHEAR_STRESS, place] = shear / found[codes.EI, place]
