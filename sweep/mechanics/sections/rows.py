"""The results of any sections, each by the way that its shape and the shear model call for."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.sections.problems import Need, elasticity_rows
from sweep.mechanics.sections.stated import stated_rows
from sweep.mechanics.sections.strips import Batch, Floats, formula_rows
from sweep.study.sections import Sections
from sweep.study.shapes import STATED, WITHOUT_FORMULA, is_among
from sweep_kernels.sections import codes

Mask = NDArray[np.bool_]


def section_rows(batch: Batch, models: list[int], stresses: bool) -> Floats:
    """The rows that `codes` names, with a column for each of the batch."""
    shapes = batch.sections.shape[batch.picks]
    stated, meshed = is_among(shapes, STATED), is_among(shapes, WITHOUT_FORMULA)
    by_formula = ~(stated | meshed)
    if by_formula.all() and len(shapes):
        rows = formula_rows(batch, models, stresses)
    else:
        rows = np.full((codes.FIRST_GA + len(models), len(shapes)), np.nan)
        rows[codes.FIRST_GA :][np.equal(models, codes.NONE)] = np.inf
        if by_formula.any():
            rows[:, by_formula] = formula_rows(batch[by_formula], models, stresses)
        if stated.any():
            rows[:, stated] = stated_rows(batch[stated], models)
    for chosen, need in solves_for(batch, models, stresses):
        solved, whole = elasticity_rows(batch[chosen], need), meshed[chosen].all()
        if whole:
            rows[: codes.FIRST_GA, chosen] = solved[: codes.FIRST_GA]
        for row, model in enumerate(models, codes.FIRST_GA):
            if model == codes.ELASTICITY or (whole and model == codes.ENERGY):
                rows[row, chosen] = solved[codes.FIRST_GA]
    return rows


def solves_for(batch: Batch, models: list[int], stresses: bool) -> Iterator[tuple[Mask, Need]]:
    """Which of the batch go to the elasticity solve: the shapes without a formula, then others."""
    shapes = batch.sections.shape[batch.picks]
    if (meshed := is_among(shapes, WITHOUT_FORMULA)).any():
        in_shear = Need.RIGIDITY if {codes.ENERGY, codes.ELASTICITY} & set(models) else Need.MOMENTS
        yield meshed, Need.STRESSES if stresses else in_shear
    if codes.ELASTICITY in models:
        settled = meshed | is_among(shapes, STATED) | _of_one_width(batch.sections)[batch.picks]
        if not settled.all():
            yield ~settled, Need.RIGIDITY


def _of_one_width(sections: Sections) -> Mask:
    """There the warping depends on the height alone, and Jourawski's solution is the exact one."""
    layered = sections.layer_count > 0
    firsts = sections.layers[sections.offsets()[:-1][layered], codes.LAYER_WIDTH]
    widths = sections.layers[:, [codes.LAYER_WIDTH, codes.TOP_WIDTH]]
    differs = (widths != np.repeat(firsts, sections.layer_count[layered])[:, None]).any(axis=1)
    even = (sections.shape == codes.STACK) & ~sections.any_layer(differs)
    return even | (sections.shape == codes.RECTANGLE)
