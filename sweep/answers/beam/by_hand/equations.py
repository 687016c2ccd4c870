"""Linear equations in named unknowns, solved exactly."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

Values = dict[str, Fraction]


class Form(NamedTuple):
    """A constant plus multiples of unknowns."""

    multiples: Values
    constant: Fraction = Fraction(0)

    def plus(self, other: "Form", factor: Fraction | int = 1) -> "Form":
        """This form plus `factor` times another, without the unknowns that cancel."""
        multiples = dict(self.multiples)
        for name, multiple in other.multiples.items():
            multiples[name] = multiples.get(name, 0) + factor * multiple
        kept = {name: multiple for name, multiple in multiples.items() if multiple}
        return Form(kept, self.constant + factor * other.constant)

    def value(self, unknowns: Mapping[str, Fraction]) -> Fraction:
        """The form's value once the unknowns are known."""
        return self.constant + sum(size * unknowns[name] for name, size in self.multiples.items())


class Equation(NamedTuple):
    """`form` equals `target`. Both are a force times a length to this `power`."""

    meaning: str
    form: Form
    power: int
    target: Fraction = Fraction(0)


class Elimination:
    """Gaussian elimination, one form at a time."""

    def __init__(self) -> None:
        self.pivots: dict[str, Form] = {}

    def add(self, form: Form) -> bool:
        """Take in that `form` is zero. Return whether it is independent of the earlier ones."""
        for name, pivot in self.pivots.items():
            if form.multiples.get(name):
                form = form.plus(pivot, -form.multiples[name])
        for name, multiple in form.multiples.items():
            if multiple:
                self.pivots[name] = Form({}).plus(form, 1 / multiple)
                return True
        return False


def solve(equations: Iterable[Equation]) -> Values:
    """The unknowns of as many independent equations."""
    elimination = Elimination()
    for equation in equations:
        elimination.add(equation.form.plus(Form({}, -equation.target)))
    values: Values = {}
    for name, pivot in reversed(elimination.pivots.items()):
        values[name] = Fraction(0)
        values[name] = -pivot.value(values)
    return values
