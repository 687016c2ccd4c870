"""The material axis in a store's record."""

from collections.abc import Mapping

from sweep.engine.source import Array
from sweep.study.materials import Materials

# Each array, and the first format that has it.
SINCE = {
    "labels": 1,
    "E": 1,
    "G": 1,
    "nu": 1,
    "density": 1,
    "bending_strength": 1,
    "shear_strength": 1,
    "creep": 2,
    "shear_creep": 2,
    "tension_strength": 3,
    "compression_strength": 3,
}


def arrays_of(materials: Materials) -> dict[str, Array]:
    """The arrays of the current format."""
    return {name: getattr(materials, name) for name in SINCE}


def materials_from(arrays: Mapping[str, Array]) -> Materials:
    """The axis, from the arrays of any format. `Materials.of` has the defaults."""
    return Materials.of(**arrays)
