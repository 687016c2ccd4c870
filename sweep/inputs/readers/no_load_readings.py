"""The reading of a gauge at no load, which is subtracted from those of the same set-up."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from sweep.inputs.readers.tables.table_reader import Floats, Mask


def no_load_rows(spans: Floats, specimens: Sequence[str], is_zero: Mask) -> list[int]:
    """For each row, that of its reading at no load, or -1 if its span and specimen have none.

    It is the last one above it, since a gauge may be zeroed anew, or else the first below.
    """
    groups = defaultdict(list)
    for row, key in enumerate(zip(spans.tolist(), specimens, strict=True)):
        groups[key].append(row)
    found = [-1] * len(spans)
    for rows in groups.values():
        zero = next((row for row in rows if is_zero[row]), -1)
        for row in rows:
            found[row] = zero = row if is_zero[row] else zero
    return found


def names_specimens(labels: Sequence[str], is_zero: Mask) -> bool:
    """Whether a loaded row shares its label with one at no load. Else the labels count rows."""
    names = np.array(labels, dtype=object)
    return bool(set(names[is_zero]) & set(names[~is_zero]))
