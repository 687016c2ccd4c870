"""From [[section]] tables to the section axis."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sweep.errors import SweepError, located
from sweep.inputs.catalogues.shipped import catalogue_sections
from sweep.inputs.keys.combination_labels import renamed
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import Table, one_of
from sweep.inputs.sections.added_values import with_values
from sweep.inputs.sections.file_sections import file_sections
from sweep.inputs.sections.outline_sections import require_lateral
from sweep.inputs.sections.section_keys import (
    SHAPE_TABLES,
    CatalogueSections,
    FileSections,
    ShapeTable,
    choose_section,
)
from sweep.inputs.sections.size_grid import expand
from sweep.study.labels import unique_labels
from sweep.study.materials import Materials
from sweep.study.sections import Sections

SectionEntry: Any = one_of(choose_section, CatalogueSections, FileSections, *SHAPE_TABLES.values())


def resolve_sections(tables: Sequence[Table], materials: Materials, context: Context) -> Sections:
    """Join the tables into one axis. Parts may name any of `materials`."""
    if not tables:
        raise SweepError("section: give at least one [[section]] table")
    parts: list[Sections] = []
    named, taken = [], 0
    lacks_material = np.isnan(materials.E).any()
    for number, table in enumerate(tables, 1):
        key = f"section[{number}]"
        part = table_sections(table, key, materials, context, taken)
        if lacks_material:
            refuse_swept_material(part, key)
        parts.append(part)
        taken += len(part)
        named.append(np.full(len(part), getattr(table, "name", None) is not None))
    whole, given = Sections.joined(parts), np.concatenate(named)
    with located("section"):
        if context.labelled:
            return replace(whole, labels=unique_labels(whole.labels, given))
        unique_labels(whole.labels[given], given[given])  # a repeated name is still an error
    return whole


def refuse_swept_material(sections: Sections, key: str) -> None:
    """For a study that has no material."""
    if (swept := sections.has_swept_material()).any():
        raise SweepError(
            f'{key}: "{sections.labels[np.argmax(swept)]}" has no material; '
            'add a [[material]] table, such as one with library = "S355"'
        )


def table_sections(
    table: Table, key: str, materials: Materials, context: Context, taken: int = 0
) -> Sections:
    """The sections of the table at `key`, which follows `taken` others on the axis."""
    if isinstance(table, ShapeTable):
        sections = expand(table, key, materials, context, taken)
    elif isinstance(table, CatalogueSections):
        with located(f"{key}.catalogue"):
            shipped = catalogue_sections(table.catalogue)
        named = replace(shipped, labels=renamed(shipped.labels, table.name))
        sections = with_values(table, named, key, taken)
    else:
        assert isinstance(table, FileSections)
        with located(key):
            listed = file_sections(table, context, materials)
        sections = with_values(table, listed, key, taken)
    require_lateral(sections, key)
    return sections
