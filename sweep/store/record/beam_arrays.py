"""The beam axis in a store's record."""

from collections.abc import Mapping

from sweep.engine.source import Array
from sweep.study.beams import Beams

# Each array, and the first format that has it.
SINCE = {
    "labels": 1,
    "offsets": 1,
    "items": 1,
    "keys": 1,
    "parameters": 1,
    "parameter_names": 1,
    "parameter_kinds": 1,
}


def arrays_of(beams: Beams) -> dict[str, Array]:
    """The arrays of the current format."""
    return {name: getattr(beams, name) for name in SINCE}


def beams_from(arrays: Mapping[str, Array]) -> Beams:
    """The axis, from the arrays of any format."""
    return Beams(**arrays)
