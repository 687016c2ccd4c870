"""Tables of a config that name parameters, as each design has them.

A key that can be swept takes its formula as a column, with a value for every design. Any other key,
such as a section's name, `supports` or `spans`, changes what the table is. Its value is written
into the table, which is then read once for each value that occurs: for each variant.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sweep import units
from sweep.errors import SweepError, located
from sweep.inputs.keys.formulas import Formula, Named
from sweep.inputs.keys.key_types import KeyPath, Table, key_text
from sweep.inputs.keys.swept_values import Swept
from sweep.inputs.parameters.definitions import NAME, check_known, exponents_by_name, names_in
from sweep.inputs.parameters.scope import Faults, Parameter, Scope
from sweep.study import size_limits
from sweep.study.designs import Array
from sweep.units.exponents import NUMBER
from sweep.units.expressions import parse_expression

_LITERAL = ("name", "case", "file", "sheet", "columns", "drawing", "drawing_layers")
_COUNTS = ("spans",)  # they can be swept, but decide how many parts there are


def named_texts(raw: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, str]]:
    """Each text in a part of a config that names a parameter, with its place."""
    if isinstance(raw, str) and NAME.search(raw):
        yield path, raw
    elif isinstance(raw, list | tuple):
        for index, entry in enumerate(raw):
            yield from named_texts(entry, (*path, index))
    elif isinstance(raw, Mapping):
        for key, entry in raw.items():
            is_literal = key in _LITERAL and path[-1:] not in [("factors",), ("sustained",)]
            yield from () if is_literal else named_texts(entry, (*path, key))


def rewritten(raw: Any, values: Mapping[KeyPath, Any]) -> Any:
    """A copy of a part of a config, with other values in some places."""
    if () in values or not values:
        return values.get((), raw)
    copy: Any = dict(raw) if isinstance(raw, Mapping) else list(raw)
    for step in {path[0] for path in values}:
        inner = {path[1:]: value for path, value in values.items() if path[0] == step}
        copy[step] = rewritten(copy[step], inner)
    return copy


@dataclass(frozen=True)
class Variant:
    """`tables` with their formulas bound to the `designs` that have them, which are flat places.

    `count` is how many values a formula has: one for each design, or 1 if there is no formula.
    """

    tables: Any
    designs: Array
    count: int
    unbound: Any

    def part(self, designs: slice) -> Any:
        """`tables` for a run of `designs`."""
        if (count := len(self.designs[designs])) == len(self.designs):
            return self.tables
        return _with_formulas(self.tables, (), lambda one, _: one.of_designs(designs), count)


class Variants:
    """A part of a config, at `key`, that `read` validates. Texts at `kept` places stay as typed."""

    def __init__(
        self,
        raw: Any,
        key: str,
        read: Callable[[Any], Any],
        parameters: Mapping[str, Parameter],
        kept: Callable[[KeyPath], bool] = lambda path: False,
    ) -> None:
        self._raw, self._key, self._read, self._parameters = raw, key, read, parameters
        self.texts = {path: text for path, text in named_texts(raw) if not kept(path)}
        for path, text in self.texts.items():
            with located(key_text(path, key)):
                check_known(text, parameters)
        self.names = list(dict.fromkeys(names_in(" ".join(self.texts.values()))))
        self._known, self._tables = exponents_by_name(parameters), dict[Any, Any]()
        self.formulas = self._find_formulas()
        self._written = {path: t for path, t in self.texts.items() if path not in self.formulas}
        self.deciding = list(dict.fromkeys(names_in(" ".join(self._written.values()))))

    def _find_formulas(self) -> dict[KeyPath, Named]:
        """The keys themselves tell which take a formula, even if others are at fault."""
        marked = {}
        for path, text in self.texts.items():
            if path[-1:] != _COUNTS and all(f"${name}" in self._known for name in names_in(text)):
                marked[path] = Named(text)
                marked[path].known = self._known
        if marked:
            with suppress(SweepError):
                tables = self._read(rewritten(self._raw, marked))
                if len(marked) == len(self.texts) and all(t.dimension for t in marked.values()):
                    self._tables[()] = tables
        return {path: text for path, text in marked.items() if text.dimension}

    def tables(self, values: tuple[Any, ...] = ()) -> Any:
        """The variant in which the `deciding` parameters have these values, not yet bound."""
        if values not in self._tables:
            given = dict(zip(self.deciding, values, strict=True))
            written = {path: self._text(path, t, given) for path, t in self._written.items()}
            if len(self._tables) >= size_limits.VARIANTS:
                self._tables.clear()
            self._tables[values] = self._read(rewritten(self._raw, {**written, **self.formulas}))
        return self._tables[values]

    def each(self, scope: Scope, faults: Faults, use: Callable[[Variant], None]) -> None:
        """Give `use` each variant. One that is refused, here or by `use`, costs its designs.

        `faults` lies over the designs that `names` span. If every variant is refused, the config
        is at fault.
        """
        columns, errors = scope.columns(self.names, scope.shape_of(self.names)), []
        groups = self._groups(columns, faults.size)
        for values, designs in groups:
            try:
                own = columns if len(groups) == 1 else {n: c[designs] for n, c in columns.items()}
                use(self._bound(self.tables(values), own, designs, faults))
            except SweepError as error:
                errors.append(str(error))
                faults.add(designs, str(error))
        if len(errors) == len(groups):
            raise SweepError(errors[0])

    def _bound(
        self, tables: Any, columns: Mapping[str, Array], designs: Array, faults: Faults
    ) -> Variant:
        def bound(formula: Formula, path: KeyPath) -> Formula:
            formula, found = formula.bound(columns, len(designs))
            for broken, reason in found:
                faults.add(designs[broken], f"{key_text(path, self._key)}: {reason}")
            return formula

        if not self.formulas:
            return Variant(tables, designs, 1, tables)
        return Variant(
            _with_formulas(tables, (), bound, len(designs)), designs, len(designs), tables
        )

    def _groups(self, columns: Mapping[str, Array], count: int) -> list[tuple[Any, Array]]:
        if not self.deciding or count == 1:
            return [(tuple(columns[f"${name}"][0] for name in self.deciding), np.arange(count))]
        import pandas as pd

        deciding, codes = [columns[f"${name}"] for name in self.deciding], np.zeros(count, np.int64)
        for column in deciding:
            own, distinct = pd.factorize(column, use_na_sentinel=False)
            codes = pd.factorize(codes * len(distinct) + own)[0]
        if codes.max() >= size_limits.VARIANTS:
            keys = ", ".join(key_text(path, self._key) for path in self._written)
            raise SweepError(
                f"{keys}: {codes.max() + 1:,} different values are more than the limit of "
                f"{size_limits.VARIANTS:,} for such a key; round them, or split the study"
            )
        groups = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
        return [(tuple(column[own[0]] for column in deciding), own) for own in groups]

    def _text(self, path: KeyPath, text: str, given: Mapping[str, Any]) -> Any:
        """What is written in place of a text. Arithmetic is done, and words are put in."""
        for name in names_in(text):
            if given[name] == "" or given[name] != given[name]:
                raise SweepError(f'{key_text(path, self._key)}: "${name}" has no value')
        with suppress(SweepError):
            formula = parse_expression(text)
            exponents = formula.dimension(self._known)
            value = float(formula.evaluate({f"${n}": given[n] for n in formula.parameters}))
            if exponents.name == "length" and {"points", "holes"} & {*path}:
                return value / units.factor(self._raw.get("unit", "m"), "length")
            return value if exponents == NUMBER else f"{value!r} {exponents.unit}"
        return NAME.sub(lambda found: typed(self._parameters[found[1]], given[found[1]]), text)


def typed(parameter: Parameter, value: Any) -> str:
    """A value of a parameter, as it would stand in a longer text."""
    if parameter.exponents is None:
        return str(value)
    number = repr(float(value)).removesuffix(".0")
    if parameter.exponents == NUMBER:
        return number if value >= 0 else f"({number})"
    return f"({number} {parameter.exponents.unit})"


def _with_formulas(
    value: Any, path: KeyPath, change: Callable[[Formula, KeyPath], Formula], designs: int
) -> Any:
    """A copy of some tables, with each formula changed to one for so many designs.

    What holds no formula is not copied.
    """
    if isinstance(value, Formula):
        return change(value, path)
    if isinstance(value, Swept) and value.values.dtype == object:  # the materials of a part
        choices = [_with_formulas(choice, path, change, designs) for choice in value.values]
        if _differ(choices, value.values):
            return replace(value, values=np.fromiter(choices, dtype=object), designs=designs)
    elif isinstance(value, list):
        entries = [_with_formulas(one, (*path, n), change, designs) for n, one in enumerate(value)]
        return entries if _differ(entries, value) else value
    elif Table in type(value).__mro__:
        old = {name: one for name, one in vars(value).items() if one is not None}
        new = {key: _with_formulas(one, (*path, key), change, designs) for key, one in old.items()}
        if _differ(new.values(), old.values()):
            value = value.__copy__()
            vars(value).update(new)
    return value


def _differ(new: Any, old: Any) -> bool:
    return any(ours is not theirs for ours, theirs in zip(new, old, strict=True))
