"""Virtual work: a unit load's inner forces, working through the real strains.

By the reduction theorem the unit load may stand on the released, determinate beam.
"""

from fractions import Fraction
from itertools import chain

from numpy.polynomial.polynomial import polyint, polymul

from sweep.answers.beam.by_hand.equations import Values, solve
from sweep.answers.beam.by_hand.problem import (
    ONE,
    ZERO,
    Action,
    Interval,
    Loading,
    Problem,
    Restraint,
)
from sweep.answers.beam.by_hand.sheet import Sheet, plain, powers, summed
from sweep.answers.beam.by_hand.statics import (
    Balance,
    Polynomial,
    cut,
    equilibrium,
    inner_forces,
    value_at,
    with_reactions,
)


def deflection(problem: Problem, balance: Balance, at: Fraction, sheet: Sheet) -> Fraction:
    """EI times the deflection at `at`."""
    unit = Loading([Action(at, ONE)], [])
    reactions = solve(equilibrium(problem, balance.kept, unit))
    beam = "released beam" if balance.released else "beam"
    sheet.step(f"Reactions of the {beam} to a unit load at x = {plain(at)}")
    sheet.line(", ".join(f"{r.name.lower()} = {plain(reactions[r.name])}" for r in balance.kept))
    virtual = with_reactions(unit, balance.kept, reactions)
    sheet.step(
        "Integrals, times EI, wherever the unit load causes a moment m or a shear force v; s is "
        "measured from the start of each interval"
    )
    works = [_work(part, balance.loading, virtual, sheet) for part in problem.cut_at(at)]
    works += [_support_work(held, balance, reactions[held.name], sheet) for held in balance.kept]
    works += [_hinge_work(x, kink, virtual, sheet) for x, kink in balance.kinks.items()]
    parts = {"bending": ZERO, "shear": ZERO}
    for cause, work in chain.from_iterable(own.items() for own in works):
        parts[cause] = parts.get(cause, ZERO) + work
    sheet.step(f"Add {' + '.join(parts)}")
    sheet.line(f"EI w = {summed((sheet.clean(part, 3), '') for part in parts.values())}")
    return sum(parts.values(), ZERO)


def _support_work(held: Restraint, balance: Balance, unit: Fraction, sheet: Sheet) -> Values:
    """EI times the work of `unit`, the unit load's reaction, where a support yields."""
    works, name = {}, held.name
    if held.give:
        works["springs"] = work = balance.reactions[name] * unit * held.give
        sheet.line(f"spring:  {name} {name.lower()} EI/k = {sheet.number(work, 3)}")
    if held.settled:
        works["settlement"] = work = unit * held.settled
        sheet.line(f"settlement:  {name.lower()} EI d = {sheet.number(work, 3)}")
    return works


def _hinge_work(at: Fraction, kink: Fraction, virtual: Loading, sheet: Sheet) -> Values:
    work = cut(virtual, at)[1] * kink
    sheet.line(f"hinge at x = {plain(at)}:  M m EI/k = {sheet.number(work, 3)}")
    return {"springs": work}


def _work(interval: Interval, real: Loading, virtual: Loading, sheet: Sheet) -> Values:
    """EI times the work in bending, in shear and through the curvature from heat."""
    unit_shear, unit_moment = inner_forces(virtual, interval.start)
    if not any(unit_moment):
        return {}
    shear, moment = inner_forces(real, interval.start)
    bent = _product_integral(moment, unit_moment, interval.length) * interval.bend
    slid = _product_integral(shear, unit_shear, interval.length) * interval.slide
    sheet.line(f"x = {plain(interval.start)} to {plain(interval.end)}")
    sheet.line(f"M = {summed(sheet.polynomial(moment, 1))},  m = {summed(powers(unit_moment))}", 2)
    sheet.line(f"V = {summed(sheet.polynomial(shear, 0))},  v = {summed(powers(unit_shear))}", 2)
    sheet.line(f"bending:  integral of M m EI/EI(x) = {sheet.number(bent, 3)}", 2)
    sheet.line(f"shear:    integral of V v EI/GA(x) = {sheet.number(slid, 3)}", 2)
    works = {"bending": bent, "shear": slid}
    if interval.curl:
        works["heat"] = value_at(polyint(unit_moment, k=ZERO), interval.length) * interval.curl
        sheet.line(f"heat:     integral of m EI kappa = {sheet.number(works['heat'], 3)}", 2)
    return works


def _product_integral(first: Polynomial, second: Polynomial, length: Fraction) -> Fraction:
    return value_at(polyint(polymul(first, second), k=ZERO), length)
