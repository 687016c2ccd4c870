"""A study as named arrays, and back.

Only the arrays that a `SINCE` lists are written and read, so a new field of a dataclass does not
change the format. A new array needs its entry there, under a format that is not yet released, and
a default for the older ones. The default is what a config without the new feature gives. A
released array never changes, so new columns of a table are an array of their own.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from sweep.engine.source import Array
from sweep.store.record import beam_arrays, design_arrays, material_arrays, section_arrays
from sweep.study.study import Output, Study

GROUP = "study"
# Each array that is not of the three axes below, and the first format that has it.
SINCE = {"shear_models": 1, "spans": 1, "variables": 1, "encoding": 1, "method": 3}
_BY_PREFIX = {
    "beams_": beam_arrays.SINCE,
    "materials_": material_arrays.SINCE,
    "sections_": section_arrays.SINCE,
    "designs_": design_arrays.SINCE,
    "": SINCE,
}
# The same for every array, by its name in GROUP.
FIRST_FORMAT = {
    prefix + name: first for prefix, since in _BY_PREFIX.items() for name, first in since.items()
}


def _texts(*texts: str) -> Array:
    return np.array(texts, dtype=object)


def _own_arrays(study: Study) -> dict[str, Array]:
    return {
        "shear_models": _texts(*study.shear_models),
        "spans": study.spans,
        "variables": _texts(*study.output.variables),
        "encoding": _texts(study.output.dtype, study.output.compression),
        "method": _texts(study.output.method),
    }


_DEFAULTS = {"method": _texts("auto")}


def record_of(study: Study) -> dict[str, Array]:
    """Everything that decides a study's results and their labels, by path in the store."""
    parts = {
        "beams_": beam_arrays.arrays_of(study.beams),
        "materials_": material_arrays.arrays_of(study.materials),
        "sections_": section_arrays.arrays_of(study.sections),
        "designs_": design_arrays.arrays_of(study.designs),
        "": _own_arrays(study),
    }
    return {
        f"{GROUP}/{prefix}{name}": parts[prefix][name]
        for prefix, since in _BY_PREFIX.items()
        for name in since
    }


def study_from(read: Callable[[str], Array], attributes: Mapping[str, Any]) -> Study:
    """The inverse of `record_of`, for any format, given a function that reads an array by path."""

    def arrays(prefix: str) -> dict[str, Array]:
        since, version = _BY_PREFIX[prefix], attributes["format_version"]
        return {name: read(f"{GROUP}/{prefix}{name}") for name in since if since[name] <= version}

    own = _DEFAULTS | arrays("")
    return Study(
        beams=beam_arrays.beams_from(arrays("beams_")),
        materials=material_arrays.materials_from(arrays("materials_")),
        sections=section_arrays.sections_from(arrays("sections_")),
        shear_models=tuple(own["shear_models"]),
        spans=own["spans"],
        output=Output(tuple(own["variables"]), *own["encoding"], *own["method"]),
        units=attributes["unit_system"],
        config=attributes["config"],
        designs=design_arrays.designs_from(arrays("designs_")),
    )


def format_of(names: Iterable[str]) -> int:
    """The format of a record with these arrays, for a store whose manifest is lost."""
    return max((FIRST_FORMAT.get(name, 1) for name in names), default=1)
