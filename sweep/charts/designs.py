"""Plain studies out of one with parameters or rows, for the charts that solve for a span."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from sweep.answers.design.span_range import typed
from sweep.charts.captions import value_text
from sweep.charts.cases.lattice import Lattice
from sweep.charts.scope import Scope
from sweep.charts.values import evenly
from sweep.study.designs import Designs
from sweep.study.folding import folded, only_shapes
from sweep.study.one_design import one_design
from sweep.study.study import Study
from sweep.study.variables import AXES

MOST_SECTIONS = 20_000


def design_dim(lattice: Lattice, name: str | None) -> str | None:
    """The dimension of parameters or rows along which the coordinate `name` changes, if any."""
    dims = lattice.varying(name) if name and name in lattice.fields else []
    return next((dim for dim in dims if dim not in AXES), None)


def axis_shaped(study: Study, dim: str, kind: str) -> str | None:
    """The axis, "section" or "material", that is all that a dimension changes in this chart."""
    designs = _designs(_for_kind(study, kind))
    return next((axis for axis in ("section", "material") if only_shapes(designs, dim, axis)), None)


def _for_kind(study: Study, kind: str) -> Study:
    """Where the span is solved for, it does not matter that the designs have their own."""
    return replace(study, designs=replace(_designs(study), spans=None)) if kind == "span" else study


def held_scope(study: Study, lattice: Lattice, kind: str, free: Sequence[str] = ()) -> Scope:
    """One design of those that `lattice` keeps, with the `free` dimensions folded into it."""
    lattice = lattice.holding(but=[*AXES, *free])
    for dim in free:
        lattice = lattice.taking(
            dim, evenly(lattice.count(dim), int(MOST_SECTIONS ** (1 / len(free))))
        )
    plain = one_design(folded(_for_kind(study.take(**lattice.picks), kind)))
    later = {test.name for test in lattice.tests} - _designs(study).parameters.keys() | {"span"}
    where = [typed(clause) for clause in lattice.conditions if clause.variable in later]
    scope = Scope.of(plain, lattice.threshold, where, lattice.system, kind)
    return replace(scope, conditions=lattice.conditions, held=lattice.held, look=lattice.look)


def each_scope(
    study: Study, lattice: Lattice, kind: str, dim: str, most: int
) -> Iterator[tuple[str, Scope]]:
    """For up to `most` entries of a dimension that can exist: its name, and its design."""
    lattice = lattice.holding(but=[*AXES, dim])
    places = np.flatnonzero(lattice.origin.suitable(dim, lattice.picks))
    for place in places[evenly(len(places), most)] if len(places) else [0]:
        scope = held_scope(study, lattice.taking(dim, [place]), kind)
        scope = replace(scope, held=lattice.held)
        if (shown := min(len(places), most)) < lattice.count(dim):
            scope = scope.noting(f"Shown are {shown} of the {lattice.count(dim):,} of {dim}.")
        yield _names(lattice, dim)[place], scope


def _designs(study: Study) -> Designs:
    assert study.designs is not None
    return study.designs


def _names(lattice: Lattice, dim: str) -> list[str]:
    kind, values = lattice.fields[dim].kind, lattice.coordinate(dim).values
    texts = [value_text(value, kind, lattice.system) for value in values]
    return texts if kind == "text" else [f"{dim} {text}" for text in texts]
