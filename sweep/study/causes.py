"""What makes a limit govern: the load combination, the part, and the sign of its stress."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from sweep.study.checks import SIGNS, Check, Limit
from sweep.study.parts import NAMINGS, WHOLE, Parts, limits_by_part, part_name
from sweep.study.study import Study


class Cause(NamedTuple):
    """`combination` counts in its check's, and `part` in a section whose parts have that `naming`.

    `stress` is one of `Limit.stresses`, or "" for a limit that holds the section as a whole.
    """

    combination: int
    naming: Any = WHOLE
    part: int = 0
    stress: str = ""

    @property
    def code(self) -> Any:
        """A number that tells it from a limit's others. It is an array if `naming` is one."""
        sign = self.stress == SIGNS[1]
        return (
            ((self.combination * len(NAMINGS) + self.naming) * 2**16 + self.part) * 2 + sign
        ) * 1.0

    @property
    def part_name(self) -> str:
        """Such as "layer 2"; "" for a section that is all one part."""
        return part_name(int(self.naming), self.part)

    @property
    def sign(self) -> str:
        """One of SIGNS, or "" for any other stress."""
        return self.stress if self.stress in SIGNS else ""

    def words(self, check: Check, limit: Limit) -> str:
        """Such as "layer 1 in tension, under 1.35 × dead"; "" where there is no choice."""
        return cause_text(
            self.part_name, self.sign, combination_name(check, self.combination, limit)
        )


def cause_text(part: str, sign: str, combination: str) -> str:
    """Those of the three that are not empty, as one phrase."""
    place = f"{part} in {sign}".strip() if sign else part
    return ", ".join(filter(None, [place, combination and f"under {combination}"]))


def combination_name(check: Check, number: int, limit: Limit) -> str:
    """One of a check's combinations in words; "" if it has no others, or loads do not matter."""
    return check.combinations[number].acting if check.choices and limit.variable != "span" else ""


class Causes:
    """All that may govern each limit of a study."""

    def __init__(self, study: Study) -> None:
        self._by_part, self._places = set(limits_by_part(study)), []
        if self._by_part:
            parts = Parts.of(study.sections)
            for naming in np.unique(parts.naming).tolist():
                self._places += [
                    (naming, n) for n in range(parts.count[parts.naming == naming].max())
                ]

    def of(self, check: Check, limit: Limit) -> Iterator[Cause]:
        """By rising code."""
        for number in range(1 if limit.variable == "span" else len(check.combinations)):
            if limit in self._by_part:
                yield from (
                    Cause(number, *at, kind) for at in self._places for kind in limit.stresses
                )
            else:
                yield Cause(number)
