"""The loop over sections and materials, and the choice among shear models."""

import math
from typing import Any

from sweep_kernels.jit import kernel
from sweep_kernels.sections import codes
from sweep_kernels.sections.energy import (
    flow_integral,
    outstand_integral,
    radius_ratio,
    tube_form_factor,
)
from sweep_kernels.sections.outlines import Material, Size, outline, size_of
from sweep_kernels.sections.simplified import (
    analogy_rigidity,
    naca_shear_area,
    peak_rigidity,
    web_thickness,
)
from sweep_kernels.sections.stresses import largest_bending, largest_shear
from sweep_kernels.sections.strips import Strips, totals, weigh


@kernel
def _shear_rigidity(
    model: int, shape: int, size: Size, strips: Strips, count: int, swept: Material, found: Any
) -> float:
    """GA by one model. `found` holds the section's other results."""
    centroid, rigidity = found[codes.CENTROID], found[codes.EI]
    area, shear_modulus = found[codes.AREA], found[codes.REFERENCE_G]
    if model == codes.ENERGY and (shape == codes.CIRCLE or shape == codes.TUBE):
        return shear_modulus * area / tube_form_factor(radius_ratio(shape, size))
    if model == codes.ENERGY or model == codes.JOURAWSKI:
        integral = flow_integral(strips, count, centroid, model == codes.ENERGY)
        if model == codes.ENERGY and codes.I_SHAPE <= shape <= codes.BOX:
            integral += outstand_integral(shape, size, centroid) * swept[0] ** 2 / swept[1]
        return rigidity**2 / integral
    if model == codes.PEAK:
        return peak_rigidity(strips, count, centroid, rigidity)
    if model == codes.NACA:
        return shear_modulus * naca_shear_area(shape, size, area)
    if model == codes.WEB_AREA:
        return shear_modulus * size[codes.DEPTH] * web_thickness(shape, size)
    if model == codes.ANALOGY:
        return analogy_rigidity(strips, count)
    return math.inf if model == codes.NONE else math.nan  # Cowper's depends on nu: see cowper.py


@kernel
def _given(size: Size, models: Any, found: Any) -> None:
    """The results of a section that states its rigidities."""
    for row in range(codes.FIRST_GA):
        found[row] = math.nan
    found[codes.EI], found[codes.MASS] = size[codes.GIVEN_EI], size[codes.GIVEN_MASS]
    for row in range(len(models)):
        rigid = models[row] == codes.NONE
        found[codes.FIRST_GA + row] = math.inf if rigid else size[codes.GIVEN_GA]


@kernel
def fill_properties(
    sections: Any, picks: Any, materials: Any, models: Any, stresses: bool, strips: Strips, out: Any
) -> None:
    """Write `out[row, material, pick]`, with the rows that `codes` names.

    `sections` is (shapes, sizes, layer offsets, layers), a row of `materials` is E, G and
    density, and `strips` is scratch space for the section with the most strips.
    """
    shapes, sizes, offsets, layers = sections
    for material in range(len(materials)):
        swept = (materials[material, 0], materials[material, 1], materials[material, 2])
        for place in range(len(picks)):
            index, found = picks[place], out[:, material, place]
            shape, size = shapes[index], size_of(sizes, index)
            if shape == codes.RIGIDITY:
                _given(size, models, found)
                continue
            own = layers[offsets[index] : offsets[index + 1]]
            count = outline(strips, shape, size, own, swept)
            centroid, rigidity = weigh(strips, count)
            area, second_moment, mass, shear_modulus = totals(strips, count)
            if shape != codes.STACK:
                shear_modulus = own[0, codes.LAYER_G] if len(own) else swept[1]
            found[codes.AREA], found[codes.SECOND_MOMENT] = area, second_moment
            found[codes.CENTROID], found[codes.EI] = centroid, rigidity
            found[codes.MASS], found[codes.REFERENCE_G] = mass, shear_modulus
            if stresses:
                found[codes.BENDING_STRESS] = largest_bending(strips, count, centroid) / rigidity
                found[codes.SHEAR_STRESS] = largest_shear(strips, count, centroid)[0] / rigidity
            for row in range(len(models)):
                found[codes.FIRST_GA + row] = _shear_rigidity(
                    models[row], shape, size, strips, count, swept, found
                )
