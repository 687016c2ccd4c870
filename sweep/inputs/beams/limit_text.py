"""A check's limit as typed: a product of numbers, quantities and named properties."""

import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from sweep import units
from sweep.errors import SweepError, suggestion
from sweep.study import size_limits
from sweep.study.checks import Limit
from sweep.study.materials import STRENGTHS
from sweep.study.sections import DESIGN_VALUES
from sweep.study.variables import CASE_VARIABLES
from sweep.units import numerals
from sweep.units.kinds import KINDS
from sweep.units.typography import plain

_LENGTHS = {"L": "span", "span": "span", "bay": "bay"}
# The dimension of each name that a limit may hold.
_NAMES = (
    dict.fromkeys(_LENGTHS, "length")
    | dict.fromkeys(STRENGTHS, "pressure")
    | {name: KINDS[kind].dimension for name, kind in DESIGN_VALUES.items()}
)
# The powers of force, mass, length and frequency in each dimension that a term may have.
_POWERS = {
    name: (*dimension.powers, 0)
    for name, dimension in units.DIMENSIONS.items()
    if dimension.powers and not dimension.powers[1]
} | {"frequency": (0, 0, 0, 1)}
_EXAMPLES = {
    "deflection": '"L/360", "bay/360" or "20 mm"',
    "bending_stress": '"24 MPa" or "0.8 * bending_strength"',
    "shear_stress": '"2 MPa" or "0.8 * shear_strength"',
    "bending_moment": '"12 kN*m" or "moment_capacity"',
    "shear_force": '"15 kN" or "shear_capacity"',
    "end_reaction": '"10 kN" or "end_reaction_capacity"',
    "inner_reaction": '"20 kN" or "inner_reaction_capacity"',
    "uplift": '"2 kN"',
    "frequency": '"8 Hz"',
}
_OPERATOR = re.compile(r"((?<!\*)\*(?!\*)|/)")
_TIMES = re.compile(r" x (?!10(?:\^|\*\*))")
_NO_PRODUCT = re.compile(r"[()<>=;]|(?<![eE])\+|^-|, | (?:-|and|or) ")
_LONGEST = 300
_MOST_PIECES = 4  # of one quantity, as in "1 1/2 kN*m"


@dataclass(frozen=True)
class _Term:
    """`size` in SI, times the property `name` if there is one."""

    size: float
    dimension: str
    name: str = ""


def read_limits(variable: str, raw: object) -> tuple[Limit, ...]:
    """One limit on `variable`, or a list of them."""
    entries = list(raw) if isinstance(raw, list | tuple) else [raw]
    if not entries:
        raise SweepError("the list is empty; give at least one limit")
    return tuple(dict.fromkeys(read_limit(variable, entry) for entry in entries))


def read_limit(variable: str, raw: object) -> Limit:
    """A limit such as "bay/360" or "1.15 * size_factor * bending_strength". It is never run."""
    example = f"write it like {_EXAMPLES[variable]}"
    if not isinstance(raw, str) or not raw.strip() or len(raw) > _LONGEST:
        raise SweepError(f"{example}, not {raw!r:.60}")
    text = " ".join(raw.split())
    wanted = KINDS[CASE_VARIABLES[variable].kind].dimension
    terms = _terms(_TIMES.sub(" * ", plain(text)), wanted, example)
    powers = tuple(np.dot([power for _, power in terms], [_POWERS[t.dimension] for t, _ in terms]))
    if powers != _POWERS[wanted]:
        found = [units.DIMENSIONS[name].phrase for name, own in _POWERS.items() if own == powers]
        fault = f"is {found[0]}, not" if found else "is not"
        raise SweepError(f'"{text}" {fault} {units.DIMENSIONS[wanted].phrase}; {example}')
    names = tuple(_LENGTHS.get(term.name, term.name) for term, _ in terms if term.name)
    if sum(name in _LENGTHS for name in names) > (variable == "deflection"):
        raise SweepError(f"L or bay may stand once, in a limit on deflection; {example}")
    return Limit(variable, _product(terms, text), names, text)


def _product(terms: list[tuple[_Term, int]], text: str) -> float:
    if all(term.size > 0 for term, _ in terms):
        product = 1.0
        for term, power in terms:
            product = product * term.size if power > 0 else product / term.size
        if size_limits.SMALLEST <= product <= size_limits.LARGEST:
            return product
    raise SweepError(f'"{text}" must hold only numbers above zero and of ordinary size')


def _terms(text: str, wanted: str, example: str) -> list[tuple[_Term, int]]:
    """Each term with its power, 1 or -1."""
    if _NO_PRODUCT.search(text) and not _term(text):
        raise SweepError(
            f'"{text}" is not a product; join its terms with * and /, without brackets, and put '
            "limits that must all hold in a list"
        )
    tokens = ["*", *_OPERATOR.split(text)]
    terms = []
    while tokens:
        power = 1 if tokens[0] == "*" else -1
        # A quantity may itself hold operators, as "3/4 in" and "5 kN*m" do: try the longest first.
        ends = range(min(len(tokens), 2 * _MOST_PIECES) if power > 0 else 2, 0, -2)
        found = ((end, term) for end in ends if (term := _term("".join(tokens[1:end]).strip())))
        end, term = next(found, (0, None))
        if term is None:
            raise _not_a_term(tokens[1].strip(), wanted, example)
        if term.name and power < 0:
            raise SweepError(f"a limit cannot be divided by {term.name}; {example}")
        terms.append((term, power))
        tokens = tokens[end:]
    return terms


def _term(text: str) -> _Term | None:
    """A number, a quantity, a name, or a number and a name as in "0.004 L"."""
    numeral, rest = numerals.split(text)
    if name := next((name for name in _NAMES if name.lower() == rest.lower()), ""):
        return _Term(units.parse(numeral[0], "number")[0] if numeral else 1.0, _NAMES[name], name)
    for dimension in _POWERS:
        with suppress(SweepError):
            return _Term(units.parse(text, dimension)[0], dimension)
    return None


def _not_a_term(text: str, wanted: str, example: str) -> SweepError:
    if not text:
        return SweepError(f"a * or / has nothing beside it; {example}")
    numeral, rest = numerals.split(text)
    near = suggestion(rest, _NAMES)
    if numeral and not near.endswith("?"):
        try:
            units.parse(text, wanted if rest else "number")
        except SweepError as error:
            return error
    return SweepError(f'no property "{rest:.60}"{near}')
