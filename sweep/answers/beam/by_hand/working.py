"""Working out one deflection by one method, from the data to the answer."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby

from sweep.answers.beam.by_hand import integration, macaulay, mohr, virtual_work
from sweep.answers.beam.by_hand.problem import ZERO, Problem, exact
from sweep.answers.beam.by_hand.sheet import DIGITS, Sheet, plain, summed
from sweep.answers.beam.by_hand.statics import balance
from sweep.display.text import figure
from sweep.errors import SweepError, suggestion
from sweep.units.kinds import KINDS

METHODS = {
    "macaulay": ("Macaulay's method", macaulay.deflection),
    "integration": ("Direct integration", integration.deflection),
    "mohr": ("Mohr's conjugate beam", mohr.deflection),
    "virtual-work": ("Virtual work", virtual_work.deflection),
}


@dataclass(frozen=True)
class Working:
    """The downward `deflection` at `position`, both in metres, and the steps that gave it."""

    method: str
    position: float
    deflection: float
    steps: str = field(repr=False)

    def __str__(self) -> str:
        return self.steps


def check_method(method: str | None) -> None:
    """Refuse a name that is no method."""
    if method is not None and str(method) not in METHODS:
        raise SweepError(f'no method "{method}"{suggestion(str(method), METHODS)}')


def work_out(method: str, problems: Sequence[tuple[str, Problem]], position: float) -> Working:
    """The deflection at `position` metres from the left end, as the sum over `problems`.

    Each is a heading, or "", and some of the loads with the rigidities that creep leaves them.
    """
    first = problems[0][1]
    at = exact(position) / first.metres
    lines = [f"{METHODS[method][0]}: the deflection at x = {plain(at)} {first.length_unit}"]
    parts = []
    for heading, problem in problems:
        sheet = Sheet(problem)
        parts.append(_deflection(method, problem, at, sheet))
        lines += [*([f"\n{heading}"] if heading else []), str(sheet)]
    if len(parts) > 1:
        shown = summed((part / exact(KINDS["size"].scale(first.system)), "") for part in parts)
        total = f"In all, w = {shown} = {_size(sum(parts, ZERO), first.system)}"
        lines.append("\n" + " ".join(total.split()))
    return Working(method, position, float(sum(parts)), "\n".join(lines))


def _deflection(method: str, problem: Problem, at: Fraction, sheet: Sheet) -> Fraction:
    """In metres."""
    _write_data(problem, sheet)
    moved = METHODS[method][1](problem, balance(problem, at, sheet), at, sheet)
    is_held = any(one.at == at and not (one.turning or one.yields) for one in problem.restraints)
    # Away from a support a small deflection may be real, so the bar for calling it zero is higher.
    if not sheet.clean(moved if is_held else moved * 10_000, 3):
        moved = ZERO
    deflection = moved / problem.EI * problem.metres
    quotient = f"({plain(moved)} / {plain(problem.EI)}) {problem.length_unit}"
    sheet.line(f"w = {quotient} = {_size(deflection, problem.system)}")
    return deflection


def _size(metres: Fraction, system: str) -> str:
    kind = KINDS["size"]
    return f"{figure(float(metres) / kind.scale(system), DIGITS)} {kind.unit(system)}"


def _write_data(problem: Problem, sheet: Sheet) -> None:
    sheet.step(
        f"Data, in {problem.force_unit} and {problem.length_unit}. Loads and w are positive "
        "downward, reactions upward, couples and the rotation theta clockwise, and M sagging"
    )
    sheet.line(f"EI = {plain(problem.EI)}, EI/GA = {plain(problem.slide)}")
    for (bend, slide), group in groupby(problem.intervals, lambda part: (part.bend, part.slide)):
        if (bend, slide) != (1, problem.slide):
            parts = list(group)
            where = f"x = {plain(parts[0].start)} to {plain(parts[-1].end)}"
            sheet.line(f"{where}: EI/EI(x) = {plain(bend)}, EI/GA(x) = {plain(slide)}")
    for at, force, couple in problem.loads.actions:
        sheet.line(f"{'couple' if couple else 'force'} {plain(couple or force)} at x = {plain(at)}")
    for start, end, intensity, rise in problem.loads.ramps:
        last = f" to {plain(intensity + rise * (end - start))}" if rise else ""
        sheet.line(f"line load {plain(intensity)}{last} from x = {plain(start)} to {plain(end)}")
    _write_imposed(problem, sheet)


def _write_imposed(problem: Problem, sheet: Sheet) -> None:
    for at, settled in dict.fromkeys((held.at, held.settled) for held in problem.restraints):
        if settled:
            drop = plain(settled / problem.EI)
            sheet.line(f"settlement d = {drop} at x = {plain(at)}, so EI d = {plain(settled)}")
    for curl, group in groupby(problem.intervals, lambda part: part.curl):
        if curl:
            parts = list(group)
            sheet.line(
                f"heat from x = {plain(parts[0].start)} to {plain(parts[-1].end)}: a free "
                f"curvature kappa = {plain(curl / problem.EI)}, so EI kappa = {plain(curl)}"
            )
