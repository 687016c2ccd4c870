"""One case under a moving load: where that is worst, and its envelopes along the beam."""

import math
from functools import cached_property

import numpy as np
from numpy.polynomial import polynomial

from sweep.mechanics.cases import Cases
from sweep.mechanics.members import Floats
from sweep.mechanics.models.moving_response import standing_at
from sweep.mechanics.models.timoshenko.moving_loads import moving_load
from sweep.mechanics.models.timoshenko.solution import Response
from sweep_kernels import items as it
from sweep_kernels.force_method import layout as lay
from sweep_kernels.force_method import patches, tiles
from sweep_kernels.force_method.blocks import Results
from sweep_kernels.force_method.moving import influence_lines, scan_moving
from sweep_kernels.force_method.quintics import TERMS
from sweep_kernels.force_method.trains import Train, fill_extremes

BESIDE = 1e-9  # of a length: how far to one side of a jump something stands
_POWERS = np.arange(TERMS)
_BINOMIALS = np.array([[math.comb(j, k) for j in range(TERMS)] for k in range(TERMS)])


class TrainResponse(Response):
    """A `MovingResponse`."""

    def __init__(self, cases: Cases) -> None:
        super().__init__(cases)
        self._case, self._spare = cases, np.empty(tiles.tile_size(self._tables))
        self._moving = moving_load(self._solved_items, self._span, cases.members.scaled_cases)
        _, (loads, offsets), level, scale = self._moving
        self._member = self._grid.properties[tiles.level_index(self._grid.levels, level), :, 0]
        factor = self._member[it.LOAD_SCALES + scale - 1] if scale else 1.0
        self._train = Train(loads * factor, offsets / self._span)

    def worst_pattern(self, variable: str) -> list[tuple[int, int]]:
        """With the moving load at its worst place."""
        standing = standing_at(self._case, self.worst_placing(variable))
        return Response(standing).worst_pattern(variable)

    def worst_placing(self, variable: str) -> Floats:
        """For shear, an axle stands just beside a support, and not on it."""
        quantity, out = Results._fields.index(variable), (np.empty(1), np.empty(1))
        best = scan_moving(
            self._tables, self._moving, self._grid, quantity, False, out, self._spare
        )
        place, inside, facing = best[patches.TRAIN], best[patches.INSIDE], int(best[patches.FACING])
        offsets, length = (
            self._train.offsets[facing][:: -1 if facing else 1],
            self._tables.stations[-1],
        )
        if quantity in (it.SHEAR_FORCE, it.SHEAR_STRESS):
            place += np.clip(inside - place, -BESIDE * length, BESIDE * length)
        is_on = np.abs(inside + offsets - length / 2) <= length * (0.5 + 0.75 * it.SAME_PLACE)
        places = np.clip(place + offsets, 0, length) * self._span
        return np.where(is_on & (out[0][0] > 0), places, np.nan)

    def moving_bounds(self, name: str, x: Floats, side: str = "right") -> Floats:
        """From the influence line of each place."""
        stations, at = self._tables.stations, np.asarray(x, np.float64) / self._span
        nudge = it.SAME_PLACE * stations[-1] * (1 if side == "right" else -1)
        pieces = np.searchsorted(stations[1:-1], at + nudge)
        shares = ((at - stations[pieces]) / np.diff(stations)[pieces]).clip(BESIDE, 1 - BESIDE)
        cuts = np.empty((len(at), len(stations) + 1))
        lines = np.empty((len(at), len(stations), 1, TERMS))
        for place, (piece, t) in enumerate(zip(pieces, shares, strict=True)):
            cut = stations[piece] + t * (stations[piece + 1] - stations[piece])
            cuts[place] = np.insert(stations, piece + 1, cut)
            lines[place, :, 0] = self._line(name, piece, t)
        return self._extremes(cuts, lines)

    def moving_reactions(self) -> Floats:
        """From the influence line of each joint."""
        lines = np.ascontiguousarray(self._lines[1][:, :, :1])
        of_joints = self._extremes(np.tile(self._tables.stations, (len(lines), 1)), lines)
        return of_joints[:, self._joint_of_items()] * self._shares()[:, 0]

    @cached_property
    def _lines(self) -> tuple[Floats, Floats, Floats]:
        return influence_lines(self._tables, self._moving, self._grid, self._spare)

    def _line(self, name: str, piece: int, t: float) -> Floats:
        """The influence line of a place, by [piece, power], with its own piece cut in two there."""
        terms = np.einsum("l,plk->pk", self._shapes(name, piece, t), self._lines[0][piece])
        left = (terms[piece] + terms[-1]) * t**_POWERS
        shift = _BINOMIALS * t ** np.abs(_POWERS - _POWERS[:, None])
        right = shift @ terms[piece] * (1 - t) ** _POWERS
        return np.vstack([terms[:piece], left, right, terms[piece + 1 : -1]])

    def _shapes(self, name: str, piece: int, t: float) -> Floats:
        """What each of a piece's four lines is multiplied by, to give a diagram's value in SI."""
        span, length = self._span, np.diff(self._tables.stations)[piece]
        if name in ("shear_force", "bending_moment"):
            return np.array(
                [0, 1, 0, 0] if name == "shear_force" else [span, span * length * t, 0, 0]
            )
        sags, rigidity = self._lines[2][piece].T, self._member[it.EI]
        if name == "deflection":
            return np.append(polynomial.polyval(t, sags), [1 - t, t]) * span**3 / rigidity
        slopes = np.append(polynomial.polyval(t, polynomial.polyder(sags)), [-1, 1]) / length
        own, next_one = self._layout.features[piece : piece + 2]
        depth = own[lay.DEPTH] + t * (next_one[lay.DEPTH] - own[lay.DEPTH])
        strain = 1 / (self._member[it.GA] * own[lay.GA_FACTOR] * depth)
        return slopes * span**2 / rigidity - [0, strain, 0, 0]

    def _extremes(self, stations: Floats, lines: Floats) -> Floats:
        found = np.empty((len(lines), 2))
        fill_extremes(stations, lines, self._train, found)
        return found.T + 0 * lines.sum(axis=(1, 2, 3))  # NaN stays so
