"""The whole solution of one case, by the sweep's own kernels, and the pattern that governs it."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike, NDArray

from sweep.mechanics.cases import Cases
from sweep.mechanics.members import GRAVITY, Floats, Members
from sweep.mechanics.models.timoshenko.faults import check_beams
from sweep.mechanics.models.timoshenko.solver import for_kernels
from sweep.mechanics.models.timoshenko.spring_groups import groups
from sweep.mechanics.models.timoshenko.tables import tables_of
from sweep.study.beams import Beams
from sweep_kernels import items as it
from sweep_kernels.force_method import compatibility, tiles
from sweep_kernels.force_method import layout as lay
from sweep_kernels.force_method import load_states as ls
from sweep_kernels.force_method import states as st
from sweep_kernels.force_method.beam_tables import Tables
from sweep_kernels.force_method.blocks import Results, scan
from sweep_kernels.force_method.peaks import TIE
from sweep_kernels.force_method.quintics import TERMS, highest_point, quintic_of
from sweep_kernels.force_method.scans import magnitude_and_sign

Pattern = Collection[tuple[int, int]]  # each patterned case with each bay, from 0, that it loads
_CURVES = (
    "shear_force",
    "bending_moment",
    "rotation",
    "deflection",
    "shear_stress",
    "bending_stress",
)
_NEGLIGIBLE = 1e-12  # of a peak: loads that add less are left out of its pattern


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

    def peak(self) -> tuple[float, float]:
        """The largest magnitude, and the leftmost place that has it; NaN if it is unknown."""
        found = []
        for piece, terms in enumerate(self.coefficients):
            with np.errstate(all="ignore"):
                t = highest_point(quintic_of(terms), np.empty(TERMS))
            at = self.stations[piece] + t * (self.stations[piece + 1] - self.stations[piece])
            found.append((abs(float(polynomial.polyval(t, terms))), float(at)))
        largest = float(np.max([size for size, _ in found]))
        return largest, next((at for size, at in found if size * TIE >= largest), np.nan)


@dataclass(frozen=True)
class Solution:
    """Some loads of one case, in SI. The stresses are NaN unless the member has them.

    `reactions[item]` is the upward force and clockwise couple of a support.
    """

    stations: Floats
    reactions: Floats
    redundants: int
    shear_force: Curve
    bending_moment: Curve
    rotation: Curve
    deflection: Curve
    shear_stress: Curve
    bending_stress: Curve


class Response:
    """One case, solved for each of its sets of loads. `bays` has their ends, in metres.

    A patterned load on a support belongs to the bay that starts there, or else to the last.
    """

    def __init__(self, cases: Cases) -> None:
        self._items, self._span = cases.beams.items_of(cases.chosen.start), float(cases.spans[0])
        self._grid, self._layout = for_kernels(cases), lay.lay_out(self._items, self._span)
        ends, rigidity = np.array([0, len(self._items)]), self._grid.properties[0, it.EI, :1]
        [group] = groups(ends, self._items, rigidity, self._grid.spans[:1], paired=True)
        self._solved_items = group.items
        self._tables = tables_of(group.items, self._span, cases.members.scaled_cases)
        self.stations = self._tables.stations * self._span
        self.bays: Floats = self.stations[lay.bay_ends(self._layout)]
        sets = self._tables.loads.sets
        self._keys = [(case, bay) for case, bay in sets[:, [ls.CASE, ls.BAY]].tolist()]
        self._levels: Floats = self._tables.loads.levels[sets[:, ls.LEVEL]]
        with np.errstate(all="ignore"):
            self._curves, self._reactions = self._solve()

    @property
    def levels(self) -> list[float]:
        """The sustained shares that the loads have."""
        return list(self._tables.loads.levels.tolist())

    def solution(self, pattern: Pattern | None = None, level: float | None = None) -> Solution:
        """The steady loads with those of `pattern`, by default all; with `level`, only its own."""
        acts = np.array(
            [key[0] < 0 or pattern is None or key in pattern for key in self._keys], bool
        )
        acts &= True if level is None else self._levels == level
        curves = {name: Curve(self.stations, self._curves[name][acts].sum(0)) for name in _CURVES}
        reactions = self._reactions[acts].sum(0)[self._joint_of_items()] * self._shares()
        return Solution(self.stations, reactions, len(self._tables.skyline), **curves)

    def worst_pattern(self, variable: str) -> list[tuple[int, int]]:
        """The pattern that gives the peak of a variable; empty if no patterned load adds to it."""
        patterned = np.array([case >= 0 for case, _ in self._keys], bool)
        if not patterned.any() or variable == "connector_force":  # it has no joints
            return []
        values = _joined(self._contenders(variable), self._tables.loads.sets)
        totals = values[~patterned].sum(0) + values[patterned].clip(0).sum(0)
        if not totals.size:
            return []
        worst = np.argmax(totals * TIE >= totals.max()) if totals.max() > 0 else np.argmax(totals)
        adds = patterned & (values[:, worst] > _NEGLIGIBLE * abs(totals[worst]))
        return [key for key, acts in zip(self._keys, adds, strict=True) if acts]

    def _contenders(self, variable: str) -> Floats:
        """Each set's signed value at each of the places that may hold the peak."""
        quantity, tables = Results._fields.index(variable), self._tables
        if quantity == it.UPLIFT:
            return -self._reactions[:, tables.bearings, 0]
        if quantity >= it.END_REACTION:
            ends, inner = tables.bearings[[0, -1]], tables.bearings[1:-1]
            return self._reactions[:, ends if quantity == it.END_REACTION else inner, 0]
        peak, position = np.empty(1), np.empty(1)
        scan(tables, self._grid, quantity, False, peak, position, np.empty(tiles.tile_size(tables)))
        whole, sign = magnitude_and_sign(quantity)
        terms = self._curves[Results._fields[whole].removesuffix("_over_bay")]
        if quantity == it.DEFLECTION_OVER_BAY:
            terms = terms / tables.bay_lengths[:, None]
        curves = [Curve(self.stations, own) for own in terms]
        sides = np.array(
            [[curve(position[0], side) for side in ("left", "right")] for curve in curves]
        )
        return sign * sides if sign else np.hstack([sides, -sides])

    def _solve(self) -> tuple[dict[str, Floats], Floats]:
        """The curves by [set, piece, power], and the reactions by [set, joint, force or couple]."""
        tables, span = self._tables, self._span
        tile = tiles.tile_in(np.empty(tiles.tile_size(tables)), tables)
        compatibility.solve_tile(tables, self._grid, it.SHEAR_FORCE, False, 0, 1, tile)
        weights = _weights(tables, tile)
        sums = _polynomials(tables, weights)
        own = np.array(
            [
                self._grid.properties[tiles.level_index(self._grid.levels, level), :, 0]
                for level in self._levels
            ]
        )
        own = own.reshape(len(weights), self._grid.properties.shape[1]).T[:, :, None, None]
        ratios = tile.ratios[tables.loads.sets[:, ls.LEVEL]][:, [tiles.PHI, tiles.PSI, tiles.CHI]]
        deflection = sums[st.BENDING] + np.einsum("sa,aspk->spk", ratios, sums[1 : st.PARTS])
        deflection *= span**3 / own[it.EI]
        stresses = [st.BENDING_STRESS, st.SHEAR_STRESS]
        moment, shear = sums[stresses if tables.traits.tapered else [st.MOMENT, st.SHEAR_FORCE]]
        rotation = -shear / (own[it.GA] * self._layout.features[:-1, lay.GA_FACTOR, None])
        rotation[..., :-1] += (
            deflection[..., 1:] * np.arange(1, TERMS) / np.diff(self.stations)[:, None]
        )
        curves = {
            "shear_force": sums[st.SHEAR_FORCE],
            "bending_moment": sums[st.MOMENT] * span,
            "rotation": rotation,
            "deflection": deflection,
            "shear_stress": shear * own[it.STRESS_PER_FORCE],
            "bending_stress": moment * span * own[it.STRESS_PER_MOMENT],
        }
        return curves, np.einsum("sa,ajk->sjk", weights, tables.states.reactions) * [1, span]

    def _joint_of_items(self) -> NDArray[np.intp]:
        return np.searchsorted(self._layout.joints, self._layout.first)

    def _shares(self) -> Floats:
        """How much of its joint's force and couple each item takes. A rigid support takes all."""
        kinds, features = self._items[:, it.KIND], self._layout.features[self._layout.first]
        shares = np.zeros((len(kinds), 2))
        for column, (rigid, held, sprung, value, total) in enumerate(_SUPPORTS):
            shares[np.isin(kinds, rigid), column] = 1.0
            gives = np.isin(kinds, sprung) & (features[:, held] == 0) & (features[:, total] > 0)
            shares[gives, column] = self._items[gives, value] / features[gives, total]
        return shares


