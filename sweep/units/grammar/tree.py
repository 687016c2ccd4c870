"""What an expression is parsed into."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from sweep.units.exponents import NUMBER, Exponents


@dataclass(frozen=True)
class Value:
    """A number with its unit. `size` is exact and in SI, and `unit` in standard spelling."""

    text: str
    size: Fraction
    exponents: Exponents = NUMBER
    unit: str = ""


@dataclass(frozen=True)
class Name:
    """A parameter, with its dollar sign, or a bare name in the spelling of whoever allowed it."""

    text: str


@dataclass(frozen=True)
class Operation:
    """`operator` is one of + - * / ^, "negative", "min", "max", "sqrt", or "of" as in "0.8 L"."""

    text: str
    operator: str
    operands: tuple["Node", ...]


Node = Value | Name | Operation


def leaves(node: Node) -> Iterator[Value | Name]:
    """The values and names in `node`, from left to right."""
    if isinstance(node, Operation):
        for operand in node.operands:
            yield from leaves(operand)
    else:
        yield node


def names_in(node: Node) -> tuple[str, ...]:
    """Each name in `node`, once."""
    return tuple(dict.fromkeys(leaf.text for leaf in leaves(node) if isinstance(leaf, Name)))
