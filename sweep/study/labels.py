"""Labels along an axis."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError


def unique_labels(labels: NDArray[np.object_], named: NDArray[np.bool_]) -> NDArray[np.object_]:
    """Make labels unique: one that we made up gets " #2", and a repeated `name` is an error."""
    if len(set(labels.tolist())) == len(labels):
        return labels
    for label, count in Counter(labels[named]).items():
        if count > 1:
            raise SweepError(f'the name "{label}" is used {count} times; names must differ')
    taken = set(labels[named])
    repeats: Counter[str] = Counter()
    result = labels.copy()
    for index in np.flatnonzero(~named):
        while result[index] in taken:
            repeats[labels[index]] += 1
            result[index] = f"{labels[index]} #{repeats[labels[index]] + 1}"
        taken.add(result[index])
    return result
