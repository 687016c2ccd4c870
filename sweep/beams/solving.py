"""The solver for single cases, and for lists of cases that form no grid."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike, NDArray

from sweep.beams.axis import Beams
from sweep.beams.soundness import check_beams
from sweep_kernels.beams import items as it
from sweep_kernels.beams import lanes
from sweep_kernels.beams.blocks import Results, fill_block
from sweep_kernels.beams.tables import SHEAR, build_tables

Floats = NDArray[np.float64]
GRAVITY = 9.80665  # m/s2


def solve_rows(
    beams: Beams,
    index: int,
    rows: Floats,
    spans: Floats,
    extras: Sequence[str] = (),
    paired: bool = False,
) -> Results:
    """One beam's peaks, flat: each of the kernels' `rows` at every span, or at its own."""
    size = rows.shape[1] * (1 if paired else len(spans))
    wanted = (*Results._fields[:4], *extras)
    out = Results(*(np.empty(size * (name in wanted)) for name in Results._fields))
    if size:
        fill_block(beams.offsets[index : index + 2], beams.items, rows, spans, paired, out)
    return out


def solve_cases(
    beams: Beams,
    index: int,
    span: ArrayLike,
    EI: ArrayLike,
    GA: ArrayLike,
    weight: ArrayLike = 0.0,
    extras: Sequence[str] = (),
) -> Results:
    """The peaks of one beam, which must be sound at every `span`, for arrays that broadcast.

    `weight` is per length, in N/m. `extras` names those of "position", "bending_moment" and
    "shear_force" that are wanted; the others come back empty.
    """
    arrays = np.broadcast_arrays(span, EI, GA, weight)
    columns = np.array([array.ravel() for array in arrays], dtype=np.float64)
    wanted = (*Results._fields[:4], *extras)
    out = solve_rows(beams, index, columns[1:], columns[0], extras, paired=True)
    named = zip(Results._fields, out, strict=True)
    return Results(*(v.reshape(arrays[0].shape) if name in wanted else v for name, v in named))


@dataclass(frozen=True)
class Curve:
    """A quantity along a beam: on each piece a polynomial in t, from 0 to 1, lowest power first."""

    stations: Floats
    coefficients: Floats

    def __call__(self, x: ArrayLike, side: str = "right") -> Floats:
        """The value at `x` metres; at a jump, the one on `side`, "left" or "right"."""
        at = np.asarray(x, dtype=np.float64)
        nudge = it.SAME_PLACE * self.stations[-1] * (1 if side == "right" else -1)
        piece = np.searchsorted(self.stations[1:-1], at + nudge)
        t = (at - self.stations[piece]) / np.diff(self.stations)[piece]
        return polynomial.polyval(t, np.moveaxis(self.coefficients[piece], -1, 0), tensor=False)


@dataclass(frozen=True)
class Solution:
    """One case, in SI. `reactions[item]` is the upward force and clockwise couple of a support."""

    stations: Floats
    reactions: Floats
    redundants: int
    shear_force: Curve
    bending_moment: Curve
    rotation: Curve
    deflection: Curve
    peak_deflection: float
    peak_position: float


def solve_beam(
    beams: Beams, index: int, span: float, EI: float, GA: float, weight: float = 0.0
) -> Solution:
    """Solve one case with the sweep's own kernels. GA = inf makes the beam rigid in shear."""
    check_beams(beams.take([index]), np.array([float(span)]))
    tables = build_tables(beams.items_of(index), float(span))
    tile = lanes.new_tile(tables)
    tile.rows[[lanes.SPAN, lanes.EI, lanes.GA, lanes.WEIGHT]] = span, EI, GA, weight
    lanes.solve_weights(tables, tile, 1)
    weights, parts = tile.weights[:, 0], [1.0, tile.rows[lanes.PHI], tile.rows[lanes.PSI]]
    curves = np.einsum("a,s,qapsk->qpk", parts, weights, tables.polynomials)
    stations, shear = tables.stations * span, curves[it.SHEAR_FORCE]
    deflection = curves[it.DEFLECTION] * span**3 / EI
    slope = polynomial.polyder(deflection, axis=1) / np.diff(stations)[:, None]
    peak = solve_cases(beams, index, span, EI, GA, weight, ["position"])
    return Solution(
        stations=stations,
        reactions=(weights @ tables.unknowns)[2 * len(shear) :].reshape(-1, 2) * [1, span],
        redundants=tables.flexibility.shape[1],
        shear_force=Curve(stations, shear),
        bending_moment=Curve(stations, curves[it.BENDING_MOMENT] * span),
        rotation=Curve(stations, slope - shear[:, :-1] / (GA * tables.factors[:, SHEAR, None])),
        deflection=Curve(stations, deflection),
        peak_deflection=float(peak.deflection),
        peak_position=float(peak.position),
    )
