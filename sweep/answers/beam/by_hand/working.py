"""Working out one deflection by one method, from the data to the answer."""

from dataclasses import dataclass, field
from itertools import groupby

from sweep.answers.beam.by_hand import integration, macaulay, mohr, virtual_work
from sweep.answers.beam.by_hand.problem import Problem, exact
from sweep.answers.beam.by_hand.sheet import DIGITS, Sheet, plain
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


def work_out(method: str, problem: Problem, position: float) -> Working:
    """The deflection at `position` metres from the left end."""
    title, calculate = METHODS[method]
    sheet, at = Sheet(problem), exact(position) / problem.metres
    _write_data(problem, sheet)
    moved = calculate(problem, balance(problem, at, sheet), at, sheet)
    if any(held.at == at and not (held.turning or held.give) for held in problem.restraints):
        moved = sheet.clean(moved, 3)
    deflection, size = float(moved / problem.EI * problem.metres), KINDS["size"]
    answer = figure(deflection / size.scale(problem.system), DIGITS)
    quotient = f"({plain(moved)} / {plain(problem.EI)}) {problem.length_unit}"
    sheet.line(f"w = {quotient} = {answer} {size.unit(problem.system)}")
    heading = f"{title}: the deflection at x = {plain(at)} {problem.length_unit}"
    return Working(method, position, deflection, f"{heading}\n{sheet}")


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
