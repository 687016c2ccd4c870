"""Multiplying out the values that a table adds to the sections of a catalogue or a file."""

from dataclasses import replace

import numpy as np

from sweep.errors import SweepError, located
from sweep.inputs.keys.combination_labels import grid_labels, keyed
from sweep.inputs.keys.key_types import Grid
from sweep.inputs.sections.section_keys import AddedValues
from sweep.study import size_limits
from sweep.study.materials import CREEP
from sweep.study.sections import DESIGN_VALUES, LAYER_CREEPS, STATED_MASS, Sections, creep_factors
from sweep.study.shape_rules import Floats, Sizes
from sweep.study.shapes import WITHOUT_FORMULA, is_among
from sweep_kernels.sections import codes


def with_values(table: AddedValues, listed: Sections, key: str, taken: int) -> Sections:
    """Each section with each combination of the table's values, which fill only what it lacks."""
    with located(key):
        grid = Grid.of(table, "section", taken)
        size_limits.check_axis("section", taken + grid.combinations * len(listed))
    if not grid.entries:
        return listed
    _check_keys(table, listed, key)
    endings = grid_labels(grid, "", [keyed(str(path[0]), one) for path, one in grid.varying()])
    given = {str(path[0]): np.tile(grid.column(one), len(listed)) for path, one in grid.entries}
    sections = listed.take(np.repeat(np.arange(len(listed)), grid.size))
    absent = np.full(len(sections), np.nan)
    design, mass = (
        np.stack([given.get(name, absent) for name in names], axis=1)
        for names in (DESIGN_VALUES, STATED_MASS)
    )
    sizes, layers = _with_creep(sections, given)
    meshed = is_among(sections.shape, WITHOUT_FORMULA)
    sizes[meshed, codes.LATERAL] = given.get("lateral", sizes[:, codes.LATERAL])[meshed]
    unweighed = np.isnan(sections.stated_mass).all(axis=1, keepdims=True)
    return replace(
        sections,
        labels=(listed.labels[:, None] + endings).ravel(),
        sizes=sizes,
        layers=layers,
        design_values=_filled(sections.design_values, design),
        stated_mass=np.where(unweighed, mass, sections.stated_mass),
    )


def _check_keys(table: AddedValues, listed: Sections, key: str) -> None:
    swept = "takes the swept material, so its creep belongs in [[material]]"
    faults = dict.fromkeys(CREEP, (listed.has_swept_material(), swept))
    faults["density"] = listed.shape == codes.RIGIDITY, "has no area; give mass_per_length"
    for name, (refused, reason) in faults.items():
        if getattr(table, name) is not None and refused.any():
            raise SweepError(f'{key}.{name}: "{listed.labels[np.argmax(refused)]}" {reason}')


def _filled(own: Floats, added: Floats) -> Floats:
    return np.where(np.isnan(own), added, own)


def _with_creep(sections: Sections, given: Sizes) -> tuple[Floats, Floats]:
    """Copies of the sizes and the layers, with the given creep factors."""
    factors = np.stack([np.broadcast_to(one, len(sections)) for one in creep_factors(given)], 1)
    sizes, layers = sections.sizes.copy(), sections.layers.copy()
    stated = sections.shape == codes.RIGIDITY, slice(codes.GIVEN_CREEP, codes.GIVEN_SHEAR_CREEP + 1)
    sizes[stated] = _filled(sizes[stated], factors[stated[0]])
    by_layer = np.repeat(factors, sections.layer_count, axis=0)
    layers[:, LAYER_CREEPS] = _filled(layers[:, LAYER_CREEPS], by_layer)
    return sizes, layers
