"""Choosing among a study's designs by conditions such as "row = B3" or "h >= 900 mm"."""

from dataclasses import dataclass, replace

import numpy as np

from sweep.answers.query.conditions import (
    Clause,
    Where,
    clauses,
    comparison,
    matching_labels,
    named_by,
)
from sweep.engine.source import Array, Field
from sweep.errors import SweepError
from sweep.study.designs import ROW
from sweep.study.folding import folded
from sweep.study.one_design import one_design, value_text
from sweep.study.study import Study
from sweep.units.kinds import Coordinate


@dataclass(frozen=True)
class Chosen:
    """What conditions on parameters leave of a study, and the other conditions.

    `meets` is over the designs that are left. Some may fail a condition on several dimensions.
    """

    study: Study
    meets: Array
    where: list[str]

    def first(self) -> list[int]:
        """The indices of the first design that meets the conditions."""
        return [int(index) for index in np.unravel_index(np.argmax(self.meets), self.meets.shape)]


def choose(study: Study, where: Where) -> Chosen:
    """Apply the conditions on parameters, on the rows' columns, and on a span that follows them."""
    texts = [where] if isinstance(where, str) else list(where or ())
    if (designs := study.designs) is None:
        return Chosen(study, np.ones((), bool), texts)
    known = dict(designs.parameters)
    if designs.spans is not None:
        known.setdefault("span", Coordinate(designs.spans, "span", "span"))
    if designs.lines is not None:
        known.setdefault("line", Coordinate(designs.lines, "number", "line"))
    meets, others = np.ones(designs.shape, bool), []
    for text, clause in zip(texts, clauses(texts), strict=True):
        if (name := named_by(clause.name, known, study.labels().__getitem__)) in known:
            meets &= _holds(clause, known[name])
        else:
            others.append(text)
    if not meets.any():
        raise SweepError("no design meets the conditions; loosen them")
    for place, dim in enumerate(designs.dims):
        kept = meets.any(axis=tuple(axis for axis in range(meets.ndim) if axis != place))
        if not kept.all():
            study, meets = study.take(**{dim: np.flatnonzero(kept)}), meets.compress(kept, place)
    return Chosen(study, meets, others)


def _holds(clause: Clause, parameter: Coordinate) -> Array:
    values = parameter.values
    if parameter.kind == "text":
        return matching_labels(clause, values.ravel()).reshape(values.shape)
    return comparison(clause, Field((), parameter.kind, "", True)).holds(values, np.empty(0))


def first_design(study: Study, where: Where = None) -> tuple[Study, list[str]]:
    """The first design that meets the conditions, as a plain study; and the other conditions.

    One that cannot exist is refused with its reason. A plain study comes back as it is.
    """
    chosen = choose(study, where)
    return one_design(chosen.study, chosen.first()), chosen.where


def span_sought(study: Study) -> Study:
    """For an answer that solves for the span: without the one that follows the designs."""
    if not study.designs or "span" in study.designs.dims:
        return study
    return replace(study, designs=replace(study.designs, spans=None))


def _without_idle(study: Study) -> Study:
    """With one value of each parameter that changes nothing, as one that only set the span."""
    if not (designs := study.designs):
        return study
    arrays = [designs.materials.picks, designs.sections.picks, designs.cell_values, designs.spans]
    arrays += [*designs.limit_values.values(), *designs.faults]
    active = {dim for one in arrays if one is not None for dim in designs.dims_of(one)}
    return study.take(**{dim: [0] for dim in designs.dims if dim not in {*active, ROW, "span"}})


def on_five_axes(study: Study, where: Where = None) -> tuple[Study, list[str]]:
    """A plain study of all the designs that meet the conditions; and the other conditions.

    Parameters that only shape sections or materials join those axes. Conditions must leave one
    value of each of the others.
    """
    chosen = choose(study, where)
    study = folded(_without_idle(chosen.study)) if chosen.meets.all() else chosen.study
    if (designs := study.designs) and np.count_nonzero(chosen.meets) > 1 and len(designs) > 1:
        dims = [dim for dim, n in zip(designs.dims, designs.shape, strict=True) if n > 1]
        raise SweepError(
            f"this needs one value of {' and one of '.join(dims)}; choose with a condition, such "
            f'as --where "{_example(study, dims[0])}"'
        )
    return one_design(study, None if chosen.meets.all() else chosen.first()), chosen.where


def repeated_at(study: Study) -> int | None:
    """The line of the first row, if it has one and another row shares its name."""
    if not (designs := study.designs) or designs.lines is None:
        return None
    names = designs.labels(ROW)
    return int(designs.lines.flat[0]) if (names[1:] == names[0]).any() else None


def _example(study: Study, dim: str) -> str:
    assert study.designs is not None
    if dim == ROW and (line := repeated_at(study)):
        return f"line = {line}"
    return f"{dim} = {value_text(study.designs.parameters[dim], 0, study.units)}"
