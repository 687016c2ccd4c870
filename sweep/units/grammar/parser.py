"""From text to a tree, by recursive descent.

sum      = product {("+" | "-") product}
product  = signed {("*" | "/") signed}
signed   = ["-" | "+"] (number power | power)       "0.8 L" is a number and a name
power    = atom ["^" exponent]
exponent = ["-" | "+"] (decimal | name | "(" sum ")")
atom     = value | name | "(" sum ")" | function "(" sum {"," sum} ")"
"""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from sweep.errors import SweepError, suggestion
from sweep.units.exponents import any_unit
from sweep.units.grammar.tree import Name, Node, Operation, Value
from sweep.units.grammar.values import Place, read_value
from sweep.units.typography import plain

LONGEST = 300  # characters
DEEPEST = 12  # brackets within brackets
FUNCTIONS = ("min", "max", "sqrt")

_TIMES = re.compile(r" x (?!10(?:\^|\*\*))")
_WORD = re.compile(r"\$?[^\W\d]\w*")
_DIGIT = re.compile(r"[.,]?[0-9]")
_DECIMAL = re.compile(r"[0-9]*\.?[0-9]+")
_SPACED_FRACTION = re.compile(r" \d+/\d+(?![eE][-+]?\d) ?[a-zA-Z\"']")
_MAY_HOLD_HEAT = re.compile(r"\$|/ ?K|K\^|deg|°")
_RAISED = r"\^|\*\*"


def parse_tree(text: str, names: Collection[str], wanted: str | None) -> Node:
    """The tree of `text`, in which `names` may stand bare, in any case."""
    if len(text) > LONGEST:
        raise SweepError(
            f"an expression may have {LONGEST} characters, and this has {len(text):,}; "
            "give its parts names in [parameters]"
        )
    text = _TIMES.sub(" * ", plain(text))
    if wanted in ("length", "frequency") and not _MAY_HOLD_HEAT.search(text):
        wanted = "force"  # "K" is a kip in "20 K*ft / 5 K"
    place = Place(wanted, in_product=not re.search(r"[$(]|(?<![eE])\+| - ", text))
    with suppress(SweepError):  # one value, in which a hyphen is never a minus: 12' - 6"
        return _Parser(text, names, replace(place, alone=True, in_product=True)).whole()
    return _Parser(text, names, place).whole()


