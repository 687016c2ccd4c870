"""The numbered steps of a calculation, as plain text."""

import textwrap
from collections.abc import Iterable, Sequence
from fractions import Fraction

from sweep.answers.beam.by_hand.equations import Equation, Values
from sweep.answers.beam.by_hand.problem import ZERO, Problem, Restraint
from sweep.display.text import figure

WIDTH = 96
DIGITS = 6
_TIE = "\N{NO-BREAK SPACE}"  # holds a term together while a line is wrapped

Term = tuple[Fraction, str]  # a coefficient, and what it multiplies


def plain(value: Fraction) -> str:
    """A number to the sheet's precision."""
    return figure(float(value), DIGITS)


def summed(terms: Iterable[Term]) -> str:
    """A sum as it is written: "2 x - C + 5". Zero terms are left out."""
    parts = []
    for size, symbol in terms:
        if size:
            number = "" if symbol and abs(size) == 1 else plain(abs(size))
            parts.append(f"{'-' if size < 0 else '+'} {f'{number} {symbol}'.strip()}")
    if parts:
        parts[0] = parts[0][2:] if parts[0][0] == "+" else "-" + parts[0][2:]
    return " ".join(part.replace(" ", _TIE) for part in parts) or "0"


def listed(entries: Iterable[str]) -> str:
    """Entries between commas, each of which stays on one line."""
    return ", ".join(entry.replace(" ", _TIE) for entry in entries)


def powers(coefficients: Iterable[Fraction]) -> list[Term]:
    """The terms of a polynomial in s."""
    return [(size, ("", "s", f"s^{n}")[min(n, 2)]) for n, size in enumerate(coefficients)]


class Sheet:
    """Steps for one problem. A `power` is that of length in a quantity of force times length."""

    def __init__(self, problem: Problem) -> None:
        self._lines: list[str] = []
        self._steps, self._span, self._EI = 0, problem.span, problem.EI
        actions, ramps = problem.loads
        sizes = [abs(action.force) + abs(action.couple) / problem.span for action in actions]
        sizes += [abs(r.intensity) * (r.end - r.start) for r in ramps]
        sizes += [abs(r.rise) * (r.end - r.start) ** 2 for r in ramps]
        sizes += [abs(interval.curl) / problem.span for interval in problem.intervals]
        sizes += [abs(held.settled) / problem.span**3 for held in problem.restraints]
        self._noise = max(sizes) / 10**11

    def __str__(self) -> str:
        return "\n".join(self._lines).replace(_TIE, " ")

    def clean(self, value: Fraction, power: int) -> Fraction:
        """`value`, or zero if it is no more than the rounding of the redundants."""
        return value if abs(value) > self._noise * self._span**power else ZERO

    def number(self, value: Fraction, power: int) -> str:
        """One quantity."""
        return plain(self.clean(value, power))

    def polynomial(self, coefficients: Iterable[Fraction], power: int) -> list[Term]:
        """The terms of a quantity that is a polynomial in s."""
        return powers(self.clean(size, power - n) for n, size in enumerate(coefficients))

    def step(self, title: str) -> None:
        """Begin the next step."""
        self._steps += 1
        self._lines += textwrap.wrap(f"{self._steps}. {title}", WIDTH, subsequent_indent="   ")

    def line(self, text: str, depth: int = 1) -> None:
        """Add a line to the present step."""
        indent = "   " * depth
        self._lines += textwrap.wrap(
            text,
            WIDTH,
            initial_indent=indent,
            subsequent_indent=indent + "    ",
            break_on_hyphens=False,
        )

    def equations(self, equations: Iterable[Equation]) -> None:
        """Each equation, after its meaning."""
        for meaning, form, power, target in equations:
            terms = [(size, name) for name, size in form.multiples.items()]
            left = summed([*terms, (self.clean(form.constant, power), "")])
            self.line(f"{meaning}:  {left} = {self.number(target, power)}")

    def values(self, values: Values, power_of: dict[str, int]) -> None:
        """The solved unknowns that `power_of` names."""
        shown = (f"{name} = {self.number(values[name], power)}" for name, power in power_of.items())
        self.line(f"so {listed(shown)}")

    def reactions(self, restraints: Sequence[Restraint], sizes: Values) -> None:
        """A line for each reaction."""
        for name, at, turning, give, *_ in restraints:
            spring = f", a spring of k = {plain(self._EI / give)}" if give else ""
            self.line(f"{name} = {self.number(sizes[name], turning)} at x = {plain(at)}{spring}")

    def checks(self, conditions: Sequence[Equation], values: Values) -> None:
        """Put the solution into the conditions that the redundants must meet."""
        if conditions:
            self.step("Check of the redundants, at the released restraints")
        for meaning, form, power, target in conditions:
            found, wanted = (self.number(size, power) for size in (form.value(values), target))
            self.line(f"{meaning}:  found {found}, required {wanted}")
