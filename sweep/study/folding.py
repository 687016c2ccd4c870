"""Parameters that only shape the sections, or only the materials, as more entries of that axis."""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from sweep.study.designs import ROW, Array, Choices, Designs
from sweep.study.one_design import one_design, value_text
from sweep.study.study import Study
from sweep.study.variables import AXES


def folded(study: Study, axes: Collection[str] = ("material", "section")) -> Study:
    """The same cases, with each such dimension moved into its axis. It is plain if none is left."""
    for axis in axes:
        for dim in study.designs.dims if study.designs else ():
            assert study.designs is not None
            if only_shapes(study.designs, dim, axis):
                study = replace(study, designs=_folded(study.designs, dim, axis, study.units))
    return one_design(study) if study.designs and not study.designs.dims else study


def only_shapes(designs: Designs, dim: str, axis: str) -> bool:
    """Whether a dimension changes the "section" or the "material", and nothing else."""
    own, other = designs.sections, designs.materials
    own, other = (own, other) if axis == "section" else (other, own)
    others = [other.picks, designs.cell_values, *designs.limit_values.values()]
    others += [] if designs.spans is None else [designs.spans]
    return dim in designs.dims_of(own.picks) and all(dim not in designs.dims_of(a) for a in others)


def _folded(designs: Designs, dim: str, axis: str, system: str) -> Designs:
    place, choices = designs.dims.index(dim), getattr(designs, f"{axis}s")
    last, count = place - len(designs.dims), designs.shape[place]

    def merged(values: Array, into: int) -> Array:
        """The dimension goes fastest within the axis `into`."""
        if values.shape[last] == values.shape[into] == 1:
            return values.squeeze(last)
        shape = list(values.shape)
        shape[into], shape[last] = len(choices.labels), count
        values = np.moveaxis(np.broadcast_to(values, shape), last, into + 1)
        both = math.prod(values.shape[into : into + 2])
        return values.reshape(*values.shape[:into], both, *values.shape[into + 2 :])

    texts = [value_text(designs.parameters[dim], index, system) for index in range(count)]
    endings = [f" {text}" if dim == ROW else f" {dim}={text.replace(' ', '')}" for text in texts]
    labels = np.add.outer(choices.labels, np.array(endings, dtype=object)).ravel()
    kept = {n: one for n, one in designs.parameters.items() if one.values.shape[last] == 1}
    kept.pop(dim, None)
    return replace(designs, parameters=kept, lines=None if dim == ROW else designs.lines).changed(
        lambda values: values.take(0, last),
        dims=tuple(other for other in designs.dims if other != dim),
        shape=designs.shape[:place] + designs.shape[place + 1 :],
        faults=tuple(merged(codes, AXES.index(axis)) for codes in designs.faults),
        **{f"{axis}s": Choices(labels, merged(choices.picks, 0))},
    )
