"""The beam solver: the peaks of many cases, or the whole solution of one."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from sweep.mechanics.beam_faults import check_beams
from sweep.mechanics.members import GRAVITY, Floats, Members
from sweep.study.beams import Beams
from sweep_kernels.beams import items as it
from sweep_kernels.beams import lanes
from sweep_kernels.beams.blocks import Results, fill_block
from sweep_kernels.beams.unit_states import SHEAR, build_tables

PEAKS = Results._fields
DEFLECTIONS = PEAKS[:4]


@dataclass(frozen=True)
class Cases:
    """The `chosen` beams with each member at every span; if `paired`, member i at span i alone."""

    beams: Beams
    chosen: slice
    members: Members
    spans: Floats
    paired: bool = False

    @property
    def shape(self) -> tuple[int, int, int]:
        """Beams by members by spans."""
        count = self.chosen.stop - self.chosen.start
        return count, len(self.members), 1 if self.paired else len(self.spans)

    def of_members(self, name: str) -> Floats:
        """A property of the members, as an array that broadcasts to `shape`."""
        return self.members.properties[name].reshape(-1, 1)


def fill_peaks(cases: Cases, peaks: Mapping[str, Floats]) -> None:
    """Solve sound beams into contiguous arrays, named as in PEAKS, that include DEFLECTIONS."""
    if math.prod(cases.shape):
        offsets = cases.beams.offsets[cases.chosen.start : cases.chosen.stop + 1]
        out = Results(*(peaks.get(name, np.empty(0)).reshape(-1) for name in PEAKS))
        spans = np.require(cases.spans, requirements=["C", "W"])
        fill_block(offsets, cases.beams.items, cases.members.rows, spans, cases.paired, out)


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
    spans, bending, shear, weights = (array.ravel().astype(np.float64) for array in arrays)
    members = Members({"EI": bending, "GA": shear, "mass_per_length": weights / GRAVITY})
    peaks = {name: np.empty(arrays[0].shape) for name in (*DEFLECTIONS, *extras)}
    fill_peaks(Cases(beams, slice(index, index + 1), members, spans, paired=True), peaks)
    return Results(*(peaks.get(name, np.empty(0)) for name in PEAKS))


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
