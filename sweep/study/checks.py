"""Checks: the load cases that act together, and the limits that their results must keep."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.display.text import figure
from sweep.study.materials import ALL_STRENGTHS
from sweep.units.expressions import Expression

# The variables that a check may limit. All limits are greatest values but those in LEAST.
LIMITED = (
    "deflection", "bending_stress", "shear_stress", "bending_moment", "shear_force",
    "end_reaction", "inner_reaction", "uplift", "connector_force", "frequency",
)  # fmt: skip
LEAST = ("frequency",)
LIMIT_KEYS = (*LIMITED, "span")  # which holds the longest bay, whatever the loads are
SIGNS = ("tension", "compression")

Factors = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class Limit:
    """`variable` is held to `factor` times each of `properties`, in SI. `text` is as typed.

    A limit that is no such product has a `formula`, which names the `properties`. A property is
    "span", "bay" (for a deflection), or one that members have: EI, GA, depth, mass_per_length, a
    strength, one of `sections.DESIGN_VALUES`, or a parameter with its dollar sign.
    """

    variable: str
    factor: float
    properties: tuple[str, ...]
    text: str
    formula: Expression | None = None

    @property
    def demand(self) -> str:
        """The variable that is compared: "bay/360" holds `deflection_over_bay` to 1/360."""
        is_relative = "bay" in self.properties and self.formula is None
        return "deflection_over_bay" if is_relative else self.variable

    @cached_property
    def stresses(self) -> tuple[str, ...]:
        """The kinds of stress that it holds in each part to that part's strength, if it does."""
        named = set(self.properties) & set(ALL_STRENGTHS)
        if not named or self.variable not in ("bending_stress", "shear_stress"):
            return ()
        if self.variable == "shear_stress":
            return ("shear",)
        signs = tuple(sign for sign in SIGNS if f"{sign}_strength" in named)
        return signs if signs and "bending_strength" not in named else SIGNS

    def strength_for(self, name: str, stress: str) -> str:
        """The strength that `name` stands for, where the limit holds that kind of stress."""
        return f"{stress}_strength" if name == "bending_strength" and stress in SIGNS else name

    def value(self, known: Mapping[str, Any]) -> NDArray[np.float64]:
        """Its value, broadcast over those of its properties."""
        if self.formula:
            return np.asarray(self.formula.evaluate({"L": known.get("span"), **known}))
        value = np.array(self.factor)
        for name in self.properties:
            value = value * known[name]
        return value


@dataclass(frozen=True)
class Check:
    """`factors` and `sustained` pair a case's name with its factor. The loads carry them too.

    `choices` has the factors of each case that was given several. The check then stands for its
    `combinations`, and `factors` has each such case's greatest, or its least if that is negative.
    """

    name: str
    factors: Factors
    sustained: Factors
    limits: tuple[Limit, ...]
    choices: tuple[tuple[str, tuple[float, ...]], ...] = ()
    slip_factor: float = 1.0  # on the slip modulus of every joint

    @cached_property
    def combinations(self) -> tuple["Check", ...]:
        """The checks without lists that it stands for. A case at 0 neither acts nor creeps."""
        cases, found = [case for case, _ in self.choices], []
        for chosen in product(*(factors for _, factors in self.choices)):
            listed = dict(zip(cases, chosen, strict=True))
            factors = tuple((case, f) for case, f in (dict(self.factors) | listed).items() if f)
            sustained = tuple(pair for pair in self.sustained if listed.get(pair[0], 1))
            if factors or sustained or not cases:
                found.append(replace(self, factors=factors, sustained=sustained, choices=()))
        return tuple(found)

    @property
    def acting(self) -> str:
        """Its loads in words: "1.35 × dead + (0 or 1.5) × live"."""
        return sum_text(self.factors, dict(self.choices))


def sum_text(factors: Factors, choices: Mapping[str, Sequence[float]] | None = None) -> str:
    """Cases times their factors, as a sum. Those in `choices` have several."""

    def term(case: str, factor: float) -> str:
        each = " or ".join(figure(one, 6) for one in (choices or {}).get(case, [factor]))
        return f"({each}) × {case}" if " or " in each else f"{each} × {case}"

    return " + ".join(term(*pair) for pair in factors).replace("+ -", "- ")
