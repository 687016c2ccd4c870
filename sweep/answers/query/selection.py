"""The cases that meet some conditions, and what is known of them before a block is read."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from sweep.answers.query.by_bay import BY_BAY, NEEDS, knows_bays, ratios_to_bays
from sweep.answers.query.conditions import (
    Clause,
    Comparison,
    Where,
    clauses,
    comparison,
    field_named,
    matching_labels,
    named_by,
    read_fraction,
)
from sweep.answers.query.sources import SourceLike, opening
from sweep.answers.query.workers import Workers
from sweep.engine.plan import along, extent
from sweep.engine.source import Array, Bounds, Field, Source, study_fields
from sweep.errors import SweepError
from sweep.study.study import Study
from sweep.study.variables import CASE_VARIABLES

DERIVED = {"span_to_depth": Field(("section", "span"), "number", "span over depth")}


def _derived(source: Source) -> dict[str, Field]:
    return DERIVED | BY_BAY if knows_bays(source) else DERIVED


def split_conditions(
    found: Sequence[Clause], fields: Mapping[str, Field], coordinate: Callable[[str], Array]
) -> tuple[dict[str, Array], list[Comparison]]:
    """A mask for each axis that conditions on coordinates restrict, and the other conditions."""
    masks: dict[str, Array] = {}
    others = []
    for clause in found:
        field = field_named(clause.variable, {**DERIVED, **fields})
        if field.kind == "text":
            field = fields[name := named_by(clause.name, fields, coordinate)]
            mask = matching_labels(clause, *_spellings(name, fields, coordinate))
        elif (test := comparison(clause, field)).per_span or not _is_on_one_axis(field):
            others.append(test)
            continue
        else:
            mask = test.holds(coordinate(clause.name), np.empty(0))
        masks[field.dims[0]] = masks.get(field.dims[0], True) & mask
    return masks, others


def _is_on_one_axis(field: Field) -> bool:
    return field.is_coordinate and len(field.dims) == 1


def _spellings(
    name: str, fields: Mapping[str, Field], coordinate: Callable[[str], Array]
) -> list[Array]:
    """The labels of a coordinate. "joist" also names the beam "joist: bending" of each check."""
    labels = coordinate(name)
    if name != "beam" or "check" not in fields:
        return [labels]
    pairs = zip(labels, coordinate("check"), strict=True)
    return [labels, np.array([label.removesuffix(f": {check}") for label, check in pairs], object)]


def narrow(study: Study, where: Where) -> tuple[Study, list[Comparison]]:
    """The part of a study that conditions on coordinates keep, and the conditions on results."""
    fields, coordinates = study_fields(study.with_variables(list(CASE_VARIABLES)))
    masks, others = split_conditions(clauses(where), fields, coordinates.__getitem__)
    for axis, mask in masks.items():
        if not mask.any():
            raise SweepError(f"no {axis.replace('_', ' ')} meets the conditions; loosen them")
    return study.take(**{axis: np.flatnonzero(mask) for axis, mask in masks.items()}), others


@dataclass(frozen=True)
class Selection:
    """Cases of `source` that lie in the axes' `masks` and meet every one of `tests`."""

    source: Source
    masks: dict[str, Array]
    tests: list[Comparison]

    @property
    def fields(self) -> dict[str, Field]:
        """All that can be tested, sorted by or shown."""
        own = self.source.fields
        return own | {
            name: field for name, field in _derived(self.source).items() if name not in own
        }

    def _is_derived(self, name: str) -> bool:
        return name in DERIVED and name not in self.source.fields

    def blocks(self) -> tuple[Array, Array]:
        """For each block, whether it may hold a match, and whether all of it meets the tests."""
        possible = self.sizes() > 0
        certain = np.ones(len(possible), dtype=bool)
        for may_hold, holds in map(self.settled, self.tests):
            possible &= may_hold
            certain &= holds
        return possible, certain

    def settled(self, test: Comparison) -> tuple[Array, Array]:
        """For each block, whether some case of it may meet `test`, and whether all are sure to."""
        plan = self.source.plan
        bounds = self.bounds(test.name) if test.relation not in ("=", "!=") else None
        if bounds is None:
            return np.ones(len(plan), dtype=bool), np.zeros(len(plan), dtype=bool)
        ends = self._ends("span") if test.per_span else [np.empty(0)]
        low, high = (bound.reshape(plan.grid) for bound in bounds)
        corners = [test.holds(bound, spans).ravel() for bound in (low, high) for spans in ends]
        return np.any(corners, axis=0) | np.isnan(low).ravel(), np.all(corners, axis=0)

    def bounds(self, name: str) -> Bounds | None:
        """Limits below and above a value in each block, if known; NaN where they are not."""
        if name in BY_BAY and name not in self.source.fields:
            return None
        if not self._is_derived(name):
            return self.source.bounds(name)
        (short, long), (shallow, deep) = self._ends("span"), self._ends("depth")
        low, high = (
            np.broadcast_to(ratios, self.source.plan.grid).ravel()
            for ratios in (short / deep, long / shallow)
        )
        return low, high

    def _ends(self, name: str) -> list[Array]:
        """The least and the greatest of a coordinate in each block."""
        field, source = self.source.fields[name], self.source
        low = high = field.spread(source.coordinate(name))
        for axis in map(source.axes.index, field.dims):
            starts = source.plan.starts(axis)
            low, high = (
                np.minimum.reduceat(low, starts, axis),
                np.maximum.reduceat(high, starts, axis),
            )
        return [low, high]

    def sizes(self) -> Array:
        """How many cases of each block lie in the masks."""
        plan, counts = self.source.plan, []
        for index, axis in enumerate(self.source.axes):
            starts = plan.starts(index)
            if axis in self.masks and len(starts):
                counts.append(np.add.reduceat(self.masks[axis], starts, dtype=np.int64))
            else:
                counts.append(np.diff(starts, append=plan.shape[index]))
        return reduce(np.multiply.outer, counts).ravel()

    def read(self, number: int, names: Sequence[str]) -> dict[str, Array]:
        """Variables, coordinates and derived values in one block, as arrays that broadcast."""
        fields, slices = self.fields, self.source.plan.slices(number)
        if ratios := (BY_BAY.keys() & set(names)) - self.source.fields.keys():
            plain = self.read(number, [NEEDS[name] if name in ratios else name for name in names])
            return plain | ratios_to_bays(self.source, slices, ratios, plain)

        def coordinate(name: str) -> Array:
            if self._is_derived(name):
                return np.divide(coordinate("span"), coordinate("depth"))  # type: ignore[no-any-return]
            return fields[name].spread(self.source.coordinate(name)[fields[name].own(slices)])

        stored = list(dict.fromkeys(name for name in names if name in self.source.variables))
        found = {n: fields[n].spread(one) for n, one in self.source.read(number, stored).items()}
        return found | {name: coordinate(name) for name in set(names) - found.keys()}

    def matches(
        self, number: int, certain: bool = False, names: Sequence[str] = ()
    ) -> tuple[Array, dict[str, Array]]:
        """A block's mask of matches, and `names` read with it. `certain` skips the tests."""
        slices, tests = self.source.plan.slices(number), [] if certain else self.tests
        found = self.read(number, [*names, *(test.name for test in tests)])
        places = {self.source.axes.index(axis): mask for axis, mask in self.masks.items()}
        parts = [along(mask[slices[axis]], axis, len(slices)) for axis, mask in places.items()]
        for test in tests:
            spans = self.source.spans_in(slices) if test.per_span else np.empty(0)
            parts.append(test.holds(found[test.name], spans))
        return np.broadcast_to(
            reduce(np.logical_and, parts or [np.array(True)]), extent(slices)
        ), found

    @property
    def cases(self) -> int:
        """The number of all cases, matching or not."""
        return math.prod(self.source.plan.shape)


