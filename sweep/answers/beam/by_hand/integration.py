"""Direct integration: two constants for each interval, fixed by supports and continuity."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from numpy.polynomial.polynomial import polyadd, polyint

from sweep.answers.beam.by_hand.equations import Equation, Form, solve
from sweep.answers.beam.by_hand.problem import ONE, ZERO, Interval, Loading, Problem
from sweep.answers.beam.by_hand.sheet import Sheet, plain, summed
from sweep.answers.beam.by_hand.statics import (
    Balance,
    Polynomial,
    curvature,
    inner_forces,
    value_at,
)


@dataclass(frozen=True)
class _Piece:
    """EI theta = C + rotation(s) and EI w = D + C s + sag(s), with C and D numbered."""

    number: int
    interval: Interval
    rotation: Polynomial
    sag: Polynomial

    def movement(self, x: Fraction, turning: bool) -> Form:
        s, turn, shift = x - self.interval.start, f"C{self.number}", f"D{self.number}"
        if turning:
            return Form({turn: ONE}, value_at(self.rotation, s))
        return Form({shift: ONE, turn: s}, value_at(self.sag, s))


def deflection(problem: Problem, balance: Balance, at: Fraction, sheet: Sheet) -> Fraction:
    """EI times the deflection at `at`."""
    sheet.step(
        f"Integrate theta' = -M/EI(x){' - kappa' * problem.heated} and w' = theta + V/GA(x) on "
        "each interval, with s measured from its start"
    )
    numbered = enumerate(problem.intervals, 1)
    pieces = [_integrate(number, part, balance.loading, sheet) for number, part in numbered]
    supports, checks = (
        [balance.condition(r, _holding(pieces, r.at).movement(r.at, r.turning)) for r in group]
        for group in (balance.kept, balance.released)
    )
    conditions = _continuity(pieces, problem.hinges, balance.kinks) + supports
    constants = solve(conditions)
    sheet.step("Constants, from continuity and the supports")
    sheet.equations(conditions)
    names = [(f"{c}{piece.number}", n) for piece in pieces for c, n in (("C", 2), ("D", 3))]
    sheet.values(constants, dict(names))
    sheet.checks(checks, constants)
    piece = _holding(pieces, at)
    whole = polyadd(piece.sag, [constants[f"D{piece.number}"], constants[f"C{piece.number}"]])
    sheet.step(f"Put s = {plain(at - piece.interval.start)} into interval {piece.number}")
    sheet.line(f"EI w = {summed(sheet.polynomial(whole, 3))}")
    return piece.movement(at, turning=False).value(constants)


def _integrate(number: int, interval: Interval, loading: Loading, sheet: Sheet) -> _Piece:
    shear, moment = inner_forces(loading, interval.start)
    rotation = polyint(-curvature(interval, moment), k=ZERO)
    sag = polyint(polyadd(rotation, shear * interval.slide), k=ZERO)
    turn, shift = f"C{number}", f"D{number}"
    sheet.line(f"interval {number}, x = {plain(interval.start)} to {plain(interval.end)}")
    sheet.line(f"V = {summed(sheet.polynomial(shear, 0))}", 2)
    sheet.line(f"M = {summed(sheet.polynomial(moment, 1))}", 2)
    sheet.line(f"EI theta = {summed([(ONE, turn), *sheet.polynomial(rotation, 2)])}", 2)
    sheet.line(f"EI w = {summed([(ONE, shift), (ONE, f'{turn} s'), *sheet.polynomial(sag, 3)])}", 2)
    return _Piece(number, interval, rotation, sag)


def _holding(pieces: list[_Piece], x: Fraction) -> _Piece:
    return next((piece for piece in pieces if x < piece.interval.end), pieces[-1])


def _continuity(
    pieces: list[_Piece], hinges: list[Fraction], kinks: dict[Fraction, Fraction]
) -> list[Equation]:
    """The deflection is continuous at every station, and the rotation wherever no hinge is."""
    equations = []
    for left, right in pairwise(pieces):
        x = right.interval.start
        for turning in [False] if x in hinges else [True, False]:
            gap = left.movement(x, turning).plus(right.movement(x, turning), -1)
            meaning = f"no jump in {'theta' if turning else 'w'} at x = {plain(x)}"
            if turning and x in kinks:
                equations.append(Equation(f"the kink at x = {plain(x)}", gap, 2, kinks[x]))
            else:
                equations.append(Equation(meaning, gap, 3 - turning))
    return equations
