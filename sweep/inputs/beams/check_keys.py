"""The keys of a [[check]] table."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from sweep.errors import SweepError, located
from sweep.inputs.beams.limit_text import read_limits
from sweep.inputs.keys.key_types import Mistake, Name, Table, checked, single
from sweep.inputs.keys.swept_values import read_one
from sweep.study import size_limits
from sweep.study.checks import LIMIT_KEYS, Limit


def _read_factors(raw: object, read: Callable[[object], Any]) -> dict[str, Any]:
    if not isinstance(raw, Mapping) or not all(isinstance(case, str) for case in raw):
        raise SweepError("expected a factor for each case, such as { dead = 1.35, live = 1.5 }")
    factors = {}
    for case, factor in raw.items():
        with located(case):
            factors[case.strip()] = read(factor)
    if len(factors) < len(raw):
        raise SweepError("a case is named twice; keep one")
    return factors


def _read_factor(raw: object) -> float:
    if isinstance(raw, list | tuple | Mapping):
        raise SweepError("expected one number; only factors takes a list, such as [1.0, 1.35]")
    return read_one(raw, "number")[0]


def _read_choices(raw: object) -> tuple[float, ...]:
    raw = raw.tolist() if isinstance(raw, np.ndarray) else raw
    entries = raw if isinstance(raw, list | tuple) else [raw]
    if not entries:
        raise SweepError("the list is empty; give at least one factor")
    return tuple(dict.fromkeys(_read_factor(entry) + 0.0 for entry in entries))


def _limits(variable: str) -> Any:
    return checked(partial(read_limits, variable), json_schema_input_type=str | list[str])


def _factors(read: Callable[[object], Any], typed: Any) -> Any:
    return checked(partial(_read_factors, read=read), json_schema_input_type=dict[str, typed])


CaseFactors = Annotated[dict[str, float], _factors(_read_factor, float | str)]
CaseChoices = Annotated[
    dict[str, tuple[float, ...]], _factors(_read_choices, float | str | list[float | str])
]


class CheckTable(Table):
    """Load cases that act together, and their limits. Without `factors`, every load acts once."""

    name: Name | None = None
    factors: CaseChoices | None = None
    sustained: CaseFactors | None = None
    slip_factor: Annotated[float, *single("number")] = 1.0
    deflection: Annotated[Any, _limits("deflection")] = ()
    bending_stress: Annotated[Any, _limits("bending_stress")] = ()
    shear_stress: Annotated[Any, _limits("shear_stress")] = ()
    bending_moment: Annotated[Any, _limits("bending_moment")] = ()
    shear_force: Annotated[Any, _limits("shear_force")] = ()
    end_reaction: Annotated[Any, _limits("end_reaction")] = ()
    inner_reaction: Annotated[Any, _limits("inner_reaction")] = ()
    uplift: Annotated[Any, _limits("uplift")] = ()
    connector_force: Annotated[Any, _limits("connector_force")] = ()
    frequency: Annotated[Any, _limits("frequency")] = ()
    span: Annotated[Any, _limits("span")] = ()

    @model_validator(mode="after")
    def _some_case_acts(self) -> Self:
        creeps = any((self.sustained or {}).values())
        if self.factors is not None and not (any(map(any, self.factors.values())) or creeps):
            raise Mistake("no case acts; give one a factor, such as { live = 1 }", "factors")
        count = math.prod(len(each) for _, each in self.choices())
        if count > size_limits.COMBINATIONS:
            raise Mistake(
                f"the lists make {count:,} combinations, over the limit of "
                f"{size_limits.COMBINATIONS}; give each case only its least and its greatest "
                "factor, or split the check",
                "factors",
            )
        return self

    def choices(self) -> tuple[tuple[str, tuple[float, ...]], ...]:
        """The cases that have several factors, with those."""
        return tuple(pair for pair in (self.factors or {}).items() if len(pair[1]) > 1)

    def limits(self) -> tuple[Limit, ...]:
        """Every limit, in the order of `checks.LIMIT_KEYS`."""
        return tuple(limit for variable in LIMIT_KEYS for limit in getattr(self, variable))

    def factor(self, case: str | None) -> float:
        """The factor on the loads of `case`, or on those in no case; 0 if they do not act.

        Of several it is the greatest, or the least if that is negative.
        """
        each = (1.0,) if self.factors is None else self.factors.get(case or "", (0.0,))
        return min(each) if min(each) < 0 else max(each)

    def sustained_share(self, case: str | None) -> float:
        """The sustained factor of a case over its factor; itself where the case only creeps."""
        return (self.sustained or {}).get(case or "", 0.0) / (self.factor(case) or 1.0) + 0.0
