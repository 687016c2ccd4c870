"""How the deflection at the gauge depends on the two rigidities."""

import math

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, located
from sweep.inputs.keys.positions import read_position
from sweep.mechanics.models.timoshenko.solution import solve_beam
from sweep.study.beams import Beams

_NEGLIGIBLE = 1e-9


def influence(
    beams: Beams, span: float, at: str | float | None, EI: float, GA: float
) -> NDArray[np.float64]:
    """a, b and c in deflection = total load * (a/EI + b/GA + c); c is from spring supports.

    In a determinate beam they hold for any rigidities. `EI` and `GA` serve to find the point of
    largest deflection, and which way the gauge moves.
    """
    solution = solve_beam(beams, 0, span, EI, GA)
    if solution.redundants:
        raise SweepError(
            "the beam is statically indeterminate, so its reactions depend on E and G; "
            "a fit needs a determinate one, such as a simple span or a cantilever"
        )
    total = solution.reactions[:, 0].sum()
    if abs(total) <= _NEGLIGIBLE * np.abs(solution.reactions / [1, span]).max():
        raise SweepError("the beam's forces add up to zero, so the measured load cannot scale them")
    peak, position = solution.deflection.peak()
    x = position if at is None else _gauge(at, span, solution.stations[-1])
    if abs(solution.deflection(x)) <= _NEGLIGIBLE * peak:
        raise SweepError(f"at: the beam does not move at {at}; give the place of the gauge")
    soft = EI / span**2  # makes the two parts alike in size, which keeps their digits
    rigid, stiffer, sheared = (
        float(solve_beam(beams, 0, span, *rigidities).deflection(x))
        for rigidities in ((EI, math.inf), (2 * EI, math.inf), (EI, soft))
    )
    parts = np.array([2 * (rigid - stiffer), sheared - rigid, 2 * stiffer - rigid])
    parts[np.abs(parts) < _NEGLIGIBLE * np.abs(parts).max()] = 0.0
    return parts * [EI, soft, 1] * np.sign(solution.deflection(x)) / abs(total)


def _gauge(at: str | float, span: float, length: float) -> float:
    with located("at"):
        spans, metres, _ = read_position(at, "not negative")
        x = spans * span + metres
        if not 0 <= x <= length * (1 + _NEGLIGIBLE):
            raise SweepError(
                f"{at} is beyond the end of the beam when the span is {span:g} m; "
                "a bare number counts spans from the left end"
            )
    return min(x, length)