class _Parser:
    def __init__(self, text: str, names: Collection[str], place: Place) -> None:
        self.text, self.at, self.depth, self.place = text, 0, 0, place
        self.names = {name.lower(): name for name in names}

    def whole(self) -> Node:
        node = self.signed() if self.place.alone else self.sum()
        if self.rest:
            raise self.stray()
        return node

    @property
    def rest(self) -> str:
        return self.text[self.at :].lstrip()

    def take(self, pattern: str | re.Pattern[str]) -> str:
        """Pass over `pattern`, if it comes next."""
        rest = self.rest
        if found := re.match(pattern, rest):
            self.at = len(self.text) - len(rest) + found.end()
        return found[0] if found else ""

    def since(self, start: int, operator: str, *operands: Node) -> Operation:
        return Operation(self.text[start : self.at].strip(), operator, operands)

    def sum(self) -> Node:
        start, node = self.at, self.product()
        while operator := self.take("[-+]"):
            node = self.since(start, operator, node, self.product())
        return node

    def product(self) -> Node:
        start, node = self.at, self.signed()
        while operator := self.take("[*/]"):
            if operator == "/" and _SPACED_FRACTION.match(self.text, self.at):
                raise SweepError("to divide by a fraction is ambiguous; put it in brackets")
            node = self.since(start, operator, node, self.signed(divisor=operator == "/"))
        return node

    def signed(self, divisor: bool = False) -> Node:
        start, sign = self.at, self.take("[-+]")
        first, node = self.at, self.power(divisor)
        if isinstance(node, Value) and not node.unit and self.names_next():
            node = self.since(first, "of", node, self.power())
            if divisor:
                raise SweepError(f'"/ {node.text}" is ambiguous; write it with * or brackets')
        if sign != "-":
            return node
        if isinstance(node, Operation) and node.operator == "^" and node.text[0].isdigit():
            raise SweepError(f'"-{node.text}" is ambiguous; write it with brackets')
        return self.since(start, "negative", node)

    def names_next(self) -> bool:
        word = _WORD.match(self.rest)
        return bool(word and (word[0][0] == "$" or word[0].lower() in self.names))

    def power(self, divisor: bool = False) -> Node:
        start, is_value = self.at, _DIGIT.match(self.rest)
        node = self.atom(divisor)
        if not self.take(_RAISED):
            return node
        if is_value and not _DECIMAL.fullmatch(node.text):
            raise SweepError(f'a power of "{node.text}" is ambiguous; write ({node.text})^...')
        node = self.since(start, "^", node, self.exponent())
        if self.take(_RAISED) or (re.search(r"[*^] ?1$", node.text) and self.take("/")):
            raise SweepError(f'what follows "{node.text}" is ambiguous; put the power in brackets')
        return node

    def exponent(self) -> Node:
        start, sign = self.at, self.take("[-+]")
        digits = self.take(r"[0-9]*\.?[0-9]+" if self.place.in_list else r"[0-9]*[.,]?[0-9]+")
        node = Value(digits, Fraction(digits.replace(",", "."))) if digits else self.atom()
        return self.since(start, "negative", node) if sign == "-" else node

    def atom(self, divisor: bool = False) -> Node:
        start, rest = self.at, self.rest
        if _DIGIT.match(rest):
            value = read_value(rest, replace(self.place, divisor=divisor))
            self.at = len(self.text) - len(rest) + len(value.text)
            return value
        if self.take(r"\("):
            return self.bracketed(is_list=False)[0]
        word = self.take(_WORD)
        if word.startswith("$"):
            return Name(word)
        if word.lower() in self.names:
            return Name(self.names[word.lower()])
        if word.lower() in FUNCTIONS:
            return self.call(start, word.lower())
        raise self.unknown(word) if word else self.missing()

    def call(self, start: int, function: str) -> Node:
        operands = self.bracketed(is_list=function != "sqrt") if self.take(r"\(") else []
        if len(operands) < (1 if function == "sqrt" else 2):
            example = "sqrt(2)" if function == "sqrt" else f"{function}(1 m, 3 ft)"
            raise SweepError(f"write {function} like {example}")
        return self.since(start, function, *operands)

    def bracketed(self, is_list: bool) -> list[Node]:
        self.depth, outer = self.depth + 1, self.place
        if self.depth > DEEPEST:
            raise SweepError(f"brackets may be {DEEPEST} deep; give parts names in [parameters]")
        in_list = is_list or outer.in_list
        self.place = replace(outer, alone=False, in_product=False, in_list=in_list)
        nodes = [self.sum()]
        while is_list and self.take("[,;]"):
            nodes.append(self.sum())
        if not self.take(r"\)"):
            raise self.stray() if self.rest else SweepError("a bracket is not closed; add a )")
        self.depth, self.place = self.depth - 1, outer
        return nodes

    def unknown(self, word: str) -> SweepError:
        near = suggestion(word, [*self.names.values(), *FUNCTIONS])
        if any_unit(word):
            return SweepError(f'the unit "{word}" needs a number before it, as in "* 1 {word}"')
        if self.rest.startswith("("):
            return SweepError(f'no function "{word:.40}"{suggestion(word, FUNCTIONS)}')
        if not near.endswith("?"):
            allowed = f"it may name {', '.join(self.names.values())}, and " if self.names else ""
            near = f"; {allowed}a parameter is written ${word:.40}"
        return SweepError(f'no name "{word:.40}"{near}')

    def missing(self) -> SweepError:
        before = self.text[: self.at].strip()[-1:]
        if before and before in "+-*/^" and self.rest[:1] in "*/^),":
            return SweepError(f"a {before} has nothing beside it")
        return SweepError(f'expected a value or a name, not "{self.rest:.20}"')

    def stray(self) -> SweepError:
        """Something other than an operator follows a value."""
        rest = self.rest
        if rest[0] == ")":
            return SweepError("a bracket is closed that was not opened; remove the )")
        if re.match(r"[,;]|(?:and|or) ", rest):
            return SweepError("give several values in a list, or join them with min( ) or max( )")
        word = _WORD.match(rest)
        if not word or self.names_next() or word[0].lower() in FUNCTIONS:
            return SweepError(f'expected + - * / or ^ before "{rest:.20}"')
        if any_unit(word[0]) or suggestion(word[0], self.names.values()).endswith("?"):
            return self.unknown(word[0])
        return SweepError(f'unknown unit "{word[0]:.40}"')
