"""Sections that state their properties or their rigidities. What they state holds in any model."""

import numpy as np

from sweep.mechanics.sections.strips import Batch, Floats
from sweep.study.shapes import with_default
from sweep_kernels.sections import codes


def stated_rows(batch: Batch, models: list[int]) -> Floats:
    """The rows that `codes` names, with a column for each of the batch."""
    sizes = batch.sections.sizes[batch.picks]
    rows = np.full((codes.FIRST_GA + len(models), len(sizes)), np.nan)
    rows[codes.EI], rows[codes.MASS] = sizes[:, codes.GIVEN_EI], sizes[:, codes.GIVEN_MASS]
    rows[codes.FIRST_GA :] = sizes[:, codes.GIVEN_GA]
    if (known := batch.sections.shape[batch.picks] == codes.PROPERTIES).any():
        rows[:, known] = _from_properties(sizes[known], batch.swept[known], len(models))
    rows[codes.FIRST_GA :][np.equal(models, codes.NONE)] = np.inf
    return rows


def _from_properties(sizes: Floats, swept: Floats, models: int) -> Floats:
    """The shear stress stays unknown, since no shear area tells its peak."""
    rows = np.full((codes.FIRST_GA + models, len(sizes)), np.nan)
    area, second_moment = sizes[:, codes.GIVEN_AREA], sizes[:, codes.GIVEN_SECOND_MOMENT]
    centroid, (modulus, shear_modulus, density) = with_default(sizes, "centroid"), swept.T
    rows[codes.AREA], rows[codes.SECOND_MOMENT], rows[codes.CENTROID] = (
        area,
        second_moment,
        centroid,
    )
    rows[codes.EI], rows[codes.MASS] = modulus * second_moment, density * area
    rows[codes.REFERENCE_G] = shear_modulus
    farthest = np.maximum(centroid, sizes[:, codes.DEPTH] - centroid)
    stated = sizes[:, codes.GIVEN_MODULUS]
    rows[codes.BENDING_STRESS] = np.where(np.isnan(stated), farthest / second_moment, 1 / stated)
    rows[codes.FIRST_GA :] = shear_modulus * sizes[:, codes.GIVEN_SHEAR_AREA]
    return rows
