"""The keys of a [[beam]] table."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, TypeAdapter, model_validator

from sweep.errors import SweepError, suggestion
from sweep.inputs.beams.bays import check_bays
from sweep.inputs.beams.load_keys import Load, Positions, SelfWeight, Stretch, is_per_area
from sweep.inputs.keys.key_types import Lengths, Mistake, Table, checked, one_of, swept, tagged
from sweep.inputs.keys.swept_values import Swept
from sweep_kernels import items as it

SUPPORT_KINDS = {
    "pin": it.PIN,
    "roller": it.PIN,
    "fixed": it.FIXED,
    "guided": it.GUIDED,
    "spring": it.SPRING,
}
NAMED_SUPPORTS = {
    "simple": ((it.PIN, 0), (it.PIN, 1)),
    "cantilever": ((it.FIXED, 0),),
    "propped": ((it.FIXED, 0), (it.PIN, 1)),
    "fixed": ((it.FIXED, 0), (it.FIXED, 1)),
}
SUPPORT_NAMES = (*NAMED_SUPPORTS, "continuous")
_OTHER_NAMES = {
    "simply supported": "simple",
    "simple span": "simple",
    "pinned pinned": "simple",
    "fixed free": "cantilever",
    "propped cantilever": "propped",
    "fixed pinned": "propped",
    "fixed fixed": "fixed",
}
MOST_SUPPORTS = 101
MOST_PARTS = 200  # loads, hinges, segments or points of a taper
TAPER_FACTORS = (0.001, 1000)

RotationalSprings = Annotated[Swept, *swept("rotational_stiffness", "not negative")]
Extents = Annotated[Swept, *swept("position", "not negative")]
Factors = Annotated[Swept, *swept("number")]


class PinSupport(Table):
    """A pin, or roller, holds the deflection. It may have a rotational spring."""

    type: Literal["pin", "roller"]
    at: Positions
    rotational_stiffness: RotationalSprings | None = None


class FixedSupport(Table):
    """A fixed support holds the deflection and the rotation."""

    type: Literal["fixed"]
    at: Positions

    @model_validator(mode="wrap")
    @classmethod
    def _refuse_a_spring(cls, raw: Any, handler: Callable[[Any], Self]) -> Self:
        if "rotational_stiffness" in raw:
            raise Mistake(
                'a fixed support does not rotate; for partial fixity use type = "pin"',
                "rotational_stiffness",
            )
        return handler(raw)


class GuidedSupport(Table):
    """A guided support holds the rotation alone: rigidly, or by a rotational spring."""

    type: Literal["guided"]
    at: Positions
    rotational_stiffness: RotationalSprings | None = None


class SpringSupport(Table):
    """A vertical spring, a rotational spring, or both."""

    type: Literal["spring"]
    at: Positions
    stiffness: Annotated[Swept, *swept("force_per_length")] | None = None
    rotational_stiffness: RotationalSprings | None = None

    @model_validator(mode="after")
    def _some_stiffness(self) -> Self:
        if self.stiffness is None and self.rotational_stiffness is None:
            raise Mistake("this key is required", "stiffness")
        return self


class Hinge(Table):
    """A hinge. With a `rotational_stiffness` it takes a moment, as a semi-rigid splice does."""

    at: Positions
    rotational_stiffness: RotationalSprings | None = None


def _read_hinge(raw: object) -> object:
    if isinstance(raw, Mapping) and not raw.keys().isdisjoint(Hinge.model_fields):
        return Hinge.model_validate(raw)
    return _POSITIONS.validate_python(raw)


_POSITIONS = TypeAdapter(Positions)
_Hinges = list[Annotated[Any, checked(_read_hinge, json_schema_input_type=Positions | Hinge)]]


class Segment(Stretch):
    """A stretch whose stiffness differs from the section's."""

    EI_factor: Factors | None = None
    GA_factor: Factors | None = None


class TaperPoint(Table):
    """The depth at `at` is the section's times `factor`, which runs straight between points."""

    at: Positions
    factor: Factors

    @model_validator(mode="after")
    def _check_factor(self) -> Self:
        least, most = TAPER_FACTORS
        if self.factor.values.min() < least or self.factor.values.max() > most:
            raise Mistake(f"give a factor on the section's depth, from {least} to {most}", "factor")
        return self


