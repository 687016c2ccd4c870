"""From a config, as a file or a dict, to a Study."""

import logging
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from pydantic import Field, field_validator

from sweep import units
from sweep.display.collector import collector_paused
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

if TYPE_CHECKING:
    from sweep.inputs.parameters.template import Template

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
    parameters: Any = None
    rows: Any = None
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


class _AsTyped(Config):
    """One with parameters. Its tables are checked once the dimensions of those are known."""

    span: Any = None
    section: list[Any] = Field(min_length=1)
    material: list[Any] = Field([])
    beam: list[Any] = Field(min_length=1)
    check: list[Any] = Field([], max_length=size_limits.CHECKS)


def load_study(config: ConfigLike, span_optional: bool = False, labelled: bool = True) -> Study:
    """Read and check a config. What the user should know of it is logged, at level INFO.

    With `span_optional`, a config without `span` gives a study with no spans. Without `labelled`,
    sections may share a label, which is quicker.
    """
    if not labelled:
        with suppress(SweepError):  # the message needs the labels
            return _load(config, span_optional, labelled=False)
    return _load(config, span_optional, labelled=True)


def load_template(config: ConfigLike) -> "Template":
    """Read a config for any values of its parameters."""
    with _reading(config) as (raw, folder):
        return _template(raw, folder, span_optional=False)


@contextmanager
def _reading(config: ConfigLike) -> Iterator[tuple[Mapping[str, Any], Path]]:
    """A config's keys, and the folder of its files. An error meanwhile gets its file's name."""
    if not isinstance(config, Mapping | str | os.PathLike):
        raise SweepError(f"a config is a path or a dict, not {type(config).__name__}")
    if isinstance(config, Mapping):
        yield config, Path.cwd()
        return
    with located(str(config)):
        path = Path(local_path(config))
        yield read_config(path), path.parent


def _load(config: ConfigLike, span_optional: bool, labelled: bool) -> Study:
    with _reading(config) as (raw, folder):
        if "parameters" in raw or "rows" in raw:
            study, samples = _with_designs(raw, folder, span_optional)
        else:
            samples = [study := _resolve(raw, folder, span_optional, labelled)]
    for note in study.notes:
        log.info(note)
    warn_of_doubts(*samples)
    return study


def _template(raw: Mapping[str, Any], folder: Path, span_optional: bool) -> "Template":
    from sweep.inputs.parameters.template import Template

    config = validate(_AsTyped, raw)
    _require_span(config, span_optional)
    return Template(config, Context(folder, [], config.shear_model == ["none"]), _check_members)


def _with_designs(
    raw: Mapping[str, Any], folder: Path, span_optional: bool
) -> tuple[Study, list[Study]]:
    """The study, and a few of its designs as plain ones."""
    from sweep.inputs.parameters import grid

    template = _template(raw, folder, span_optional)
    built = grid.built_on_grid(template)
    _check_size(built.study)
    grid.warn_of_impossible(built.study)
    notes = tuple(dict.fromkeys([*template.context.notes, *doubts(built.study)]))
    return replace(built.study, config=config_text(raw), notes=notes), list(grid.samples(built))


def _require_span(config: Config, span_optional: bool) -> None:
    if config.span is None and not span_optional:
        raise SweepError('span: this key is required, such as span = "6 m"')


def _resolve(raw: Mapping[str, Any], folder: Path, span_optional: bool, labelled: bool) -> Study:
    with collector_paused():  # a config may have thousands of [[beam]] tables
        config = validate(Config, raw)
        _require_span(config, span_optional)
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
    _check_size(study)
    check_beams(study.beams, study.spans, study.units)
    _check_members(study)
    return replace(study, notes=study.notes + doubts(study))


def _unit_system(config: Config) -> UnitSystem:
    """That of the span; without one, that of the first value of a beam, section or material."""
    if config.span is not None:
        return units.system_of(config.span.unit)
    tables = (*config.beam, *config.section, *config.material)
    typed = (values.unit for table in tables for _, values in table.swept() if values.unit)
    return units.system_of(next(typed, ""))


def _check_size(study: Study) -> None:
    if study.cases > size_limits.CASES:
        raise SweepError(
            f"{study.cases:,} cases are more than the limit of {size_limits.CASES:,}; "
            "use coarser ranges, or split the study"
        )


def _check_members(study: Study) -> None:
    """Refuse members that lack what a shear model, a beam, a check or a variable needs."""
    check_models(study.sections, study.materials, study.shear_models)
    check_requirements(study)
    with located("output.variables"):
        check_variables(study.beams, study.output.variables)
