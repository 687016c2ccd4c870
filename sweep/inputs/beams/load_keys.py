"""The keys of a beam's loads."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from sweep.inputs.keys.key_types import Flag, Lengths, Mistake, Name, Table, one_of, swept, tagged
from sweep.inputs.keys.swept_values import Swept

MOST_AXLES = 50

Positions = Annotated[Swept, *swept("position", "any")]
Forces = Annotated[Swept, *swept("force", "any")]
SpreadLoads = Annotated[Swept, *swept("spread_load", "any")]


class Stretch(Table):
    """Something that acts between two positions, by default the beam's ends."""

    from_: Positions | None = Field(None, alias="from")
    to: Positions | None = None


class InCase(Table):
    """A load may belong to a case. With `pattern`, that case acts on any subset of the bays."""

    case: Name | None = None
    pattern: Flag = False


class PointLoad(InCase):
    """A force, positive downward."""

    type: Literal["point"]
    value: Forces
    at: Positions


class MomentLoad(InCase):
    """A couple, positive clockwise."""

    type: Literal["moment"]
    value: Annotated[Swept, *swept("moment", "any")]
    at: Positions


class UniformLoad(Stretch, InCase):
    """An even load, given per length, per area or as a total."""

    type: Literal["uniform"]
    value: SpreadLoads | None = None
    total: Forces | None = None

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if (self.value is None) == (self.total is None):
            raise Mistake('give one of "value" (such as "5 kN/m") and "total" (such as "20 kN")')
        return self


class LinearLoad(Stretch, InCase):
    """A load per length or per area that varies linearly from `start` to `end`."""

    type: Literal["linear"]
    start: SpreadLoads
    end: SpreadLoads

    @model_validator(mode="after")
    def _ends_alike(self) -> Self:
        if self.start.dimension != self.end.dimension:
            raise Mistake("give start and end both per length, or both per area", "end")
        return self


class SelfWeight(InCase):
    """The section's own weight, over the whole beam."""

    type: Literal["self_weight"]


class Settlement(InCase):
    """The support at `at` moves down by `value`."""

    type: Literal["settlement"]
    value: Annotated[Swept, *swept("length", "any")]
    at: Positions

    @model_validator(mode="after")
    def _in_no_bay(self) -> Self:
        if self.pattern:
            raise Mistake(
                "a settlement is in no bay, so it cannot be patterned; give it a case of its "
                "own, and a check with it and one without",
                "pattern",
            )
        return self


class ThermalLoad(Stretch, InCase):
    """The bottom is warmer than the top by `difference`, so a free beam sags."""

    type: Literal["thermal"]
    difference: Annotated[Swept, *swept("temperature", "any")]
    expansion: Annotated[Swept, *swept("expansion", "any")]


class MovingLoad(InCase):
    """Axles, with the `gaps` between them, that may stand anywhere and face either way."""

    type: Literal["moving"]
    axles: list[Forces] = Field(min_length=1, max_length=MOST_AXLES)
    gaps: list[Lengths] = Field([], max_length=MOST_AXLES)

    @model_validator(mode="after")
    def _check_train(self) -> Self:
        if len(self.gaps) != (needed := len(self.axles) - 1):
            example = 'axles = ["50 kN", "30 kN"], gaps = ["2.5 m"]'
            raise Mistake(
                f"give one gap fewer than there are axles, that is {needed}, as in {example}; to "
                'sweep one axle, put its values in a list of their own: [["5 kN", "9 kN"]]',
                "gaps",
            )
        if self.pattern:
            raise Mistake("a moving load already stands where it is worst; leave it out", "pattern")
        return self


_LOADS: dict[str, type[Table]] = {
    "point": PointLoad,
    "moment": MomentLoad,
    "uniform": UniformLoad,
    "linear": LinearLoad,
    "self_weight": SelfWeight,
    "settlement": Settlement,
    "thermal": ThermalLoad,
    "moving": MovingLoad,
}
Load: Any = one_of(tagged("type", _LOADS), *_LOADS.values())


def is_per_area(load: Table) -> bool:
    """Whether the beam's `spacing` must turn `load` into a line load."""
    values = vars(load).get("value", vars(load).get("start"))
    return values is not None and values.dimension == "pressure"
