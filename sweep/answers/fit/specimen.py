"""The tested section and its loading. A config for either needs no span and no material."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import Field

from sweep.errors import SweepError, either, located
from sweep.inputs.beams.beam_axis import resolve_beams
from sweep.inputs.beams.beam_keys import BeamTable
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import Table, validate
from sweep.inputs.readers.formats.config_files import read_config
from sweep.inputs.sections.section_axis import SectionEntry, resolve_sections
from sweep.mechanics.sections.properties import SectionProperties
from sweep.study.beams import Beams
from sweep.study.materials import Materials
from sweep.study.shear_models import check_models
from sweep_kernels import items as it

Described = str | Path | Mapping[str, Any]

_LOAD_POINTS = {"centre": [1 / 2], "third-points": [1 / 3, 2 / 3]}
_SPELLINGS = {"center": "centre", "third-point": "third-points"}
_UNIT_MATERIAL = Materials.of(["tested"], E=1.0, G=1.0)


class _Specimen(Table):
    section: list[SectionEntry] = Field(default_factory=list)
    beam: list[BeamTable] = Field(default_factory=list)


def read_section(section: Described, shear_model: str | None, notes: list[str]) -> list[float]:
    """The second moment and the shear area. The model defaults to the config's, or to "energy"."""
    if isinstance(section, Mapping):
        config = section if "section" in section else {"section": section}
        return _properties(config, shear_model, Context(Path(), notes))
    if not _is_file(section):
        return read_section({"catalogue": section}, shear_model, notes)
    with located(str(section)):
        return _properties(read_config(section), shear_model, Context(Path(section).parent, notes))


def read_loading(loading: Described) -> Beams:
    """One beam. Only the proportions of its loads matter."""
    if isinstance(loading, Mapping):
        return _beam(loading.get("beam", loading))
    name = str(loading).lower().replace("_", "-").replace(" ", "-")
    if points := _LOAD_POINTS.get(_SPELLINGS.get(name, name)):
        loads = [{"type": "point", "value": "1 N", "at": at} for at in points]
        return _beam({"supports": "simple", "loads": loads})
    if not _is_file(loading):
        raise SweepError(
            f'no loading "{loading}"; use {either(_LOAD_POINTS)}, or a config with one [[beam]]'
        )
    with located(str(loading)):
        return _beam(read_config(loading).get("beam", []))


def _is_file(source: object) -> bool:
    text = str(source)
    return isinstance(source, Path) or text.lower().endswith(".toml") or os.path.isfile(text)


def _as_list(raw: object) -> list[Any]:
    return raw if isinstance(raw, list) else [raw]


def _properties(
    config: Mapping[str, Any], shear_model: str | None, context: Context
) -> list[float]:
    tables = validate(_Specimen, {"section": _as_list(config.get("section", []))}).section
    sections = resolve_sections(tables, _UNIT_MATERIAL, context)
    if len(sections) != 1:
        raise SweepError(f"a fit needs the one section that was tested, not {len(sections):,}")
    if sections.has_own_material().any():
        raise SweepError("a fit finds the material; describe the section by its sizes alone")
    models = [str(name) for name in _as_list(shear_model or config.get("shear_model", "energy"))]
    if len(models) != 1 or models == ["none"]:
        raise SweepError('a fit needs one shear model, and not "none"; name one, such as "energy"')
    if models == ["layered"] or sections.slips().any():
        raise SweepError('a fit needs plane sections; use "energy", and no joint that slips')
    check_models(sections, _UNIT_MATERIAL, models)
    whole = slice(None)
    properties = SectionProperties(sections, _UNIT_MATERIAL, models).block(whole, whole, whole)
    return [properties.EI.item(), properties.GA.item()]


def _beam(raw: object) -> Beams:
    tables = validate(_Specimen, {"beam": _as_list(raw)}).beam
    if not tables:
        raise SweepError("beam: give the [[beam]] that was tested")
    beams = resolve_beams(tables)
    if len(beams) != 1:
        raise SweepError(f"a fit needs the one beam that was tested, not {len(beams):,}")
    if beams.having(it.SELF_WEIGHT).any():
        raise SweepError(
            "self_weight does not grow with the test load; "
            "leave it out, and measure deflections from the beam at rest"
        )
    if beams.having(it.SETTLEMENT).any() or beams.having(it.THERMAL).any():
        raise SweepError("settlement and heat do not grow with the test load; leave them out")
    if beams.having(it.AXLE).any():
        raise SweepError("a test has one arrangement of its loads; give each axle as a point load")
    if beams.items[:, it.PATTERN].any():
        raise SweepError("a test has one arrangement of its loads; leave out pattern")
    if beams.having(it.TAPER).any():
        raise SweepError("a fit needs a beam of one depth; describe a change of depth by segments")
    return beams
