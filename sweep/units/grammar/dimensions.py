"""The dimension of a tree, and what to say when it is not the one that is wanted."""

from collections.abc import Mapping
from fractions import Fraction

from sweep.errors import SweepError, suggestion
from sweep.units.exponents import ANGLE, NUMBER, DimensionLike, Exponents, exponents_of
from sweep.units.grammar.arithmetic import folded
from sweep.units.grammar.tree import Name, Node, Operation, Value

Known = Mapping[str, DimensionLike]
_GRAVITY = exponents_of("force_per_length") / exponents_of("mass_per_length")


def dimension_of(node: Node, known: Known) -> Exponents:
    """The dimension of `node`, given that of each name. Unlike things cannot be added."""
    if isinstance(node, Value):
        return node.exponents
    if isinstance(node, Name):
        if node.text not in known:
            what = "parameter" if node.text.startswith("$") else "name"
            raise SweepError(f'no {what} "{node.text}"{suggestion(node.text, known)}')
        return exponents_of(known[node.text])
    own = [dimension_of(operand, known) for operand in node.operands]
    if node.operator in ("*", "of"):
        return own[0] * own[1]
    if node.operator == "/":
        return own[0] / own[1]
    if node.operator == "sqrt":
        return own[0] ** Fraction(1, 2)
    return _raised(node, *own) if node.operator == "^" else _shared(node, own, known)


def _raised(node: Operation, base: Exponents, exponent: Exponents) -> Exponents:
    if exponent != NUMBER:
        raise SweepError(f'the power in "{node.text}" is {exponent.phrase}, not a bare number')
    if base == NUMBER:
        return NUMBER
    power = folded(node.operands[1])
    if not isinstance(power, Value) or abs(power.size) > 100:
        raise SweepError(f'"{node.text}" has no fixed dimension; {_without_unit(node, base)}')
    return base**power.size


def _shared(node: Operation, own: list[Exponents], known: Known) -> Exponents:
    """The one dimension of the operands. In min and max, a bare zero goes with any."""
    terms = list(zip(node.operands, own, strict=True))
    if node.operator in ("min", "max"):
        terms = [term for term in terms if term[0].text != "0"] or terms
    (first, shared), *others = terms
    for operand, exponents in others:
        if exponents != shared:
            fault = f'"{first.text}" is {shared.phrase} and "{operand.text}" is {exponents.phrase}'
            cure = _fractional(node, known) if not (exponents / shared).is_whole else ""
            raise SweepError(f"{fault}; {cure or 'give both the same dimension'}")
    return shared


def _without_unit(node: Operation, base: Exponents) -> str:
    inner = f"({node.operands[0].text} / 1 {base.unit})"
    if node.operator == "sqrt":
        written = f"sqrt{inner}"
    else:
        power = node.operands[1]
        is_compound = isinstance(power, Operation) and power.operator != "negative"
        written = f"{inner}^({power.text})" if is_compound else f"{inner}^{power.text}"
    return (
        f'divide by the unit that the formula is written for, as in "{written}", '
        "and multiply the whole by the unit of its result"
    )


def _fractional(node: Node, known: Known) -> str:
    """The cure for the first power in `node` that leaves a fraction of a unit; else ""."""
    if not isinstance(node, Operation):
        return ""
    if cure := next(filter(None, (_fractional(own, known) for own in node.operands)), ""):
        return cure
    if node.operator in ("^", "sqrt") and not dimension_of(node, known).is_whole:
        return _without_unit(node, dimension_of(node.operands[0], known))
    return ""


def cure(node: Node, found: Exponents, wanted: Exponents, known: Known) -> str:
    """The end of a message that `node` is `found` and not `wanted`; "" if no cure is plain."""
    if not found.is_whole:
        return f"; {_fractional(node, known)}"
    if found == NUMBER:
        return f'; give a value its unit, or multiply by one, as in "* 1 {wanted.unit}"'
    if found / wanted == ANGLE:
        return '; divide it by "1 rad"'
    if wanted / found == _GRAVITY:
        return '; for the weight of a mass, multiply by "9.81 m/s2", and write a pound-force lbf'
    return "; a pound of mass is written lbm" if found / wanted == _GRAVITY else ""
