"""A beam as the methods see it: exact numbers in one unit of force and one of length."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sweep import units
from sweep.answers.beam.placed_beam import PlacedBeam

ZERO, ONE = Fraction(0), Fraction(1)
_UNITS = {"si": ("kN", "m"), "us": ("kip", "in")}


class Action(NamedTuple):
    """A downward force and a clockwise couple at one place."""

    at: Fraction
    force: Fraction = ZERO
    couple: Fraction = ZERO


class Ramp(NamedTuple):
    """A downward line load, with its intensity at the start and its rise per length."""

    start: Fraction
    end: Fraction
    intensity: Fraction
    rise: Fraction


class Loading(NamedTuple):
    """All that acts on a beam."""

    actions: list[Action]
    ramps: list[Ramp]


class Restraint(NamedTuple):
    """One movement that a support holds, with the solver's `reaction` to it.

    That is an upward force, or a clockwise couple if the restraint is `turning`. `give` is EI/k
    for a spring, and otherwise zero. `settled` is EI times the support's settlement.
    """

    name: str
    at: Fraction
    turning: bool
    give: Fraction
    reaction: Fraction
    settled: Fraction = ZERO

    @property
    def yields(self) -> bool:
        """Whether the beam moves here all the same."""
        return bool(self.give or self.settled)

    @property
    def allowed(self) -> str:
        """`movement` in symbols."""
        spring = [f"{'-' * self.turning}{self.name} EI/k"] if self.give else []
        return " + ".join(spring + ["EI d"] * bool(self.settled)) or "0"

    def movement(self, reaction: Fraction) -> Fraction:
        """EI times the deflection, or the rotation, that goes with a reaction of this size."""
        return self.settled + self.give * (-reaction if self.turning else reaction)

    def action(self, reaction: Fraction) -> Action:
        """What a reaction of this size does to the beam."""
        return Action(self.at, couple=reaction) if self.turning else Action(self.at, -reaction)


class Interval(NamedTuple):
    """A stretch between stations. `bend` and `slide` are the section's EI over its EI and GA.

    `curl` is the section's EI times the free, sagging curvature from heat.
    """

    start: Fraction
    end: Fraction
    bend: Fraction
    slide: Fraction
    curl: Fraction

    @property
    def length(self) -> Fraction:
        """From start to end."""
        return self.end - self.start


@dataclass(frozen=True)
class Problem:
    """`metres` is the size of the unit of length. `slide` is the section's EI/GA.

    `sprung_hinges` pair the place of a hinge that has a spring with its EI/k.
    """

    system: str
    force_unit: str
    length_unit: str
    metres: Fraction
    span: Fraction
    EI: Fraction
    slide: Fraction
    intervals: list[Interval]
    restraints: list[Restraint]
    hinges: list[Fraction]
    sprung_hinges: list[tuple[Fraction, Fraction]]
    loads: Loading

    @property
    def length(self) -> Fraction:
        """From end to end."""
        return self.intervals[-1].end

    @property
    def heated(self) -> bool:
        """Whether heat curves any interval."""
        return any(interval.curl for interval in self.intervals)

    def cut_at(self, at: Fraction) -> list[Interval]:
        """The intervals, with one more station."""
        cut = []
        for interval in self.intervals:
            inside = interval.start < at < interval.end
            cut += (
                [interval._replace(end=at), interval._replace(start=at)] if inside else [interval]
            )
        return cut


def exact(value: float) -> Fraction:
    """The shortest decimal that rounds to `value`."""
    return Fraction(repr(float(value)))


def state_problem(
    beam: PlacedBeam, EI: float, GA: float, reactions: NDArray[np.float64], system: str
) -> Problem:
    """Convert a case from SI. `reactions` has a force and a couple for each support."""
    force_unit, length_unit = _UNITS[system]
    newtons = exact(units.factor(force_unit, "force"))
    metres = exact(units.factor(length_unit, "length"))
    slide, rigidity = _over(EI, GA) / metres**2, exact(EI) / (newtons * metres**2)
    return Problem(
        system,
        force_unit,
        length_unit,
        metres,
        span=exact(beam.span) / metres,
        EI=rigidity,
        slide=slide,
        intervals=_intervals(beam, rigidity, slide, metres),
        restraints=_restraints(beam, EI, reactions, newtons, metres),
        hinges=[exact(at) / metres for at in beam.hinges],
        sprung_hinges=[(exact(at) / metres, _over(EI, k) / metres) for at, k in beam.sprung_hinges],
        loads=_loads(beam, newtons, metres),
    )


def _over(rigidity: float, stiffness: float) -> Fraction:
    return ZERO if math.isinf(stiffness) else exact(rigidity) / exact(stiffness)


def _intervals(beam: PlacedBeam, EI: Fraction, slide: Fraction, metres: Fraction) -> list[Interval]:
    intervals = []
    for start, end in pairwise(beam.stations):
        factors = (part[2:] for part in beam.segments if part.start <= start < part.end)
        bending, shear = map(exact, next(factors, (1.0, 1.0)))
        ends = exact(start) / metres, exact(end) / metres
        strain = sum(exact(heat.strain) for heat in beam.heat if heat.start <= start < heat.end)
        curl = EI * strain * metres / exact(beam.depth) if strain else ZERO
        intervals.append(Interval(*ends, 1 / bending, slide / shear, curl))
    return intervals


def _restraints(
    beam: PlacedBeam, EI: float, reactions: NDArray[np.float64], newtons: Fraction, metres: Fraction
) -> list[Restraint]:
    restraints = []
    for number, (support, reaction) in enumerate(zip(beam.supports, reactions, strict=True), 1):
        at, (force, couple) = exact(support.at) / metres, (exact(r) / newtons for r in reaction)
        if support.type != "guided" and support.stiffness:
            give = _over(EI, support.stiffness) / metres**3
            drop = sum(exact(one.value) for one in beam.settlements if one.at == support.at)
            settled = exact(EI) * drop / (newtons * metres**3)
            restraints.append(Restraint(f"R{number}", at, False, give, force, settled))
        if support.type in ("fixed", "guided") or support.rotational_stiffness:
            give = _over(EI, support.rotational_stiffness or math.inf) / metres
            restraints.append(Restraint(f"M{number}", at, True, give, couple / metres))
    return restraints


def _loads(beam: PlacedBeam, newtons: Fraction, metres: Fraction) -> Loading:
    actions = [Action(exact(at) / metres, exact(value) / newtons) for at, value, _ in beam.forces]
    for at, value, _ in beam.couples:
        actions.append(Action(exact(at) / metres, couple=exact(value) / (newtons * metres)))
    ramps = []
    for load in beam.line_loads:
        start, end = (exact(at) / metres for at in load[:2])
        first, last = (exact(value) * metres / newtons for value in (load.first, load.last))
        ramps.append(Ramp(start, end, first, (last - first) / (end - start)))
    return Loading(actions, ramps)
