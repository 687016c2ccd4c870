"""The section axis in a store's record."""

from collections.abc import Mapping

from sweep.engine.source import Array
from sweep.study.sections import Sections

# Each array, and the first format that has it.
SINCE = {"labels": 1, "shape": 1, "sizes": 1, "layer_count": 1, "layers": 1, "swept_layers": 1}


def arrays_of(sections: Sections) -> dict[str, Array]:
    """The arrays of the current format."""
    return {name: getattr(sections, name) for name in SINCE}


def sections_from(arrays: Mapping[str, Array]) -> Sections:
    """The axis, from the arrays of any format."""
    return Sections(**arrays)
