"""The keys of a [[beam]] table."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, TypeAdapter, model_validator

from sweep.errors import SweepError, suggestion
from sweep.inputs.keys.key_types import Mistake, Table, checked, one_of, swept, tagged
from sweep.inputs.keys.swept_values import Swept
from sweep_kernels.beams import items as it

SUPPORT_KINDS = {"pin": it.PIN, "fixed": it.FIXED, "guided": it.GUIDED, "spring": it.SPRING}
NAMED_SUPPORTS = {
    "simple": ((it.PIN, 0), (it.PIN, 1)),
    "cantilever": ((it.FIXED, 0),),
    "propped": ((it.FIXED, 0), (it.PIN, 1)),
    "fixed": ((it.FIXED, 0), (it.FIXED, 1)),
}
SUPPORT_NAMES = (*NAMED_SUPPORTS, "continuous")
MOST_SUPPORTS = 101
MOST_PARTS = 200  # loads, hinges or segments

Positions = Annotated[Swept, *swept("position", "any")]
Forces = Annotated[Swept, *swept("force", "any")]
LineLoads = Annotated[Swept, *swept("force_per_length", "any")]
Factors = Annotated[Swept, *swept("number")]


class RigidSupport(Table):
    """A pin holds the deflection, a guided support the rotation, and a fixed one both."""

    type: Literal["pin", "fixed", "guided"]
    at: Positions


class SpringSupport(Table):
    """A vertical spring."""

    type: Literal["spring"]
    at: Positions
    stiffness: Annotated[Swept, *swept("force_per_length")]


class Stretch(Table):
    """Something that acts between two positions, by default the beam's ends."""

    from_: Positions | None = Field(None, alias="from")
    to: Positions | None = None


class Segment(Stretch):
    """A stretch whose stiffness differs from the section's."""

    EI_factor: Factors | None = None
    GA_factor: Factors | None = None


class PointLoad(Table):
    """A force, positive downward."""

    type: Literal["point"]
    value: Forces
    at: Positions


class MomentLoad(Table):
    """A couple, positive clockwise."""

    type: Literal["moment"]
    value: Annotated[Swept, *swept("moment", "any")]
    at: Positions


class UniformLoad(Stretch):
    """An even load, given per length or as a total."""

    type: Literal["uniform"]
    value: LineLoads | None = None
    total: Forces | None = None

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if (self.value is None) == (self.total is None):
            raise Mistake('give one of "value" (such as "5 kN/m") and "total" (such as "20 kN")')
        return self


class LinearLoad(Stretch):
    """A load per length that varies linearly from `start` to `end`."""

    type: Literal["linear"]
    start: LineLoads
    end: LineLoads


class SelfWeight(Table):
    """The section's own weight, over the whole beam."""

    type: Literal["self_weight"]


_SUPPORTS = dict.fromkeys(SUPPORT_KINDS, RigidSupport) | {"spring": SpringSupport}
_LOADS: dict[str, type[Table]] = {
    "point": PointLoad,
    "moment": MomentLoad,
    "uniform": UniformLoad,
    "linear": LinearLoad,
    "self_weight": SelfWeight,
}
Support: Any = one_of(tagged("type", _SUPPORTS), RigidSupport, SpringSupport)
Load: Any = one_of(tagged("type", _LOADS), *_LOADS.values())
_SupportList = Annotated[list[Support], Field(min_length=1, max_length=MOST_SUPPORTS)]
_SUPPORT_LIST = TypeAdapter(_SupportList)


def _read_supports(raw: object) -> object:
    if isinstance(raw, str):
        if raw not in SUPPORT_NAMES:
            raise SweepError(f'no supports "{raw}"{suggestion(raw, SUPPORT_NAMES)}')
        return raw
    if isinstance(raw, list) and any(isinstance(entry, str) for entry in raw):
        raise SweepError(
            "a list holds { type, at } tables; to compare named supports, give each a [[beam]]"
        )
    return _SUPPORT_LIST.validate_python(raw)


_SupportsInput: Any = Literal[SUPPORT_NAMES] | _SupportList


class BeamTable(Table):
    """Supports and loads. A position is a bare number of spans from the left end, or a length."""

    name: str | None = None
    supports: Annotated[Any, checked(_read_supports, json_schema_input_type=_SupportsInput)]
    spans: Annotated[Swept, *swept("number")] | None = None
    length: Annotated[Swept, *swept("position")] | None = None
    hinges: list[Positions] = Field([], max_length=MOST_PARTS)
    segments: list[Segment] = Field([], max_length=MOST_PARTS)
    loads: list[Load] = Field(min_length=1, max_length=MOST_PARTS)

    @model_validator(mode="after")
    def _check_spans(self) -> Self:
        if self.supports == "continuous" and self.spans is None:
            raise Mistake("a continuous beam needs its number of spans, such as spans = 3", "spans")
        if self.spans is not None:
            if self.supports != "continuous":
                raise Mistake('this key goes only with supports = "continuous"', "spans")
            if (self.spans.values % 1).any() or self.spans.values.max() >= MOST_SUPPORTS:
                raise Mistake(f"give a whole number from 1 to {MOST_SUPPORTS - 1}", "spans")
        return self

    @model_validator(mode="after")
    def _weigh_once(self) -> Self:
        if sum(isinstance(load, SelfWeight) for load in self.loads) > 1:
            raise Mistake("self_weight is given twice; keep one", "loads")
        return self
