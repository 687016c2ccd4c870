"""One section and its material, from a catalogue name, a table of keys, or a config."""

import logging
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, either, located
from sweep.inputs.catalogues.shipped import catalogue_sections, library_materials, us_sections
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import Table, validate
from sweep.inputs.materials.material_axis import own_materials
from sweep.inputs.materials.material_keys import OwnMaterial
from sweep.inputs.outlines.drawing_units import system_of
from sweep.inputs.sections.section_axis import SectionEntry, table_sections
from sweep.inputs.sections.section_keys import OutlineTable
from sweep.study.folding import folded
from sweep.study.materials import Materials
from sweep.study.name_patterns import matches, near_names
from sweep.study.one_design import one_design
from sweep.study.sections import Sections
from sweep.study.study import Study

Source = str | os.PathLike[str] | Mapping[str, Any]
MaterialChoice = str | Mapping[str, Any] | None


class _OneTable(Table):
    section: SectionEntry


@dataclass(frozen=True)
class Choice:
    """Axes of one entry each. `material` is None if none was given, or the section needs none."""

    section: Sections
    material: Materials | None
    units: str
    models: tuple[str, ...]  # those of the config
    notes: tuple[str, ...]  # on what was read from files


def is_drawing(source: Source) -> bool:
    """Whether `source` names a DXF file."""
    return not isinstance(source, Mapping) and str(source).lower().endswith(".dxf")


def is_config(source: Source) -> bool:
    """Whether `source` is a whole config, and not one section."""
    if isinstance(source, Mapping):
        return "section" in source
    if is_drawing(source):
        return False
    return not isinstance(source, str) or source.lower().endswith(".toml") or os.path.isfile(source)


def choose(
    source: Source, label: str | None, material: MaterialChoice, lateral: str | None = None
) -> Choice:
    """The section of `source` that `label` names, in `material` or else the config's first."""
    if not isinstance(source, str | os.PathLike | Mapping):
        raise SweepError('give a section as a name such as "IPE300", a dict of keys, or a config')
    offered = Materials.of([])
    models: tuple[str, ...] = ()
    if is_config(source):
        from sweep.inputs.config import load_study

        if lateral is not None:
            raise SweepError("lateral: a config gives this in its [[section]] tables")
        study = _with_distinct_sections(load_study(source, span_optional=True))
        sections, offered, system = study.sections, study.materials, str(study.units)
        models, notes = study.shear_models, study.notes
    else:
        context = Context(Path())
        sections, system = _alone(source, {} if lateral is None else {"lateral": lateral}, context)
        notes = tuple(context.notes)
        for note in notes:
            logging.getLogger("sweep").info(note)
    section = sections.take([_place(sections.labels, label, "section")])
    if section.slips()[0]:
        notes += ("these figures are without slip, which depends on the beam; see sweep beam",)
        logging.getLogger("sweep").info(notes[-1])
    with located("material"):
        chosen = _material(material, offered)
    if not section.has_swept_material()[0]:
        return Choice(section, None, system, models, notes)
    if chosen is None and section.has_own_material()[0]:
        raise SweepError(
            f'a part of "{section.labels[0]}" has no material; give one, such as "C24"'
        )
    return Choice(section, chosen, system, models, notes)


def _alone(source: Source, added: Mapping[str, str], context: Context) -> tuple[Sections, str]:
    """The sections of a name, a drawing or one table, and the units in which they were given."""
    if is_drawing(source):
        source = {"shape": "outline", "drawing": str(source)}
    elif not isinstance(source, Mapping):
        catalogue_sections([str(source)])  # so that an unknown name is refused without a key
        source = {"catalogue": str(source)}
    assert isinstance(source, Mapping)
    table = validate(_OneTable, {"section": {**source, **added}}).section
    sections = table_sections(table, "section", Materials.of([]), context)
    typed = [values.unit for _, values in table.swept() if values.unit]
    typed = [table.unit] if isinstance(table, OutlineTable) and table.unit else typed
    if typed:
        return sections, system_of(typed[0]) or "si"
    return sections, "us" if sections.labels[0] in us_sections() else "si"


def _material(material: MaterialChoice, offered: Materials) -> Materials | None:
    if material is None:
        return offered.take([0]) if len(offered) else None
    if isinstance(material, Mapping):
        found = own_materials(validate(OwnMaterial, material), "the table", Context(Path()))
        return found.take([_place(found.labels, None, "material")])
    if not isinstance(material, str):
        raise SweepError('expected a name such as "S355", or a dict of E and G')
    if not matches(material, offered.labels).any():
        offered = library_materials([material])
        return offered.take([_place(offered.labels, None, "material")])
    return offered.take([_place(offered.labels, material, "material")])


def _place(labels: NDArray[np.object_], label: str | None, what: str) -> int:
    """Where the one entry that `label` names is. Without a label there must be only one."""
    places = np.arange(len(labels))
    if label is not None:
        exact = labels == label
        places = places[exact if exact.any() else matches(str(label), labels)]
    if not len(places):
        hint = near_names(str(label), labels[:5000]) or f'; the first is "{labels[0]}"'
        raise SweepError(f'no {what} "{label}"{hint}')
    if len(places) > 1:
        raise SweepError(
            f"there are {len(places):,} {what}s to choose from; "
            f"name one, such as {either(labels[places[:3]])}"
        )
    return int(places[0])


def _with_distinct_sections(study: Study) -> Study:
    """All the designs' sections if they have labels of their own, or else the first design's."""
    study = folded(study)
    labels = study.sections.labels
    return one_design(study) if study.designs and len(set(labels)) < len(labels) else study
