"""Multiplying out a [[section]] table that names shipped sections and adds values to them."""

from dataclasses import replace

import numpy as np

from sweep.errors import SweepError, located
from sweep.inputs.catalogues.shipped import catalogue_sections
from sweep.inputs.keys.combination_labels import grid_labels, keyed, renamed
from sweep.inputs.keys.key_types import Grid
from sweep.inputs.sections.section_keys import CatalogueSections
from sweep.study import size_limits
from sweep.study.materials import CREEP
from sweep.study.sections import DESIGN_VALUES, STATED_MASS, Sections, creep_factors
from sweep.study.shapes import Sizes
from sweep_kernels.sections import codes


def expand_catalogue(table: CatalogueSections, key: str, taken: int) -> Sections:
    """Each named section with each combination of the table's values, the latter fastest."""
    with located(f"{key}.catalogue"):
        shipped = catalogue_sections(table.catalogue)
    with located(key):
        grid = Grid.of(table, "section", taken)
        size_limits.check_axis("section", taken + grid.size * len(shipped))
    _check_keys(table, shipped, key)
    endings = grid_labels(grid, "", [keyed(str(path[0]), one) for path, one in grid.varying()])
    given = {str(path[0]): np.tile(grid.column(one), len(shipped)) for path, one in grid.entries}
    sections = shipped.take(np.repeat(np.arange(len(shipped)), grid.size))
    absent = np.full(len(sections), np.nan)
    return replace(
        _with_creep(sections, given),
        labels=(renamed(shipped.labels, table.name)[:, None] + endings).ravel(),
        design_values=np.stack([given.get(name, absent) for name in DESIGN_VALUES], axis=1),
        stated_mass=np.stack([given.get(name, absent) for name in STATED_MASS], axis=1),
    )


def _check_keys(table: CatalogueSections, shipped: Sections, key: str) -> None:
    swept = "takes the swept material, so its creep belongs in [[material]]"
    faults = dict.fromkeys(CREEP, (shipped.has_swept_material(), swept))
    faults["density"] = shipped.shape == codes.RIGIDITY, "has no area; give mass_per_length"
    for name, (refused, reason) in faults.items():
        if getattr(table, name) is not None and refused.any():
            raise SweepError(f'{key}.{name}: "{shipped.labels[np.argmax(refused)]}" {reason}')


def _with_creep(sections: Sections, given: Sizes) -> Sections:
    if not given.keys() & CREEP.keys():
        return sections
    factors = np.stack(np.broadcast_arrays(*creep_factors(given)), axis=1)
    sizes, layers = sections.sizes.copy(), sections.layers.copy()
    stated = sections.shape == codes.RIGIDITY
    sizes[stated, codes.GIVEN_CREEP : codes.GIVEN_SHEAR_CREEP + 1] = factors[stated]
    layers[:, codes.LAYER_CREEP :] = np.repeat(factors, sections.layer_count, axis=0)
    return replace(sections, sizes=sizes, layers=layers)
