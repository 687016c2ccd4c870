"""A study as named arrays, and back.

Only the arrays that an axis lists in its `SINCE` are written and read, so a new field of a
dataclass does not change the format. A new array needs a new format, and a default for the old.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from sweep.engine.source import Array
from sweep.store.record import beam_arrays, material_arrays, section_arrays
from sweep.study.study import Output, Study

GROUP = "study"


def _texts(*texts: str) -> Array:
    return np.array(texts, dtype=object)


def _listed(axis: str, since: Mapping[str, int], arrays: Mapping[str, Array]) -> dict[str, Array]:
    return {f"{axis}_{name}": arrays[name] for name in since}


def record_of(study: Study) -> dict[str, Array]:
    """Everything that decides a study's results and their labels, by path in the store."""
    arrays = {
        **_listed("beams", beam_arrays.SINCE, beam_arrays.arrays_of(study.beams)),
        **_listed("materials", material_arrays.SINCE, material_arrays.arrays_of(study.materials)),
        **_listed("sections", section_arrays.SINCE, section_arrays.arrays_of(study.sections)),
        "shear_models": _texts(*study.shear_models),
        "spans": study.spans,
        "variables": _texts(*study.output.variables),
        "encoding": _texts(study.output.dtype, study.output.compression),
    }
    return {f"{GROUP}/{name}": values for name, values in arrays.items()}


def study_from(read: Callable[[str], Array], attributes: dict[str, Any]) -> Study:
    """The inverse of `record_of`, for any format, given a function that reads an array by path."""

    def arrays(axis: str, since: Mapping[str, int]) -> dict[str, Array]:
        names = (name for name, first in since.items() if first <= attributes["format_version"])
        return {name: read(f"{GROUP}/{axis}_{name}") for name in names}

    return Study(
        beams=beam_arrays.beams_from(arrays("beams", beam_arrays.SINCE)),
        materials=material_arrays.materials_from(arrays("materials", material_arrays.SINCE)),
        sections=section_arrays.sections_from(arrays("sections", section_arrays.SINCE)),
        shear_models=tuple(read(f"{GROUP}/shear_models")),
        spans=read(f"{GROUP}/spans"),
        output=Output(tuple(read(f"{GROUP}/variables")), *read(f"{GROUP}/encoding")),
        units=attributes["unit_system"],
        config=attributes["config"],
    )
