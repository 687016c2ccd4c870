"""Labels for the combinations of a [[material]] or [[section]] table."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.inputs.keys.key_types import Grid
from sweep.inputs.keys.swept_values import Swept

Piece = tuple[Swept, Sequence[str]]  # a key's values, and the text that each adds to a label


def keyed(key: str, values: Swept) -> Piece:
    """A piece that reads " depth=200mm"."""
    unit = values.unit.replace(" ", "")
    return values, values.texts(f" {key}=", unit)


def grid_labels(grid: Grid, start: str, pieces: Iterable[Piece]) -> NDArray[np.object_]:
    """`start` and then each piece, for every combination.

    Each piece has an axis of its own, so that only the last joins are made once a combination.
    """
    keys = [values for _, values in grid.varying()]
    labels: Any = np.full([1] * len(keys) or 1, start, dtype=object)
    for varies, run in groupby(pieces, lambda piece: len(piece[0]) > 1):
        if not varies:
            labels = labels + "".join(texts[0] for _, texts in run)
            continue
        for values, texts in run:
            shape = [len(key) if key is values else 1 for key in keys]
            labels = labels + np.array(texts, dtype=object).reshape(shape)
    return np.broadcast_to(labels, [len(key) for key in keys] or 1).repeat(grid.designs)


def renamed(labels: NDArray[np.object_], name: str | None) -> NDArray[np.object_]:
    """Shipped labels under a table's `name`, which replaces one label and precedes several."""
    if name is None:
        return labels
    return np.array([name], dtype=object) if len(labels) == 1 else f"{name} " + labels