_SUPPORTS: dict[str, type[Table]] = {
    "pin": PinSupport,
    "roller": PinSupport,
    "fixed": FixedSupport,
    "guided": GuidedSupport,
    "spring": SpringSupport,
}
Support: Any = one_of(tagged("type", _SUPPORTS), *dict.fromkeys(_SUPPORTS.values()))
_SupportList = Annotated[list[Support], Field(min_length=1, max_length=MOST_SUPPORTS)]
_SUPPORT_LIST = TypeAdapter(_SupportList)


def _read_supports(raw: object) -> object:
    if isinstance(raw, str):
        words = " ".join(raw.lower().replace("-", " ").replace("_", " ").split())
        if (name := _OTHER_NAMES.get(words, words)) not in SUPPORT_NAMES:
            raise SweepError(f'no supports "{raw}"{suggestion(raw, SUPPORT_NAMES)}')
        return name
    if isinstance(raw, list) and any(isinstance(entry, str) for entry in raw):
        raise SweepError(
            "a list holds { type, at } tables; to compare named supports, give each a [[beam]]"
        )
    return _SUPPORT_LIST.validate_python(raw)


_SupportsInput: Any = Literal[SUPPORT_NAMES] | _SupportList


class BeamTable(Table):
    """Supports and loads. A position counts from the left end: 0.5, "2 m" or "L/2 + 2 m"."""

    name: str | None = None
    supports: Annotated[Any, checked(_read_supports, json_schema_input_type=_SupportsInput)] = None
    bays: list[Extents] | None = Field(None, min_length=1, max_length=MOST_SUPPORTS - 1)
    overhangs: list[Extents] | None = None
    spans: Annotated[Swept, *swept("number")] | None = None
    length: Annotated[Swept, *swept("position")] | None = None
    hinges: _Hinges = Field(default_factory=list, max_length=MOST_PARTS)
    segments: list[Segment] = Field(default_factory=list, max_length=MOST_PARTS)
    taper: list[TaperPoint] = Field(default_factory=list, max_length=MOST_PARTS)
    spacing: Lengths | None = None
    loads: list[Load] = Field(min_length=1, max_length=MOST_PARTS)

    @model_validator(mode="after")
    def _check_bays(self) -> Self:
        if self.overhangs is not None and (self.bays is None or len(self.overhangs) != 2):
            raise Mistake(
                'give the left and the right one, with bays: bays = ["L"] and '
                'overhangs = ["0 m", "0.6 m"]',
                "overhangs",
            )
        if self.bays is None:
            if self.supports is None:
                raise Mistake('this key is required, unless the beam has "bays"', "supports")
            return self
        for key in ("supports", "spans", "length"):
            if getattr(self, key) is not None:
                raise Mistake('"bays" and "overhangs" take the place of this key; keep one', key)
        check_bays(self.bays, self.overhangs)
        return self

    @model_validator(mode="after")
    def _check_spans(self) -> Self:
        if self.supports == "continuous" and self.spans is None:
            raise Mistake("a continuous beam needs its number of spans, such as spans = 3", "spans")
        if self.spans is not None:
            is_single = isinstance(self.supports, str) and self.spans.values.tolist() == [1]
            if self.supports != "continuous" and is_single:  # as in a schedule's column of spans
                vars(self)["spans"] = None
                return self
            if self.supports != "continuous":
                raise Mistake('this key goes only with supports = "continuous"', "spans")
            if (self.spans.values % 1).any() or self.spans.values.max() >= MOST_SUPPORTS:
                raise Mistake(f"give a whole number from 1 to {MOST_SUPPORTS - 1}", "spans")
        return self

    @model_validator(mode="after")
    def _check_spacing(self) -> Self:
        for number, load in enumerate(self.loads, 1):
            if self.spacing is None and is_per_area(load):
                raise Mistake(
                    "a load per area needs the width that the beam carries; give the beam its "
                    'spacing, such as spacing = "600 mm", or give the load per length',
                    f"loads[{number}]",
                )
        return self

    @model_validator(mode="after")
    def _check_cases(self) -> Self:
        weighed = [load.case for load in self.loads if isinstance(load, SelfWeight)]
        if len(set(weighed)) < len(weighed):
            raise Mistake("self_weight is given twice; keep one", "loads")
        patterned: dict[str, bool] = {}
        for number, load in enumerate(self.loads, 1):
            if load.case and patterned.setdefault(load.case, load.pattern) != load.pattern:
                raise Mistake(
                    f'only some loads of the case "{load.case}" have pattern = true; give it '
                    "to all of them, or put them in two cases",
                    f"loads[{number}]",
                )
        return self
