"""Equilibrium: which restraints are redundant, the other reactions, and the inner forces."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyadd, polyint
from numpy.typing import NDArray

from sweep.answers.beam.by_hand.equations import Elimination, Equation, Form, Values, solve
from sweep.answers.beam.by_hand.problem import ONE, ZERO, Interval, Loading, Problem, Restraint
from sweep.answers.beam.by_hand.sheet import Sheet, plain

Polynomial = NDArray[Any]  # of fractions, lowest power first


@dataclass(frozen=True)
class Balance:
    """A beam in equilibrium. `kept` are the restraints of the determinate, released beam.

    `loading` holds the loads and all `reactions`. `kinks` has, by place, EI times the sagging
    angle M/k of the hinges that have a spring.
    """

    kept: list[Restraint]
    released: list[Restraint]
    reactions: Values
    loading: Loading
    kinks: dict[Fraction, Fraction]

    def condition(self, restraint: Restraint, form: Form) -> Equation:
        """That `form`, EI times the movement at a restraint, is what the restraint allows."""
        moved = f"EI {'theta' if restraint.turning else 'w'}({plain(restraint.at)})"
        target = restraint.movement(self.reactions[restraint.name])
        return Equation(f"{moved} = {restraint.allowed}", form, 3 - restraint.turning, target)


def cut(loading: Loading, at: Fraction) -> tuple[Fraction, Fraction]:
    """The shear force and the moment just right of `at`, from all that acts to the left."""
    shear = moment = ZERO
    for action in loading.actions:
        if action.at <= at:
            shear -= action.force
            moment += action.couple - action.force * (at - action.at)
    for ramp in loading.ramps:
        if ramp.start < at:
            reach, arm = min(at, ramp.end) - ramp.start, at - ramp.start
            rectangle, triangle = ramp.intensity * reach, ramp.rise * reach**2 / 2
            shear -= rectangle + triangle
            moment -= rectangle * (arm - reach / 2) + triangle * (arm - 2 * reach / 3)
    return shear, moment


def inner_forces(loading: Loading, start: Fraction) -> tuple[Polynomial, Polynomial]:
    """V and M on the interval that begins at `start`, in powers of s = x - start."""
    load = np.array([ZERO, ZERO])
    for ramp in loading.ramps:
        if ramp.start <= start < ramp.end:
            load += [ramp.intensity + ramp.rise * (start - ramp.start), ramp.rise]
    shear_there, moment_there = cut(loading, start)
    shear = polyint(-load, k=shear_there)
    return shear, polyint(shear, k=moment_there)


def curvature(interval: Interval, moment: Polynomial) -> Polynomial:
    """The section's EI times the sagging curvature, from the moment and from heat."""
    return polyadd(moment * interval.bend, np.array([interval.curl]))


def value_at(polynomial: Polynomial, s: Fraction) -> Fraction:
    """The exact value."""
    return sum((size * s**power for power, size in enumerate(polynomial)), ZERO)


def _residuals(problem: Problem, loading: Loading) -> list[Fraction]:
    """What equilibrium makes zero: V and M beyond the right end, and M at each hinge."""
    return [*cut(loading, problem.length), *(cut(loading, at)[1] for at in problem.hinges)]


def _unit_residuals(problem: Problem, restraint: Restraint) -> list[Fraction]:
    return _residuals(problem, Loading([restraint.action(ONE)], []))


def equilibrium(problem: Problem, unknown: Sequence[Restraint], loading: Loading) -> list[Equation]:
    """The equations of statics for the reactions of `unknown`."""
    meanings = ["upward forces", f"clockwise moments about x = {plain(problem.length)}"]
    meanings += [f"moment at the hinge, x = {plain(at)}" for at in problem.hinges]
    columns = {restraint.name: _unit_residuals(problem, restraint) for restraint in unknown}
    return [
        Equation(meanings[row], Form({n: c[row] for n, c in columns.items()}, known), min(row, 1))
        for row, known in enumerate(_residuals(problem, loading))
    ]


def with_reactions(loading: Loading, restraints: Sequence[Restraint], sizes: Values) -> Loading:
    """`loading` and the reactions of these restraints."""
    added = [restraint.action(sizes[restraint.name]) for restraint in restraints]
    return Loading(loading.actions + added, loading.ramps)


def _determinate(problem: Problem, at: Fraction) -> list[Restraint]:
    """Just enough restraints to hold the beam: those next to `at` first, and soft springs last.

    That keeps the unit-load diagrams short, and the effect of rounding in the redundants small.
    """

    def rank(restraint: Restraint) -> tuple[Fraction, int, Fraction]:
        low, high = sorted([at, restraint.at])
        between = {other.at for other in problem.restraints if low < other.at < high}
        give = restraint.give * (problem.span**2 if restraint.turning else 1)
        return max(give, problem.span**3), len(between), restraint.at

    elimination, kept = Elimination(), set()
    for restraint in sorted(problem.restraints, key=rank):
        effects = {str(row): size for row, size in enumerate(_unit_residuals(problem, restraint))}
        if elimination.add(Form(effects)):
            kept.add(restraint)
    return [restraint for restraint in problem.restraints if restraint in kept]


def balance(problem: Problem, at: Fraction, sheet: Sheet) -> Balance:
    """Take the redundants from the solver, and find the other reactions by statics."""
    kept = _determinate(problem, at)
    released = [restraint for restraint in problem.restraints if restraint not in kept]
    redundants = {restraint.name: restraint.reaction for restraint in released}
    loading = with_reactions(problem.loads, released, redundants)
    equations = equilibrium(problem, kept, loading)
    found = solve(equations)
    if released:
        sheet.step("Redundant reactions, from the solver. The released beam carries them as loads")
        sheet.reactions(released, redundants)
    sheet.step("Reactions, by statics")
    sheet.equations(equations)
    sheet.reactions(kept, found)
    loading = with_reactions(loading, kept, found)
    return Balance(kept, released, redundants | found, loading, _kinks(problem, loading, sheet))


def _kinks(problem: Problem, loading: Loading, sheet: Sheet) -> dict[Fraction, Fraction]:
    kinks: dict[Fraction, Fraction] = {}
    if problem.sprung_hinges:
        sheet.step("Kinks at the hinges that have a spring. EI theta falls there by M EI/k")
    for at, give in problem.sprung_hinges:
        moment = cut(loading, at)[1]
        kinks[at] = kinks.get(at, ZERO) + moment * give
        product = f"{sheet.number(moment, 1)} * {plain(give)}"
        sheet.line(f"x = {plain(at)}: M EI/k = {product} = {sheet.number(moment * give, 2)}")
    return kinks
