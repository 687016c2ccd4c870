"""From a config, as a file or a dict, to a Study."""

import logging
import os
from collections.abc import Mapping
from contextlib import nullcontext, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

import numpy as np
from pydantic import Field, field_validator

from sweep import units
from sweep.display.paths import local_path
from sweep.errors import SweepError, located, suggestion
from sweep.inputs.beams.beam_axis import resolve_beams
from sweep.inputs.beams.beam_keys import BeamTable
from sweep.inputs.beams.check_keys import CheckTable
from sweep.inputs.beams.requirements import check_requirements, doubts
from sweep.inputs.doubts.warn import warn_of_doubts
from sweep.inputs.keys.config_text import config_text
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import Lengths, Mistake, Names, Table, validate
from sweep.inputs.materials.material_axis import MaterialEntry, resolve_materials
from sweep.inputs.readers.formats.config_files import read_config
from sweep.inputs.sections.section_axis import SectionEntry, resolve_sections
from sweep.mechanics.case_variables import check_variables
from sweep.mechanics.models.timoshenko.faults import check_beams
from sweep.study import size_limits
from sweep.study.shear_models import SHEAR_MODELS, check_models
from sweep.study.study import ConfigLike, Output, Study
from sweep.study.variables import CASE_VARIABLES, DEFAULT_VARIABLES, SECTION_VARIABLES
from sweep.units.kinds import UnitSystem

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
    method: Literal["auto", "solver", "interpolation"] = "auto"

    @field_validator("variables")
    @classmethod
    def _check_variables(cls, names: list[str]) -> list[str]:
        _known([n for n in names if n not in SECTION_VARIABLES], CASE_VARIABLES, "variable")
        if not CASE_VARIABLES.keys() & set(names):
            raise Mistake('section properties are always kept; name a result, such as "deflection"')
        return [name for name in CASE_VARIABLES if name in names]


class Config(Table):
    """A study of shear-sweep: every beam with every shear model, material, section and span."""

    span: Lengths | None = None
    shear_model: Names = Field(["energy"])
    section: list[SectionEntry] = Field(min_length=1)
    material: list[MaterialEntry] = Field([])
    beam: list[BeamTable] = Field(min_length=1)
    check: list[CheckTable] = Field([], max_length=size_limits.CHECKS)
    output: OutputTable = Field(default_factory=lambda: validate(OutputTable, {}))

    @field_validator("shear_model")
    @classmethod
    def _check_models(cls, names: list[str]) -> list[str]:
        return _known(names, SHEAR_MODELS, "shear model")

    @field_validator("section", "material", "beam", "check", mode="before")
    @classmethod
    def _allow_one_table(cls, raw: Any) -> Any:
        return [raw] if isinstance(raw, Mapping) else raw


def load_study(config: ConfigLike, span_optional: bool = False, labelled: bool = True) -> Study:
    """Read and check a config. What the user should know of it is logged, at level INFO.

    With `span_optional`, a config without `span` gives a study with no spans. Without `labelled`,
    sections may share a label, which is quicker.
    """
    if not labelled:
        with suppress(SweepError):  # the message needs the labels
            return _load(config, span_optional, labelled=False)
    return _load(config, span_optional, labelled=True)


def _load(config: ConfigLike, span_optional: bool, labelled: bool) -> Study:
    if not isinstance(config, Mapping | str | os.PathLike):
        raise SweepError(f"a config is a path or a dict, not {type(config).__name__}")
    with nullcontext() if isinstance(config, Mapping) else located(str(config)):
        if isinstance(config, Mapping):
            study = _resolve(config, Path.cwd(), span_optional, labelled)
        else:
            path = Path(local_path(config))
            study = _resolve(read_config(path), path.parent, span_optional, labelled)
    for note in study.notes:
        log.info(note)
    warn_of_doubts(study)
    return study


def _resolve(raw: Mapping[str, Any], folder: Path, span_optional: bool, labelled: bool) -> Study:
    config = validate(Config, raw)
    if config.span is None and not span_optional:
        raise SweepError('span: this key is required, such as span = "6 m"')
    ends = () if config.span is None else (config.span.values.min(), config.span.values.max())
    context = Context(folder, [], config.shear_model == ["none"], labelled, span_range=ends)
    beams = resolve_beams(config.beam, config.check, context.notes)
    materials = resolve_materials(config.material, context)
    output = config.output
    study = Study(
        beams=beams,
        shear_models=tuple(config.shear_model),
        materials=materials,
        sections=resolve_sections(config.section, materials, context),
        spans=np.empty(0) if config.span is None else config.span.values,
        output=Output(tuple(output.variables), output.dtype, output.compression, output.method),
        units=_unit_system(config),
        config=config_text(raw),
        notes=tuple(context.notes),
    )
    _check(study)
    return replace(study, notes=study.notes + doubts(study))


def _unit_system(config: Config) -> UnitSystem:
    """That of the span; without one, that of the first value of a beam, section or material."""
    if config.span is not None:
        return units.system_of(config.span.unit)
    tables = (*config.beam, *config.section, *config.material)
    typed = (values.unit for table in tables for _, values in table.swept() if values.unit)
    return units.system_of(next(typed, ""))


def _check(study: Study) -> None:
    """The checks that involve more than one axis."""
    if study.cases > size_limits.CASES:
        raise SweepError(
            f"{study.cases:,} cases are more than the limit of {size_limits.CASES:,}; "
            "use coarser ranges, or split the study"
        )
    check_models(study.sections, study.materials, study.shear_models)
    check_beams(study.beams, study.spans, study.units)
    check_requirements(study)
    with located("output.variables"):
        check_variables(study.beams, study.output.variables)
