"""A store's record of its study: the resolved config, as named arrays."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

import numpy as np

from sweep.beams.axis import Beams
from sweep.engine.source import Array
from sweep.materials.axis import Materials
from sweep.sections.axis import Sections
from sweep.study import Output, Study

GROUP = "study"
_AXES: dict[str, Any] = {"beams": Beams, "materials": Materials, "sections": Sections}
_ONLY_FOR_MESSAGES = {f"{GROUP}/beams_keys"}


def _texts(*texts: str) -> Array:
    return np.array(texts, dtype=object)


def record_of(study: Study) -> dict[str, Array]:
    """Everything that decides a study's results and their labels, by path in the store."""
    arrays = {
        f"{axis}_{field.name}": getattr(getattr(study, axis), field.name)
        for axis, kind in _AXES.items()
        for field in fields(kind)
    }
    arrays |= {
        "shear_models": _texts(*study.shear_models),
        "spans": study.spans,
        "variables": _texts(*study.output.variables),
        "encoding": _texts(study.output.dtype, study.output.compression),
    }
    return {f"{GROUP}/{name}": values for name, values in arrays.items()}


def study_from(read: Callable[[str], Array], attributes: dict[str, Any]) -> Study:
    """The inverse of `record_of`, given a function that reads an array by its path."""
    axes = {
        axis: kind(**{field.name: read(f"{GROUP}/{axis}_{field.name}") for field in fields(kind)})
        for axis, kind in _AXES.items()
    }
    return Study(
        **axes,
        shear_models=tuple(read(f"{GROUP}/shear_models")),
        spans=read(f"{GROUP}/spans"),
        output=Output(tuple(read(f"{GROUP}/variables")), *read(f"{GROUP}/encoding")),
        units=attributes["unit_system"],
        config=attributes["config"],
    )


def differences(one: Study, other: Study) -> list[str]:
    """The parts in which two studies differ, such as "sections"; none if they are the same."""
    theirs = record_of(other)
    changed = [
        path.removeprefix(f"{GROUP}/")
        for path, ours in record_of(one).items()
        if path not in _ONLY_FOR_MESSAGES
        and not np.array_equal(ours, theirs[path], equal_nan=ours.dtype != object)
    ]
    names = {"shear_models": "shear models", "variables": "output", "encoding": "output"}
    return list(dict.fromkeys(names.get(path, path.partition("_")[0]) for path in changed))