@contextmanager
def selecting(
    source: SourceLike,
    shear_above: object,
    where: Where,
    needed: Sequence[str] = (),
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    labelled: bool = True,
    as_stored: bool = False,
) -> Iterator[tuple[Selection, Workers]]:
    """Open `source` and check the conditions against it. `needed` will be read as well.

    `labelled` and `as_stored` are as for `opening`.
    """
    found = clauses(where)
    if shear_above is not None:
        found.insert(0, Clause("shear_fraction", ">", repr(read_fraction(shear_above))))
    needed = [*needed, *(clause.variable for clause in found)]
    needed += [NEEDS[name] for name in needed if name in NEEDS]
    labelled |= any(clause.name == "section" for clause in found)
    with opening(source, needed, workers, scheduler, labelled, as_stored) as (opened, crew):
        is_on_results = all(clause.variable in opened.variables for clause in found)
        fields = opened.variables if is_on_results else _derived(opened) | opened.fields
        masks, tests = split_conditions(found, fields, opened.coordinate)
        yield Selection(opened, masks, [_in_precision(test, opened) for test in tests]), crew


def _in_precision(test: Comparison, source: Source) -> Comparison:
    """NumPy compares float32 results in float32. So do bounds and shortcuts, with this value."""
    if test.per_span or test.name not in CASE_VARIABLES:
        return test
    with np.errstate(over="ignore"):
        return replace(test, value=float(np.dtype(source.dtype).type(test.value)))
