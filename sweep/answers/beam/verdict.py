"""A member under all of its checks: which governs, and whether beam theory covers it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from sweep.answers.beam.checked_case import CheckedCase, greatest
from sweep.answers.design.beam_text import combination_text
from sweep.answers.design.rules import Rule
from sweep.answers.query.outside_theory import LARGE, SHORT
from sweep.display.frames import described
from sweep.display.text import figure, quantity
from sweep.study.bays import bay_lengths
from sweep.study.study import Study

_COLUMNS = ["check", "factors", "limit", "utilisation", "utilisation_without_shear", "result"]


def result_of(utilisation: float) -> str:
    """Whether it passes, in a word. What is unknown never passes."""
    return "passes" if utilisation <= 1 else "unknown" if math.isnan(utilisation) else "fails"


def utilisation_text(utilisation: float) -> str:
    """In enough digits that one above 1 does not read as 1."""
    texts = (figure(utilisation, digits) for digits in range(4, 18))
    return next(text for text in texts if text != "1" or utilisation <= 1)


@dataclass(frozen=True, eq=False)
class Verdict:
    """`study` has one member at one span, on one beam that stands once for each of `cases`."""

    study: Study
    cases: tuple[CheckedCase, ...]

    @classmethod
    def of(cls, study: Study, shown: int | None = None) -> Self:
        """The check numbered `shown` also gets its frequency, whether or not that is limited."""
        numbers = range(len(study.beams))
        return cls(study, tuple(CheckedCase.of(study.take(beam=n), n == shown) for n in numbers))

    @property
    def has_limits(self) -> bool:
        """Whether there is anything to pass."""
        return any(len(case.limits) for case in self.cases)

    @cached_property
    def governing(self) -> CheckedCase:
        """The check with the greatest utilisation; without limits, the first."""
        limited = [case for case in self.cases if len(case.limits)] or [self.cases[0]]
        return limited[greatest([case.variables["utilisation"] for case in limited])]

    @property
    def result(self) -> str | None:
        """That of the member; None without limits."""
        return result_of(self.governing.variables["utilisation"]) if self.has_limits else None

    def table(self, system: str) -> pd.DataFrame:
        """A row for each check, with the limit that governs it."""
        frame = pd.DataFrame([_row(case) for case in self.cases if case.check], columns=_COLUMNS)
        frame["governs"] = (frame["check"] == self.governing.name) & self.has_limits
        kinds = dict.fromkeys(_COLUMNS[3:5], "number")
        return described(frame.astype(dict.fromkeys(kinds, float)), kinds, system)

    def sentence(self) -> str:
        """The result, and what governs it."""
        if not self.has_limits:
            return "No limit is given, so nothing is checked."
        name, _, limit, used, _, result = _row(self.governing)
        rigid = pd.concat([case.limits for case in self.cases])["utilisation_without_shear"]
        return (
            f'{result.capitalize()}: the check "{name}" governs, with {limit}, at a utilisation '
            f"of {utilisation_text(used)}. Without shear the greatest would be "
            f"{utilisation_text(rigid.max(skipna=False))}."
        )

    def outside_theory(self, system: str) -> Iterator[str]:
        """A sentence for each limit of beam theory that the member is beyond."""
        shortest, longest, _ = bay_lengths(self.study.beams, self.study.spans)[:, 0, 0]
        depth = self.cases[0].member("depth")
        if SHORT.holds(shortest / depth, shortest):
            yield (
                f"outside the theory: a bay of {quantity(shortest, 'span', system)} is under two "
                f"depths of {quantity(depth, 'size', system)}, so sections do not stay plane; "
                "analyse it as a deep beam"
            )
        case = max(self.cases, key=lambda one: one.variables["deflection"])
        if LARGE.holds(np.array(deflection := case.variables["deflection"]), longest):
            under = f' under "{case.name}"' if case.check else ""
            yield (
                f"outside the theory: the deflection of {quantity(deflection, 'size', system)}"
                f"{under} is over a tenth of the longest bay, {quantity(longest, 'span', system)}, "
                "so it is not small; check the loads and units, or use a nonlinear analysis"
            )


def limit_phrases(case: CheckedCase) -> list[str]:
    """Each limit in words: "deflection at most bay/300"."""
    return [Rule("", o.limit.variable, o.limit.text, cause=o.cause).phrase for o in case.outcomes]


def _row(case: CheckedCase) -> tuple[str, str, str, float, float, str]:
    assert case.check
    name, factors = case.check.name, combination_text(case.check)
    if not len(case.limits):
        return name, factors, "no limit", 0.0, 0.0, "-"
    used = case.variables["utilisation"]
    phrase = limit_phrases(case)[greatest(case.limits["utilisation"])]
    rigid = case.limits["utilisation_without_shear"].max(skipna=False)
    return name, factors, phrase, used, rigid, result_of(used)
