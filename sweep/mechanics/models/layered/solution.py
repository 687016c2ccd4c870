"""The whole solution of one layered case, and the pattern that governs it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from sweep.mechanics.cases import Cases, PartStress
from sweep.mechanics.members import Floats
from sweep.mechanics.models.layered.curves import SHARES, Curve, term_values
from sweep.mechanics.models.layered.groups import groups_of
from sweep.mechanics.models.layered.loaded_beams import LoadedBeam
from sweep.mechanics.models.layered.requests import reading_of
from sweep.mechanics.models.response import DepthStress, Pattern
from sweep.mechanics.sections.warping.modes import Profile
from sweep_kernels import items as it
from sweep_kernels.layered import codes
from sweep_kernels.layered import layout as lay
from sweep_kernels.layered.blocks import solve_one
from sweep_kernels.layered.envelopes import TIE

_READINGS = (codes.DEFLECTION, codes.MOMENTS, codes.FORCES, codes.ROTATIONS)
_NEGLIGIBLE = 1e-12  # of a peak: loads that add less are left out of its pattern


@dataclass(frozen=True)
class Solution:
    """Some loads of one case, in SI. The rotation is the mean over the section, weighted by E y.

    `reactions[item]` is the upward force and clockwise couple of a support. The bending stress is
    the largest magnitude in the section.
    """

    reactions: Floats
    shear_force: Curve
    bending_moment: Curve
    rotation: Curve
    deflection: Curve
    bending_stress: Curve
    curve: Callable[[int, Floats], Curve]
    gauges: Callable[[str], tuple[Floats, int]]
    profile: Callable[[], Profile]

    def slips(self) -> dict[int, Curve]:
        """As `response.LayeredSolution` says."""
        return {n: self.curve(codes.FORCES, -own[None]) for n, own in self.profile().slips.items()}

    def stress_over_depth(self, peak: str) -> DepthStress:
        """As `response.LayeredSolution` says."""
        stress, profile = PartStress.named(peak), self.profile()
        gauges, sign = self.gauges(peak if stress and stress.kind != "shear" else "bending_stress")
        curve = self.curve(codes.MOMENTS, gauges)
        size, x = curve.peak(sign)
        right = curve.each(x, "right")
        side = "left" if (sign * right if sign else abs(right)).max() < size * 0.999999 else "right"
        levels, modes = profile.stresses.shape[1:]
        moments = self.curve(codes.MOMENTS, np.eye(levels * modes).reshape(-1, levels, modes))
        each = moments.each(x, side).reshape(levels, modes)
        plane = profile.stresses[..., 0] @ each[:, 0]
        whole = np.tensordot(profile.stresses, each)
        return DepthStress(x, profile.heights, profile.parts, whole, plane)


class Response:
    """One case, solved for each of its sets of loads. `bays` has their ends, in metres."""

    def __init__(self, cases: Cases) -> None:
        beam = LoadedBeam.of(cases.beams, cases.chosen.start, cases.members.scaled_cases)
        [group] = groups_of(cases.members, beam.levels)
        self._modes, self._is_one_part = (
            group.modes(beam.levels, beam.slip_factor),
            group.is_one_part,
        )
        self._profile = cache(lambda: group.profile(beam.levels, beam.slip_factor))
        self._beam, self._span, shape = beam, float(cases.spans[0]), self._modes.gauges.shape[2:]
        units = np.eye(shape[0] * shape[1]).reshape(-1, *shape)
        members = group.for_kernels(self._modes._replace(gauges=np.tile(units, (1, 4, 1, 1))))
        self._layout, reactions, terms, self._rates = solve_one(
            beam.beam, members, self._span, np.repeat(_READINGS, len(units))
        )
        self._reactions = reactions * [1.0, self._span]
        self._terms = dict(zip(_READINGS, terms.reshape(4, *shape, *terms.shape[1:]), strict=True))
        stations = self._layout.stations
        self._stations = stations[:, lay.X] * self._span
        self.bays: Floats = self._stations[np.r_[True, np.diff(stations[:-1, lay.BAY]) > 0, True]]
        self._keys = [(case, bay) for case in beam.patterned for bay in range(len(self.bays) - 1)]

    def solution(self, pattern: Pattern | None = None, level: float | None = None) -> Solution:
        """The steady loads with those of `pattern`, by default all; with `level`, only its own."""
        acts = np.array([True, *(pattern is None or key in pattern for key in self._keys)])
        counts = np.array([level is None or level == own for own in self._beam.levels])

        def curve(reading: int, gauges: Floats) -> Curve:
            terms = self._terms[reading][..., acts, :].sum(axis=-2)
            weighted = np.tensordot(gauges * counts[:, None], terms)
            return Curve(self._stations, self._rates, weighted)

        gauges = self._modes.gauges[0]
        return Solution(
            self._of_items(self._reactions[acts][:, counts].sum(axis=(0, 1))),
            curve(codes.FORCES, gauges[:1]),
            curve(codes.MOMENTS, gauges[:1]),
            curve(codes.ROTATIONS, gauges[:1]),
            curve(codes.DEFLECTION, gauges[:1]),
            curve(codes.MOMENTS, self._gauges("bending_stress")[0]),
            curve,
            self._gauges,
            self._profile,
        )

    def worst_pattern(self, variable: str) -> list[tuple[int, int]]:
        """The pattern that gives a peak; empty if no patterned load adds to it."""
        values = self._contenders(variable) if self._keys else np.empty((1, 0))
        if not values.size:
            return []
        worst = values[:, _worst(values)]
        least = _NEGLIGIBLE * abs(worst[0] + worst[1:].clip(0).sum())
        return [key for key, value in zip(self._keys, worst[1:], strict=True) if value > least]

    def _gauges(self, peak: str) -> tuple[Floats, int]:
        """Those of a peak, and its sign."""
        _, runs, sign = reading_of(peak, self._modes, self._is_one_part)
        return self._modes.gauges[0, [gauge for run in runs for gauge in range(*run)]], sign

    def _contenders(self, variable: str) -> Floats:
        """Each set's signed value at each of the places that may hold the peak."""
        reading = reading_of(variable, self._modes, self._is_one_part)[0]
        gauges, sign = self._gauges(variable)
        stations = self._layout.stations
        if reading >= codes.END_REACTION:
            bearing = stations[self._layout.nodes[:, lay.STATION]][:, [lay.HELD, lay.SPRING]]
            forces = sign * self._reactions.sum(axis=1)[:, bearing.any(axis=1), 0]
            own = {codes.END_REACTION: [0, -1], codes.INNER_REACTION: slice(1, -1)}
            return forces[:, own.get(reading, slice(None))]  # type: ignore[index]
        over = stations[:, lay.BAY_LENGTH] ** (reading == codes.OVER_BAY)
        terms, found = self._terms[reading if reading != codes.OVER_BAY else codes.DEFLECTION], []
        for piece, rates in enumerate(self._rates):
            basis = term_values(rates, SHARES).T / over[piece]
            for gauge in gauges:
                values = np.tensordot(gauge, terms[:, :, piece]) @ basis
                for signed in [sign * values] if sign else [values, -values]:
                    found.append(signed[:, _worst(signed)])
        return np.array(found).T

    def _of_items(self, reactions: Floats) -> Floats:
        """Each support's share of its node's force and couple. A rigid support takes all."""
        items, first = self._beam.beam.items, self._layout.ends[:, 0]
        kinds, stations, shares = items[:, it.KIND], self._layout.stations[first], []
        for rigid, held, sprung, value, total in _SUPPORTS:
            gives = np.isin(kinds, sprung) & (stations[:, held] == 0) & (stations[:, total] > 0)
            share = items[:, value] / np.where(gives, stations[:, total], 1.0)
            shares.append(np.where(gives, share, np.isin(kinds, rigid)))
        return reactions[np.searchsorted(self._layout.nodes[:, lay.STATION], first)] * np.transpose(
            shares
        )


# For a force and for a couple: the rigid kinds and their column of the stations; the kinds with a
# spring, the column of its stiffness, and the column that sums all springs at the station.
_SUPPORTS = (
    ((it.PIN, it.FIXED), lay.HELD, (it.SPRING,), it.VALUE, lay.SPRING),
    ((it.GUIDED, it.FIXED), lay.CLAMPED, (it.PIN, it.SPRING), it.END_VALUE, lay.TURNING),
)


def _worst(values: Floats) -> int:
    """The first place at which the envelope of `values[set, place]` is highest."""
    totals = values[0] + values[1:].clip(0).sum(axis=0)
    return int(np.argmax(totals * TIE >= totals.max() if totals.max() > 0 else totals))
