"""Choosing among a study's designs by conditions such as "row = B3" or "h >= 900 mm"."""

from dataclasses import dataclass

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


def on_five_axes(study: Study, where: Where = None) -> tuple[Study, list[str]]:
    """A plain study of all the designs that meet the conditions; and the other conditions.

    Parameters that only shape sections or materials join those axes. Conditions must leave one
    value of each of the others.
    """
    chosen = choose(study, where)
    study = folded(chosen.study) if chosen.meets.all() else chosen.study
    if (designs := study.designs) and np.count_nonzero(chosen.meets) > 1 and len(designs) > 1:
        dims = [dim for dim, n in zip(designs.dims, designs.shape, strict=True) if n > 1]
        raise SweepError(
            f"this needs one value of {' and one of '.join(dims)}; choose with a condition, such "
            f'as --where "{_example(study, dims[0])}"'
        )
    return one_design(study, None if chosen.meets.all() else chosen.first()), chosen.where


def _example(study: Study, dim: str) -> str:
    assert study.designs is not None
    return f"{dim} = {value_text(study.designs.parameters[dim], 0, study.units)}"
