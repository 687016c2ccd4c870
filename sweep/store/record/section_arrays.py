"""The section axis in a store's record."""

from collections.abc import Mapping

import numpy as np

from sweep.engine.source import Array
from sweep.study.sections import DESIGN_VALUES, Sections

# Each array, and the first format that has it.
SINCE = {
    "labels": 1,
    "shape": 1,
    "sizes": 1,
    "layer_count": 1,
    "layers": 1,
    "swept_layers": 1,
    "design_values": 2,
}


def arrays_of(sections: Sections) -> dict[str, Array]:
    """The arrays of the current format."""
    return {name: getattr(sections, name) for name in SINCE}


def sections_from(arrays: Mapping[str, Array]) -> Sections:
    """The axis, from the arrays of any format."""
    none = np.full((len(arrays["labels"]), len(DESIGN_VALUES)), np.nan)
    return Sections(**{"design_values": none, **arrays})