# For a force and for a couple: the rigid kinds and their feature; the kinds with a spring, the
# column of its stiffness, and the feature that sums all springs at the station.
_SUPPORTS = (
    ((it.PIN, it.FIXED), lay.HELD, (it.SPRING,), it.VALUE, lay.SPRING),
    ((it.GUIDED, it.FIXED), lay.CLAMPED, (it.PIN, it.SPRING), it.END_VALUE, lay.ROTATIONAL_SPRING),
)


def _joined(values: Floats, sets: NDArray[np.int64]) -> Floats:
    """Values by set, with those of sets that act together in the first of them."""
    joined = np.zeros_like(values)
    np.add.at(joined, sets[:, ls.FIRST_SET], values)
    return joined


def _weights(tables: Tables, tile: tiles.Tile) -> Floats:
    """The weight of each state in each set."""
    (loads, sets, _), redundants = tables.loads, len(tables.skyline)
    weights = np.zeros((len(sets), redundants + len(loads)))
    weights[:, :redundants] = tile.weights[len(loads) :, 0].reshape(len(sets), redundants)
    weights[loads[:, ls.SET], redundants + np.arange(len(loads))] = tile.weights[: len(loads), 0]
    return weights


def _polynomials(tables: Tables, weights: Floats) -> Floats:
    """The weighted sums of the states' polynomials, by [polynomial, set, piece, power]."""
    first_entry, _, entries, polynomials, _, _ = tables.states
    sums = np.zeros((st.POLYNOMIALS, len(weights), len(first_entry), TERMS))
    for piece, entry in enumerate(first_entry):
        while entry >= 0:
            sums[:, :, piece] += (
                polynomials[entry, :, None] * weights[:, entries[entry, st.STATE], None]
            )
            entry = entries[entry, st.NEXT]
    return sums


def solve_beam(
    beams: Beams, index: int, span: float, EI: float, GA: float, weight: float = 0.0
) -> Solution:
    """Solve a beam that does not creep, with all its loads. GA = inf makes it rigid in shear."""
    spans = np.array([float(span)])
    check_beams(beams.take([index]), spans)
    own = {"EI": EI, "GA": GA, "mass_per_length": weight / GRAVITY}
    members = Members({name: np.array([float(value)]) for name, value in own.items()})
    return Response(Cases(beams, slice(index, index + 1), members, spans)).solution()
