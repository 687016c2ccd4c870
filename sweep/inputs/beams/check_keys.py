"""The keys of a [[check]] table."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Self

from pydantic import model_validator

from sweep.errors import SweepError, located
from sweep.inputs.beams.limit_text import read_limits
from sweep.inputs.keys.key_types import Mistake, Name, Table, checked
from sweep.inputs.keys.swept_values import read_one
from sweep.study.checks import LIMITED, Limit


def _read_factors(raw: object) -> dict[str, float]:
    if not isinstance(raw, Mapping) or not all(isinstance(case, str) for case in raw):
        raise SweepError("expected a factor for each case, such as { dead = 1.35, live = 1.5 }")
    factors = {}
    for case, factor in raw.items():
        with located(case):
            if isinstance(factor, list | Mapping):
                raise SweepError("a factor is one number; for another, add a [[check]]")
            factors[case.strip()] = read_one(factor, "number")[0]
    if len(factors) < len(raw):
        raise SweepError("a case is named twice; keep one")
    return factors


def _limits(variable: str) -> Any:
    return checked(partial(read_limits, variable), json_schema_input_type=str | list[str])


CaseFactors = Annotated[
    dict[str, float], checked(_read_factors, json_schema_input_type=dict[str, float | str])
]


class CheckTable(Table):
    """Load cases that act together, and their limits. Without `factors`, every load acts once."""

    name: Name | None = None
    factors: CaseFactors | None = None
    sustained: CaseFactors | None = None
    deflection: Annotated[Any, _limits("deflection")] = ()
    bending_stress: Annotated[Any, _limits("bending_stress")] = ()
    shear_stress: Annotated[Any, _limits("shear_stress")] = ()
    bending_moment: Annotated[Any, _limits("bending_moment")] = ()
    shear_force: Annotated[Any, _limits("shear_force")] = ()
    end_reaction: Annotated[Any, _limits("end_reaction")] = ()
    inner_reaction: Annotated[Any, _limits("inner_reaction")] = ()
    uplift: Annotated[Any, _limits("uplift")] = ()
    frequency: Annotated[Any, _limits("frequency")] = ()

    @model_validator(mode="after")
    def _some_case_acts(self) -> Self:
        creeps = any((self.sustained or {}).values())
        if self.factors is not None and not (any(self.factors.values()) or creeps):
            raise Mistake("no case acts; give one a factor, such as { live = 1 }", "factors")
        return self

    def limits(self) -> tuple[Limit, ...]:
        """Every limit, in the order of `checks.LIMITED`."""
        return tuple(limit for variable in LIMITED for limit in getattr(self, variable))

    def factor(self, case: str | None) -> float:
        """The factor on the loads of `case`, or on those in no case; 0 if they do not act."""
        return 1.0 if self.factors is None else self.factors.get(case or "", 0.0)

    def sustained_share(self, case: str | None) -> float:
        """The sustained factor of a case over its factor; itself where the case only creeps."""
        return (self.sustained or {}).get(case or "", 0.0) / (self.factor(case) or 1.0) + 0.0
