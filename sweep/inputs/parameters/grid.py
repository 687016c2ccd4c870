"""The study of a config's own designs: every combination of its lists, with every row."""

import math
import warnings
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from sweep.errors import SweepError, SweepWarning
from sweep.inputs.parameters.names import with_coordinates
from sweep.inputs.parameters.schedule import RowColumns
from sweep.inputs.parameters.scope import Parameter, Scope
from sweep.inputs.parameters.soundness import unlike_designs
from sweep.inputs.parameters.template import Built, Template
from sweep.study import size_limits
from sweep.study.designs import ROW, Designs
from sweep.study.one_design import design_name, one_design
from sweep.study.study import Study

MOST_NAMED = 20  # designs in a warning
MOST_SAMPLED = 12


def built_on_grid(template: Template) -> Built:
    """If each parameter has one value and there are no rows, the study is a plain one."""
    scope, rows = _scope(template), template.rows
    faults = rows.faults(scope, template.definitions).codes if rows else None
    built = template.built(scope, faults)
    if not scope.dims:
        return Built(one_design(built.study), [])
    study = _labelled(built.study, scope, rows)
    others = (
        {name: _along(one, -1, scope.dims) for name, one in rows.others.items()} if rows else {}
    )
    others = {name: one for name, one in others.items() if name not in scope.parameters}
    columns = [*rows.used, *others] if rows else []
    study = with_coordinates(study, scope.parameters, others, columns, template.texts)
    return replace(built, study=study)


def _labelled(study: Study, scope: Scope, rows: RowColumns | None) -> Study:
    """With the labels of the designs' dimensions, unless no design can exist."""
    assert study.designs is not None
    listed, lines = dict(scope.parameters), None
    if rows:
        listed[ROW] = _along(rows.labels(), -1, scope.dims)
        lines = (
            rows.schedule.lines.reshape(listed[ROW].values.shape) if rows.schedule.is_file else None
        )
    labels = {dim: one for dim in scope.dims if (one := listed[dim].coordinate(dim))}
    designs = replace(study.designs, parameters=labels, lines=lines)
    study = replace(study, designs=designs)
    if not len(study.materials) or not len(study.sections) or _is_all_lost(designs):
        first = [0] * len(scope.dims)
        rest = f"; none of the {len(designs):,} designs can exist" if len(designs) > 1 else ""
        raise SweepError(f"{design_name(study, first)}: {designs.reason(first)}{rest}")
    return study


def _along(parameter: Parameter, place: int, dims: tuple[str, ...]) -> Parameter:
    shape = [1] * len(dims)
    if len(parameter.values) > 1:
        shape[place] = -1
    return replace(parameter, values=parameter.values.reshape(shape))


def _scope(template: Template) -> Scope:
    definitions, rows = template.definitions, template.rows
    lengths = {
        name: len(one.values) for name, one in definitions.given.items() if len(one.values) > 1
    }
    if rows and ROW in lengths:
        raise SweepError(f"parameters.{ROW}: the rows have this name; call it something else")
    lengths |= {ROW: len(rows.schedule)} if rows else {}
    if (count := math.prod(lengths.values())) > size_limits.DESIGNS:
        raise SweepError(
            f"parameters: {count:,} designs are more than the limit of {size_limits.DESIGNS:,}; "
            "use coarser ranges, or split the study"
        )
    dims = tuple(lengths)
    parameters = {
        name: _along(one, dims.index(name) if name in dims else -1, dims)
        for name, one in template.parameters.items()
    }
    parameters |= dict(definitions.derived(parameters, ()))
    return Scope(dims, tuple(lengths.values()), parameters)


def _is_all_lost(designs: Designs) -> bool:
    lost = np.zeros(designs.shape, bool)
    for codes in designs.faults:
        lost |= codes.all(axis=tuple(range(5)))
    return bool(lost.all())


def warn_of_impossible(study: Study) -> None:
    """Count and name the designs in which something cannot exist."""
    if not (designs := study.designs) or not designs.faults:
        return
    lost = np.flatnonzero(designs.impossible())
    noun = "rows" if designs.dims == (ROW,) else "designs"
    named = (np.unravel_index(place, designs.shape) for place in lost[:MOST_NAMED].tolist())
    lines = [f"{design_name(study, design)}: {designs.reason(design)}" for design in named]
    lines += [f"and {len(lost) - MOST_NAMED:,} more"] * (len(lost) > MOST_NAMED)
    start = (
        f"{len(lost):,} of {len(designs):,} {noun} cannot exist, in whole or in part, and give NaN:"
    )
    warnings.warn("\n  ".join([start, *lines]), SweepWarning, stacklevel=2)


def samples(built: Built) -> Iterator[Study]:
    """A few designs as plain studies: unlike ones, and those of the extreme spans."""
    if (designs := built.study.designs) is None:
        yield built.study
        return
    chosen = [design for _, design in islice(unlike_designs(designs, built.variants), MOST_SAMPLED)]
    if designs.spans is not None and chosen:
        spans = np.where(designs.impossible(), np.nan, designs.spans)
        for place in (np.nanargmin(spans), np.nanargmax(spans)):
            chosen.append(tuple(map(int, np.unravel_index(place, designs.shape))))
    for design in dict.fromkeys(chosen):
        yield one_design(built.study, design)
