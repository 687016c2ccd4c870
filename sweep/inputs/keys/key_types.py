"""What every table of a config is built from: field types, validation and multiplying out."""

import math
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, reduce
from operator import or_
from typing import Annotated, Any, Self, TypeGuard, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import (
    BaseModel,
    ConfigDict,
    PlainValidator,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)

from sweep.display.counts import counted
from sweep.errors import SweepError, SweepWarning, either, suggestion
from sweep.inputs.keys.formulas import Formula, read_formula
from sweep.inputs.keys.positions import MixedPositions, read_positions
from sweep.inputs.keys.swept_values import Sign, Swept, read_one, read_swept
from sweep.study import size_limits

KeyPath = tuple[str | int, ...]


class Mistake(ValueError):
    """A SweepError on its way through pydantic, which adds the key. `key` is one level deeper."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class Table(BaseModel):
    """A table of a config. It refuses unknown keys and remembers the order of known ones."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, arbitrary_types_allowed=True, defer_build=True
    )

    @model_validator(mode="wrap")
    @classmethod
    def _check_keys(cls, raw: Any, handler: Callable[[Any], Self]) -> Self:
        if not isinstance(raw, Mapping):
            raise Mistake(f"expected a table of keys and values, not {raw!r:.60}")
        names = _field_names(cls)
        for key in raw:
            if key not in names:
                raise Mistake(f"unknown key{suggestion(str(key), names)}", str(key))
        table = handler(dict(raw))
        # A private attribute would cost more than all the rest of reading a small table.
        fields = vars(table)
        for key in raw:
            fields[names[key]] = fields.pop(names[key])
        return table

    def swept(self) -> list[tuple[KeyPath, Swept]]:
        """Every sweepable value in this table and those inside it, in the order typed."""
        return _swept_in(vars(self).items(), ())


@cache
def _field_names(table: type[Table]) -> dict[str, str]:
    return {field.alias or name: name for name, field in table.model_fields.items()}


def _is_table(value: object) -> TypeGuard[Table]:
    """Quicker than `isinstance`, which pydantic passes through Python."""
    return Table in type(value).__mro__


def _swept_in(
    entries: Iterable[tuple[str | int, object]], path: KeyPath
) -> list[tuple[KeyPath, Swept]]:
    found = []
    for key, value in entries:
        if isinstance(value, Swept):
            found.append(((*path, key), value))
        elif isinstance(value, list):
            found += _swept_in(enumerate(value), (*path, key))
        elif _is_table(value):
            found += _swept_in(vars(value).items(), (*path, key))
    return found


