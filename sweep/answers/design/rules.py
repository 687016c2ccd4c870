"""Each limit of a checklist in words, and what may make it govern."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from sweep.engine.source import Array
from sweep.study.causes import Causes
from sweep.study.checks import LEAST, Check, Limit


@dataclass(frozen=True)
class Rule:
    """One limit in one check. `cause` may name the part, the sign and the combination that govern.

    It is `relative` if it grows as the span does, and `uneven` if it changes with it otherwise.
    """

    check: str
    variable: str
    text: str
    relative: bool = False
    uneven: bool = False
    cause: str = ""

    @classmethod
    def of(cls, check: Check, limit: Limit) -> Self:
        """That of one of a check's limits."""
        changes, is_product = bool({"span", "bay"} & set(limit.properties)), limit.formula is None
        ways = changes and is_product, changes and not is_product
        return cls(check.name, limit.variable, limit.text, *ways)

    @property
    def phrase(self) -> str:
        """The limit in words: "deflection at most L/360"."""
        side = "least" if self.variable in LEAST else "most"
        return self.with_cause(f"{self.variable.replace('_', ' ')} at {side} {self.text}")

    def with_cause(self, text: str) -> str:
        """`text`, and then the cause in brackets."""
        return f"{text} ({self.cause})" if self.cause else text


class NamedRules:
    """`all` has the rules, and after them each again with every cause that it may have.

    `sources` has the check and the limit of each rule, or None for one that is an option.
    """

    def __init__(
        self, rules: Sequence[Rule], sources: Sequence[tuple[Check, Limit] | None], causes: Causes
    ) -> None:
        self.all, self._plain = list(rules), rules
        self._codes: dict[int, tuple[int, Array]] = {}
        for index, (rule, source) in enumerate(zip(rules, sources, strict=True)):
            words = {one.code: one.words(*source) for one in causes.of(*source)} if source else {}
            if any(words.values()):
                self._codes[index] = len(self.all), np.array(list(words))
                self.all += [replace(rule, cause=text) for text in words.values()]

    def has_causes(self, rules: Array) -> Array:
        """Which of these rules may govern for more than one reason."""
        return np.isin(rules, list(self._codes))

    def with_causes(self, rules: Array, codes: Sequence[Array]) -> Array:
        """Indices into `all` for `rules`, given each rule's `Cause.code` in the same cases."""
        found = rules.copy()
        for index, (first, known) in self._codes.items():
            own = rules == index
            if own.any():
                found[own] = first + np.searchsorted(known, codes[index][own])
        return found

    def names(self) -> list[str]:
        """A short name for each of `all`."""
        in_check = Counter(rule.check for rule in self._plain)
        on_variable = Counter((rule.check, rule.variable) for rule in self._plain)
        names = []
        for rule in self.all:
            limit = rule.variable.replace("_", " ")
            limit += f" {rule.text}" * (on_variable[rule.check, rule.variable] > 1)
            alone = rule.check and in_check[rule.check] == 1
            name = rule.check if alone else f"{rule.check}: {limit}".removeprefix(": ")
            names.append(rule.with_cause(name))
        return names
