"""Macaulay's method: one expression for the whole beam, in brackets that open at each load."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import comb

from sweep.answers.beam.by_hand.equations import Form, solve
from sweep.answers.beam.by_hand.problem import ONE, ZERO, Loading, Problem
from sweep.answers.beam.by_hand.sheet import Sheet, Term, plain, summed
from sweep.answers.beam.by_hand.statics import Balance

Bracket = tuple[Fraction, int, Fraction]  # (a, n, c) stands for c <x - a>^n


@dataclass(frozen=True)
class _Movement:
    """EI times the rotation or the deflection: known brackets, and one for each constant."""

    known: list[Bracket]
    constants: dict[str, tuple[Fraction, int]]

    def at(self, x: Fraction) -> Form:
        multiples = {name: _value([(*bracket, ONE)], x) for name, bracket in self.constants.items()}
        return Form(multiples, _value(self.known, x))


def deflection(problem: Problem, balance: Balance, at: Fraction, sheet: Sheet) -> Fraction:
    """EI times the deflection at `at`."""
    rotation, sag = _integrate(problem, balance, *_strains(problem, balance.loading, sheet), sheet)
    conditions, checks = (
        [balance.condition(held, (rotation if held.turning else sag).at(held.at)) for held in group]
        for group in (balance.kept, balance.released)
    )
    constants = solve(conditions)
    sheet.step("Constants, from the supports")
    sheet.equations(conditions)
    sheet.values(constants, {name: 3 if name == "D" else 2 for name in sag.constants})
    sheet.checks(checks, constants)
    there = sag.at(at)
    terms = [sheet.clean(size * constants[name], 3) for name, size in there.multiples.items()]
    terms += [sheet.clean(_value([bracket], at), 3) for bracket in sag.known]
    sheet.step(f"Put in x = {plain(at)}")
    sheet.line(f"EI w = {summed((term, '') for term in terms)}")
    return there.value(constants)


def _strains(
    problem: Problem, loading: Loading, sheet: Sheet
) -> tuple[list[Bracket], list[Bracket]]:
    """EI times the curvature, and EI times the shear strain."""
    moment = _collected(b for b in _moment(loading) if b[0] < problem.length)
    shear = [(a, n - 1, c * n) for a, n, c in moment if n]
    sheet.step("Moment and shear force. <x - a>^n is (x - a)^n from x = a on, and 0 before")
    sheet.line(f"M = {summed(_terms(moment, 1, sheet))}")
    sheet.line(f"V = {summed(_terms(shear, 0, sheet))}")
    bent = _scaled(moment, [(part.start, part.bend) for part in problem.intervals])
    bent = _collected([*bent, *_heat(problem)])
    slid = _scaled(shear, [(part.start, part.slide) for part in problem.intervals])
    sheet.step("Strains, times EI. Each step in stiffness opens new brackets")
    curvature = "M" if bent == moment else summed(_terms(bent, 1, sheet))
    sheet.line(f"bending:  b = M EI/EI(x){' + EI kappa' * problem.heated} = {curvature}")
    sheet.line(f"shear:    g = V EI/GA(x) = {summed(_terms(slid, 2, sheet))}")
    return bent, slid


def _integrate(
    problem: Problem, balance: Balance, bent: list[Bracket], slid: list[Bracket], sheet: Sheet
) -> tuple[_Movement, _Movement]:
    kinks = {"C": ZERO} | {f"H{number}": at for number, at in enumerate(problem.hinges, 1)}
    turned = _integral((a, n, -c) for a, n, c in bent)
    turned += [(at, 0, -kink) for at, kink in balance.kinks.items()]
    rotation = _Movement(turned, {name: (at, 0) for name, at in kinks.items()})
    constants = {"D": (ZERO, 0)} | {name: (at, 1) for name, at in kinks.items()}
    sag = _Movement(_collected(_integral(turned + slid)), constants)
    hinges = ". Each H is EI times the kink at a hinge" if problem.hinges else ""
    sheet.step(f"Integrate EI theta' = -b and EI w' = EI theta + g{hinges}")
    for name, movement, power in (("theta", rotation, 2), ("w", sag, 3)):
        unknown = [(ONE, f"{c} {_bracket(*b)}".strip()) for c, b in movement.constants.items()]
        sheet.line(f"EI {name} = {summed(unknown + _terms(movement.known, power, sheet))}")
    return rotation, sag


def _moment(loading: Loading) -> Iterable[Bracket]:
    """A line load runs on to the right end, and an opposite one takes over where it stops."""
    for at, force, couple in loading.actions:
        yield from [(at, 0, couple), (at, 1, -force)]
    for start, end, intensity, rise in loading.ramps:
        yield from [(start, 2, -intensity / 2), (start, 3, -rise / 6)]
        yield from [(end, 2, (intensity + rise * (end - start)) / 2), (end, 3, rise / 6)]


def _heat(problem: Problem) -> Iterable[Bracket]:
    """EI times the free curvature, as a step wherever it changes."""
    before = ZERO
    for interval in problem.intervals:
        yield interval.start, 0, interval.curl - before
        before = interval.curl


def _scaled(brackets: list[Bracket], factors: list[tuple[Fraction, Fraction]]) -> list[Bracket]:
    """`brackets` times a factor that takes a new value at each of some places.

    A bracket that is already open at a step is expanded about it by the binomial theorem.
    """
    scaled, before = [], ZERO
    for step, factor in factors:
        change, before = factor - before, factor
        for a, n, c in brackets if change else []:
            start = max(a, step)
            scaled += [
                (start, k, change * c * comb(n, k) * (start - a) ** (n - k)) for k in range(n + 1)
            ]
    return _collected(scaled)


def _collected(brackets: Iterable[Bracket]) -> list[Bracket]:
    sums: dict[tuple[Fraction, int], Fraction] = defaultdict(Fraction)
    for a, n, c in brackets:
        sums[a, n] += c
    return sorted((a, n, c) for (a, n), c in sums.items() if c)


def _integral(brackets: Iterable[Bracket]) -> list[Bracket]:
    return [(a, n + 1, c / (n + 1)) for a, n, c in brackets]


def _value(brackets: Iterable[Bracket], x: Fraction) -> Fraction:
    return sum((c * (x - a) ** n for a, n, c in brackets if a <= x), ZERO)


def _bracket(a: Fraction, n: int) -> str:
    return f"<x - {plain(a)}>^{n}" if a else ("", "x", f"x^{n}")[min(n, 2)]


def _terms(brackets: list[Bracket], power: int, sheet: Sheet) -> list[Term]:
    return [(sheet.clean(c, power - n), _bracket(a, n)) for a, n, c in brackets]
