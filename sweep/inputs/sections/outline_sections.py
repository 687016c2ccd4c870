"""The regions of an `outline` table, and the sections that must say whether they bend sideways."""

import numpy as np

from sweep.display.paths import local_path
from sweep.errors import SweepError, located
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import validate
from sweep.inputs.outlines.drawing_units import metres_in
from sweep.inputs.sections.section_keys import OutlineTable, Region
from sweep.study.regions import Regions
from sweep.study.sections import Sections
from sweep.study.shapes import is_among
from sweep_kernels.sections import codes

# A swept E this many times the stiffest other part's stands for any that the study may have.
_ANY_RATIO = 0.6180339887


def read_outline(table: OutlineTable, key: str, context: Context) -> tuple[OutlineTable, Regions]:
    """The table with a region for each material, and its geometry, which is checked here."""
    if table.drawing is None:
        return table, _typed(table, key)
    drawn = _drawn(table, key, context)
    if table.regions and drawn.materials().max() == len(table.regions):
        # The layers that no region names take the swept material.
        table = table.model_copy(update={"regions": [*table.regions, validate(Region, {})]})
    return table, drawn


def with_outline(sections: Sections, drawn: Regions) -> Sections:
    """A table's sections with their geometry."""
    from sweep.mechanics.sections.elasticity.moments import section_moments

    _, bottom, _, top = section_moments(drawn, np.ones(sections.layer_count[0])).bounds
    return sections.drawn_as(drawn, top - bottom)


def _typed(table: OutlineTable, key: str) -> Regions:
    from sweep.inputs.outlines.checks import check_regions

    rings = [[region.points, *region.holes] for region in table.regions]
    drawn = Regions.of(rings, range(len(rings))).scaled(metres_in(table.unit))
    with located(key):
        check_regions(drawn, table.unit)
    return drawn


def _drawn(table: OutlineTable, key: str, context: Context) -> Regions:
    from sweep.inputs.outlines.drawing import read_drawing

    scales = [1.0] if table.scale is None else table.scale.values
    with located(f"{key}.drawing: {table.drawing}"):
        drawn = read_drawing(
            context.folder / local_path(table.drawing),
            table.unit,
            table.drawing_layers,
            materials=[region.layer for region in table.regions or ()],
            part=table.drawing_part,
            spans=context.span_range,
            scales=(min(scales), max(scales)),
        )
    context.notes.extend(note for note in drawn.notes if note not in context.notes)
    return drawn.regions


def require_lateral(sections: Sections, key: str) -> None:
    """Refuse a section whose product of inertia is not zero, unless it has `lateral`."""
    unsaid = np.isnan(sections.sizes[:, codes.LATERAL])
    skew = unsaid & is_among(sections.shape, ("angle", "zed"))
    if (outlines := np.flatnonzero(unsaid & (sections.shape == codes.OUTLINE))).size:
        skew[outlines] = _are_skew(sections.take(outlines))
    if skew.any():
        raise SweepError(
            f'{key}.lateral: this key is required, since a vertical load bends "'
            f'{sections.labels[np.argmax(skew)]}" sideways too; give "restrained" if a deck or '
            'the like prevents that, or else "free"'
        )


def _are_skew(sections: Sections) -> list[bool]:
    """For sections of one outline, in any swept material, before and after creep."""
    from sweep.mechanics.sections.elasticity.moments import section_moments

    drawn, parts = (
        sections.regions_of(0),
        sections.layers.reshape(len(sections), -1, codes.LAYER_COLUMNS),
    )
    own, creep = parts[..., codes.LAYER_E], np.nan_to_num(parts[..., codes.LAYER_CREEP])
    swept = _ANY_RATIO * np.fmax.reduce(own, axis=1, keepdims=True, initial=1.0)
    trials = np.stack([np.where(np.isnan(own), swept, own / (1 + r * creep)) for r in (0, 1)], 1)
    distinct, places = np.unique(trials, axis=0, return_inverse=True)
    skew = [any(section_moments(drawn, moduli).is_skew for moduli in pair) for pair in distinct]
    return [skew[place] for place in places.ravel()]
