"""Mohr's method: the deflection is the moment in a conjugate beam that carries M/EI.

Its shear force is the rotation. Shear strain adds slope without turning the sections, so it loads
the conjugate beam with couples of V/GA per length.
"""

from dataclasses import dataclass
from fractions import Fraction

from sweep.answers.beam.by_hand.equations import Equation, Form, solve
from sweep.answers.beam.by_hand.problem import (
    ONE,
    ZERO,
    Action,
    Interval,
    Loading,
    Problem,
    Restraint,
)
from sweep.answers.beam.by_hand.sheet import Sheet, listed, plain, summed
from sweep.answers.beam.by_hand.statics import Balance, curvature, cut, inner_forces

# By whether the real beam is held there against (deflection, rotation): real, then conjugate.
_ENDS = {
    (False, False): ("free end", "fixed end"),
    (True, False): ("supported end", "pinned end"),
    (False, True): ("guided end", "guided end"),
    (True, True): ("fixed end", "free end"),
}
_INSIDE = {
    (True, False): ("support", "hinge"),
    (False, True): ("guided support", "joint that carries no shear force"),
    (True, True): ("fixed support", "cut"),
}


@dataclass(frozen=True)
class _Conjugate:
    """Resultants of the conjugate beam's load, and a unit of each of its unknown reactions."""

    loads: list[Action]
    reactions: dict[str, Action]

    def cut(self, x: Fraction, beyond: bool = False) -> tuple[Form, Form]:
        """Shear force and moment at a station; at the right end, `beyond` its reactions or not."""
        units = {
            name: cut(Loading([unit], []), x)
            for name, unit in self.reactions.items()
            if beyond or not name.endswith("right")
        }
        shear, moment = cut(Loading(self.loads, []), x)
        return (
            Form({name: effect[0] for name, effect in units.items()}, shear),
            Form({name: effect[1] for name, effect in units.items()}, moment),
        )

    def condition(self, balance: Balance, restraint: Restraint) -> Equation:
        """What a restraint of the real beam demands of the conjugate's shear force or moment."""
        shear, moment = self.cut(restraint.at)
        return balance.condition(restraint, shear if restraint.turning else moment)


def deflection(problem: Problem, balance: Balance, at: Fraction, sheet: Sheet) -> Fraction:
    """EI times the deflection at `at`."""
    reactions = _supports(problem, balance, sheet)
    sheet.step(
        f"Conjugate load, times EI: q = M EI/EI(x){' + EI kappa' * problem.heated} downward, and "
        "clockwise couples of m = V EI/GA(x) per length, with s from the start of each interval. "
        "Over a length b, a term c s^n has the area c b^(n+1)/(n+1), at b/(n+2) from the right"
    )
    loads = [load for part in problem.cut_at(at) for load in _load(part, balance.loading, sheet)]
    for x, kink in balance.kinks.items():
        sheet.line(f"x = {plain(x)}: the kink is a force of {sheet.number(kink, 2)}")
        loads.append(Action(x, kink))
    beam = _Conjugate(loads, reactions)
    equations = _equilibrium(problem, balance, beam)
    found = solve(equations)
    sheet.step("Conjugate reactions, by statics. Its shear force is EI theta and its moment EI w")
    sheet.equations(equations)
    sheet.values(found, {name: 3 if unit.couple else 2 for name, unit in reactions.items()})
    sheet.checks([beam.condition(balance, held) for held in balance.released], found)
    moment = beam.cut(at)[1]
    terms = [size * found[name] for name, size in moment.multiples.items()]
    terms += [cut(Loading([load], []), at)[1] for load in loads]
    sheet.step(f"Conjugate moment at x = {plain(at)}, from the reactions and loads to its left")
    sheet.line(f"EI w = {summed((sheet.clean(term, 3), '') for term in terms)}")
    return moment.value(found)


def _supports(problem: Problem, balance: Balance, sheet: Sheet) -> dict[str, Action]:
    """Turn each condition on the real beam's movement into one on the conjugate's forces."""
    beam = "released beam" if balance.released else "beam"
    sheet.step(f"Conjugate of the {beam}. Its reactions are forces Q and couples K")
    ends = {ZERO: "left", problem.length: "right"}
    reactions: dict[str, Action] = {}
    for x in sorted({*ends, *problem.hinges, *(held.at for held in balance.kept)}):
        here = {held.turning: held for held in balance.kept if held.at == x}
        holds, own = (False in here, True in here), {}
        yielding = {turning: held for turning, held in here.items() if held.yields}
        if x in ends and (True in yielding or not holds[1]):
            own[f"Q_{ends[x]}"] = Action(x, -ONE)
        if x in ends and (False in yielding or not holds[0]):
            own[f"K_{ends[x]}"] = Action(x, couple=ONE)
        if x in ends or here:
            real, conjugate = (_ENDS if x in ends else _INSIDE)[holds]
            real = f"partly {real}" if True in yielding else real
            imposed = " and".join(map(_imposed, yielding.values()))
            named = f" ({', '.join(own)})" if own else ""
            sheet.line(f"x = {plain(x)}: the {real} becomes a {conjugate}{imposed}{named}")
        if x in problem.hinges:
            name = f"Q_hinge{problem.hinges.index(x) + 1}"
            own[name] = Action(x, -ONE)
            sheet.line(f"x = {plain(x)}: the hinge becomes a support ({name})")
        reactions |= own
    return reactions


def _imposed(restraint: Restraint) -> str:
    """What a spring or a settlement imposes on the conjugate beam."""
    cause = "settlement" if restraint.settled else "spring"
    effect = "shear force" if restraint.turning else "moment"
    return f" with the {cause}'s {effect}, {restraint.allowed}"


def _load(interval: Interval, loading: Loading, sheet: Sheet) -> list[Action]:
    """The resultants of one interval: a force for each power of s, and one couple."""
    shear, moment = inner_forces(loading, interval.start)
    load, couples, size = curvature(interval, moment), shear * interval.slide, interval.length
    forces = [
        Action(interval.end - size / (n + 2), height * size ** (n + 1) / (n + 1))
        for n, height in enumerate(load)
    ]
    couple = sum((height * size ** (n + 1) / (n + 1) for n, height in enumerate(couples)), ZERO)
    areas = [f"{plain(f.force)} at x = {plain(f.at)}" for f in forces if sheet.clean(f.force, 2)]
    sheet.line(f"x = {plain(interval.start)} to {plain(interval.end)}")
    sheet.line(f"q = {summed(sheet.polynomial(load, 1))}", 2)
    if areas:
        sheet.line(f"areas: {listed(areas)}", 2)
    if interval.slide:
        total = sheet.number(couple, 3)
        sheet.line(f"m = {summed(sheet.polynomial(couples, 2))}, in all {total}", 2)
    return [*forces, Action(interval.start + size / 2, couple=couple)]


def _equilibrium(problem: Problem, balance: Balance, beam: _Conjugate) -> list[Equation]:
    """Balance of the whole, and a condition at each joint, spring and settlement."""
    forces, moments = beam.cut(problem.length, beyond=True)
    return [
        Equation("upward forces", forces, 2),
        Equation(f"clockwise moments about x = {plain(problem.length)}", moments, 3),
        *(
            beam.condition(balance, held)
            for held in balance.kept
            if held.yields or 0 < held.at < problem.length
        ),
    ]
