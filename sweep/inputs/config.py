"""From a config, as a file or a dict, to a Study."""

import json
import logging
import os
from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, field_validator

from sweep import units
from sweep.errors import SweepError, located, suggestion
from sweep.inputs.beams.beam_axis import resolve_beams
from sweep.inputs.beams.beam_keys import BeamTable
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import Lengths, Mistake, Names, Table, validate
from sweep.inputs.materials.material_axis import MaterialEntry, resolve_materials
from sweep.inputs.readers.config_files import read_config
from sweep.inputs.sections.section_axis import SectionEntry, resolve_sections
from sweep.mechanics.beam_faults import check_beams
from sweep.study import size_limits
from sweep.study.section_dimensions import first_without_mass
from sweep.study.shear_models import SHEAR_MODELS, check_models
from sweep.study.study import ConfigLike, Output, Study
from sweep.study.variables import CASE_VARIABLES, DEFAULT_VARIABLES, SECTION_VARIABLES
from sweep_kernels.beams import items as it

log = logging.getLogger("sweep")


def _known(names: list[str], choices: Mapping[str, object], what: str) -> list[str]:
    for name in names:
        if name not in choices:
            raise Mistake(f'no {what} "{name}"{suggestion(name, choices)}')
    return names


class OutputTable(Table):
    """What a run keeps."""

    variables: Names = Field(list(DEFAULT_VARIABLES))
    dtype: Literal["float64", "float32"] = "float64"
    compression: Literal["none", "zstd"] = "none"

    @field_validator("variables")
    @classmethod
    def _check_variables(cls, names: list[str]) -> list[str]:
        _known([n for n in names if n not in SECTION_VARIABLES], CASE_VARIABLES, "variable")
        if not CASE_VARIABLES.keys() & set(names):
            raise Mistake('section properties are always kept; name a result, such as "deflection"')
        return [name for name in CASE_VARIABLES if name in names]


class Config(Table):
    """A study of shear-sweep: every beam with every shear model, material, section and span."""

    span: Lengths
    shear_model: Names = Field(["energy"])
    section: list[SectionEntry] = Field(min_length=1)
    material: list[MaterialEntry] = Field([])
    beam: list[BeamTable] = Field(min_length=1)
    output: OutputTable = Field(default_factory=lambda: validate(OutputTable, {}))

    @field_validator("shear_model")
    @classmethod
    def _check_models(cls, names: list[str]) -> list[str]:
        return _known(names, SHEAR_MODELS, "shear model")

    @field_validator("section", "material", "beam", mode="before")
    @classmethod
    def _allow_one_table(cls, raw: Any) -> Any:
        return [raw] if isinstance(raw, Mapping) else raw


def load_study(config: ConfigLike) -> Study:
    """Read and check a config. What the user should know of it is logged, at level INFO."""
    if not isinstance(config, Mapping | str | os.PathLike):
        raise SweepError(f"a config is a path or a dict, not {type(config).__name__}")
    with nullcontext() if isinstance(config, Mapping) else located(str(config)):
        if isinstance(config, Mapping):
            study = _resolve(config, Context(Path.cwd()))
        else:
            path = Path(config).expanduser()
            study = _resolve(read_config(path), Context(path.parent))
    for note in study.notes:
        log.info(note)
    return study


def _resolve(raw: Mapping[str, Any], context: Context) -> Study:
    config = validate(Config, raw)
    beams = resolve_beams(config.beam)
    materials = resolve_materials(config.material, context)
    output = config.output
    study = Study(
        beams=beams,
        shear_models=tuple(config.shear_model),
        materials=materials,
        sections=resolve_sections(config.section, materials, context),
        spans=config.span.values,
        output=Output(tuple(output.variables), output.dtype, output.compression),
        units=units.system_of(config.span.unit),
        config=json.dumps(raw, default=_plain, ensure_ascii=False),
        notes=tuple(context.notes),
    )
    _check(study)
    return study


def _plain(value: Any) -> Any:
    """What a dict from Python may hold and JSON does not: NumPy values, paths and mappings."""
    if isinstance(value, Mapping):
        return dict(value)
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _check(study: Study) -> None:
    """The checks that involve more than one axis."""
    if study.cases > size_limits.CASES:
        raise SweepError(
            f"{study.cases:,} cases are more than the limit of {size_limits.CASES:,}; "
            "use coarser ranges, or split the study"
        )
    check_models(study.sections, study.materials, study.shear_models)
    check_beams(study.beams, study.spans, study.units)
    weighed = study.beams.having(it.SELF_WEIGHT)
    if weighed.any() and (pair := first_without_mass(study.sections, study.materials)):
        raise SweepError(
            f'beam "{study.beams.labels[weighed][0]}" carries its self_weight, but section '
            f'"{pair[0]}" in material "{pair[1]}" has no mass; give each material a density, '
            "or a rigidity section its mass_per_length"
        )