@dataclass(frozen=True)
class Grid:
    """All combinations of a table's values, the last key fastest.

    Where values name parameters, each combination stands once for each of their `designs`.
    """

    entries: list[tuple[KeyPath, Swept]]
    size: int
    designs: int = 1

    @classmethod
    def over(cls, entries: list[tuple[KeyPath, Swept]]) -> Self:
        """Multiply out these values."""
        designs = max((values.designs for _, values in entries), default=1)
        return cls(entries, designs * math.prod(len(values) for _, values in entries), designs)

    @property
    def combinations(self) -> int:
        """How many there are in one design."""
        return self.size // self.designs

    @classmethod
    def of(cls, table: Table, axis: str, taken: int = 0) -> Self:
        """Multiply out `table`, unless `axis`, with `taken` entries so far, grows too long."""
        grid = cls.over(table.swept())
        size_limits.check_axis(axis, taken + grid.combinations)
        return grid

    def varying(self) -> list[tuple[KeyPath, Swept]]:
        """The keys that have more than one value."""
        return [(path, values) for path, values in self.entries if len(values) > 1]

    def indices(self, values: Swept) -> NDArray[np.int64]:
        """For each combination, which of `values` it takes."""
        if len(values) == 1:
            return np.zeros(self.size, np.int64)
        place = [entry for _, entry in self.entries].index(values)
        run = self.designs * math.prod(len(later) for _, later in self.entries[place + 1 :])
        places = np.arange(len(values)).repeat(run)
        return np.tile(places, self.size // len(places)) if len(places) < self.size else places

    def picked(self, values: Swept, by_design: NDArray[Any]) -> NDArray[Any]:
        """For each combination, its own of an array with an entry for each value and design."""
        if values.designs == 1:
            return by_design[self.indices(values)]
        if self.size == len(by_design):
            return by_design
        return by_design[self.indices(values) * self.designs + np.arange(self.size) % self.designs]

    def column(self, values: Swept | None, default: float = math.nan) -> NDArray[Any]:
        """The value of one key in each combination; `default` for a key that was left out."""
        if values is None:
            return np.full(self.size, default)
        if isinstance(values, Formula):
            return self.picked(values, values.columns.ravel())
        if len(values) == 1:
            return values.values.repeat(self.size)
        return values.values[self.indices(values)]

    def positions(self, values: Swept) -> tuple[NDArray[Any], NDArray[Any]]:
        """Like `column`, for a position: its spans, and the metres that are added to them."""
        column = self.column(values)
        if isinstance(values, Formula) and values.metres is not None:
            return column, self.picked(values, values.metres.ravel())
        if isinstance(values, MixedPositions):
            return column, values.metres[self.indices(values)]
        zeros = np.zeros(len(column))
        return (zeros, column) if values.unit else (column, zeros)

    def texts(self, values: Swept) -> NDArray[np.object_]:
        """Like `column`, as text for labels. Object arrays of text can be joined with +."""
        return np.array(values.texts(), dtype=object)[self.indices(values)]


T = TypeVar("T", bound=Table)

_PHRASES = {
    "missing": "this key is required",
    "list_type": "expected a list, in [ ]",
    "string_type": "expected text, in quotes",
    "too_short": "the list is empty; give at least one entry",
}


def validate(model: type[T], raw: object, key: str = "") -> T:
    """Check `raw` against `model`, or raise a SweepError that starts with the faulty key."""
    return _validated(model.model_validate, raw, key)  # type: ignore[no-any-return]


def validate_as(annotation: Any, raw: object, key: str = "") -> Any:
    """`validate` for the type of a field, such as `one_of` gives."""
    return _validated(_adapter(annotation).validate_python, raw, key)


@cache
def _adapter(annotation: Any) -> TypeAdapter[Any]:
    return TypeAdapter(annotation)


def _validated(read: Callable[[object], Any], raw: object, key: str) -> Any:
    try:
        return read(raw)
    except ValidationError as errors:
        error = errors.errors(include_url=False)[0]
    cause = error.get("ctx", {}).get("error")
    path = (*error["loc"], *([cause.key] if isinstance(cause, Mistake) and cause.key else []))
    message = str(cause) if cause else _PHRASES.get(error["type"], error["msg"])
    place = key_text(path, key)
    raise SweepError(f"{place}: {message}" if place else message)


def key_text(path: KeyPath, start: str = "") -> str:
    """A key as messages show it, counting tables from 1: beam[2].loads[1].at."""
    steps = (f"[{step + 1}]" if isinstance(step, int) else f".{step.rstrip('_')}" for step in path)
    return (start + "".join(steps)).lstrip(".")


def checked(read: Callable[[Any], Any], **options: Any) -> PlainValidator:
    """A field validator from a function that raises SweepError."""

    def validator(raw: Any) -> Any:
        try:
            return read(raw)
        except SweepError as error:
            raise Mistake(str(error)) from None

    return PlainValidator(validator, **options)


def one_of(choose: Callable[[Mapping[str, Any]], type[Table]], *models: type[Table]) -> Any:
    """The type of a field that holds one of several tables; `choose` picks it from the keys."""

    def read(raw: Any) -> Table:
        return (choose(raw) if isinstance(raw, Mapping) else models[0]).model_validate(raw)

    return Annotated[Table, checked(read, json_schema_input_type=reduce(or_, models))]


def tagged(tag: str, models: Mapping[str, type[Table]]) -> Callable[[Mapping[str, Any]], Any]:
    """A `choose` for `one_of` that goes by the value of the key `tag`."""

    def choose(raw: Mapping[str, Any]) -> type[Table]:
        if tag not in raw:
            raise Mistake(f"this key is required; use {either(models)}", tag)
        name = str(raw[tag])
        if name not in models:
            raise Mistake(f'no {tag} "{name}"{suggestion(name, models)}', tag)
        return models[name]

    return choose


def _value_schema(dimension: str) -> dict[str, Any]:
    if dimension in ("number", "position"):
        return {"type": ["number", "string"]}
    if dimension == "spread_load":
        return {"type": "string", "description": "A force per length or per area, with its unit"}
    return {"type": "string", "description": f"A {dimension.replace('_', ' ')} with its unit"}


def swept(dimension: str, sign: Sign = "positive") -> Any:
    """Field metadata for a value, list or range: ``Annotated[Swept, *swept("length")]``."""
    value = _value_schema(dimension)
    span = {
        "type": "object",
        "properties": {"from": value, "to": value, "step": value}
        | {"count": {"type": "number"}, "spacing": {"enum": ["linear", "log"]}},
        "required": ["from", "to"],
        "additionalProperties": False,
    }
    listed = {"type": "array", "items": {"anyOf": [value, span]}, "minItems": 1}
    numbers = {
        "type": "object",
        "properties": {"values": {"type": "array"}, "unit": {"type": "string"}},
        "required": ["values"],
        "additionalProperties": False,
    }

    def validator(raw: Any, info: ValidationInfo) -> Swept:
        try:
            if formula := read_formula(raw, dimension, sign):
                return formula
            is_position = dimension == "position"
            values = read_positions(raw, sign) if is_position else read_swept(raw, dimension, sign)
        except SweepError as error:
            raise Mistake(str(error)) from None
        if values.repeats:
            warn_of_repeats((info.field_name or "a list").rstrip("_"), values.repeats)
        return values

    return PlainValidator(validator), WithJsonSchema({"anyOf": [value, span, listed, numbers]})


def warn_of_repeats(key: str, repeats: int) -> None:
    """Say that a list had the same value more than once."""
    warnings.warn(
        f"{key}: left out {counted(repeats, 'repeated value')}, so each value counts once; "
        "for samples, whose repeats matter to a probability, use [rows]",
        SweepWarning,
        stacklevel=2,
    )


def single(dimension: str, sign: Sign = "positive") -> Any:
    """Field metadata for one value in SI: ``Annotated[float, *single("length")]``."""
    return (
        checked(lambda raw: read_one(raw, dimension, sign)[0]),
        WithJsonSchema(_value_schema(dimension)),
    )


def _read_names(raw: object) -> list[str]:
    is_list = isinstance(raw, list | tuple) or getattr(raw, "ndim", 0) == 1
    names: list[Any] = np.asarray(raw, dtype=object).tolist() if is_list else [raw]
    if not names or not all(isinstance(name, str) and name.strip() for name in names):
        raise SweepError("expected a name in quotes, or a list of names")
    return list(dict.fromkeys(name.strip() for name in names))


def _read_name(raw: object) -> str:
    if not isinstance(raw, str) or not raw.strip():
        raise SweepError(f"expected one name, in quotes, not {raw!r:.60}")
    return raw.strip()


def _read_flag(raw: object) -> bool:
    if not isinstance(raw, bool | np.bool_):
        raise SweepError(f"expected true or false, without quotes, not {raw!r:.60}")
    return bool(raw)


Name = Annotated[str, checked(_read_name, json_schema_input_type=str)]
Flag = Annotated[bool, checked(_read_flag, json_schema_input_type=bool)]
Names = Annotated[list[str], checked(_read_names, json_schema_input_type=str | list[str])]
Lengths = Annotated[Swept, *swept("length")]
