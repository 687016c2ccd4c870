"""A config with parameters or rows, read once, which gives a study for any values of them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from sweep import units
from sweep.errors import SweepError, located
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import validate
from sweep.inputs.parameters.beam_cells import BeamAxis, BeamCells
from sweep.inputs.parameters.limits import LimitParameters
from sweep.inputs.parameters.member_axes import MaterialAxis, SectionAxis
from sweep.inputs.parameters.reading import SpanKey, read_parameters
from sweep.inputs.parameters.scope import Codes, Faults, Latest, Parameter, Scope
from sweep.inputs.parameters.soundness import beam_faults, member_faults
from sweep.inputs.parameters.variants import Variant, Variants, named_texts
from sweep.mechanics.models.timoshenko.faults import check_beams
from sweep.study.beams import moves
from sweep.study.designs import Array, Designs
from sweep.study.study import Output, Study
from sweep.study.variables import AXES
from sweep.units.kinds import UnitSystem


@dataclass(frozen=True)
class Built:
    """A study, and for each table that has variants, which of them each design has."""

    study: Study
    variants: list[Array]


class Template:
    """`config` has its tables as they were typed. `check` refuses members that lack something."""

    def __init__(self, config: Any, context: Context, check: Callable[[Study], None]) -> None:
        self._config, self.context, self._check = config, context, check
        tables = {key: getattr(config, key) for key in ("span", *AXES[2:4], "beam", "check")}
        reading = read_parameters(config.parameters, config.rows, tables, context)
        self.texts, self.definitions = dict(named_texts(tables)), reading.definitions
        self.rows, self.parameters = reading.rows, reading.parameters
        self._span = self._span_key()
        self.units = self._unit_system()
        about = config.shear_model, self.units
        self._materials = MaterialAxis(config.material, self.parameters)
        self._sections = SectionAxis(config.section, config.material, self.parameters, about)
        self._beams = BeamAxis(config.beam, config.check, self.parameters, context.notes)
        self._limits = LimitParameters(self._beams.limits, reading)
        self._latest_beams = Latest[BeamCells](self._beams.names)
        self._latest_spans = Latest[tuple[Array | None, Codes | None]](self._span.names)
        named = *self._materials.tables, *self._sections.tables, self._beams.variants
        self._has_variants = any(table.deciding for table in named)
        self._sound: Array | None = None  # known once a study has passed its checks

    def _span_key(self) -> Variants:
        raw = {"span": self._config.span}
        span = Variants(raw, "", partial(validate, SpanKey), self.parameters)
        for name in span.deciding:
            with located("span"):
                self.definitions.require_number(name, self.parameters[name])
        if span.deciding or (span.formulas and len(span.tables().span) > 1):
            raise SweepError(
                "span: with a parameter, give one expression; list the values in [parameters]"
            )
        return span

    def _unit_system(self) -> UnitSystem:
        """That of the span, or else of the first parameter that has a unit."""
        typed = [self.parameters[name].unit for name in (*self._span.names, *self.parameters)]
        if not self._span.names and self._config.span is not None:
            typed.insert(0, self._span.tables().span.unit)
        return units.system_of(next(filter(None, typed), ""))

    @cached_property
    def defaults(self) -> dict[str, Parameter]:
        """`parameters`, but a column has what [parameters] gives its empty cells, if any."""
        found, definitions = dict(self.parameters), self.definitions
        for name in self.rows.used if self.rows else ():
            if name in definitions.given:
                found[name] = definitions.given[name]
            elif name in definitions.formulas:
                found[name] = replace(found[name], values=np.full(1, np.nan))
        return found

    def varying(self) -> tuple[Variants, list[Variants], list[Variants], Any]:
        """The span, the tables of materials and of sections, and `BeamAxis.load_formulas`."""
        loads = self._beams.load_formulas()
        return self._span, self._materials.tables, self._sections.tables, loads

    def built(self, scope: Scope, faults: Codes | None = None) -> Built:
        """The study of the designs in `scope`. `faults` are those of its values, by design."""
        materials = self._materials.resolved(scope, self.context)
        self._sections.materials = self._materials.for_parts(materials, scope, self.context)
        sections = self._sections.resolved(scope, self.context)
        beams = self._latest_beams.get(scope, self._beams.resolved)
        spans, of_spans = self._latest_spans.get(scope, self._spans)
        found = [(one, "") for one in (faults, of_spans, self._limits.faults(beams.beams, scope))]
        found += [(materials.codes, "material"), (sections.codes, "section"), (beams.codes, "beam")]
        designs = Designs(
            *(scope.dims, scope.shape, {}, spans),
            *(materials.choices, sections.choices, beams.cells, beams.values),
            limit_values=self._limits.values(scope),
            limit_units=self._limits.units,
            faults=tuple(_over_axes(codes, axis) for codes, axis in found if codes is not None),
        )
        axis, output = None if self._span.names else self._span.tables().span, self._config.output
        study = Study(
            *(beams.beams, tuple(self._config.shear_model), materials.pool, sections.pool),
            spans=np.empty(0) if axis is None else axis.values,
            output=Output(tuple(output.variables), output.dtype, output.compression, output.method),
            units=self.units,
            designs=designs,
        )
        variants = [*materials.variants, *sections.variants, *beams.variants]
        if len(study.materials) and len(study.sections):
            study = self._checked(study, scope, variants)
        return Built(_with_faults(study, None, scope), variants)

    def _checked(self, study: Study, scope: Scope, variants: list[Array]) -> Study:
        """With the faults that involve several axes. Some tests depend on no number."""
        sound = None if self._has_variants else self._sound
        is_known, sound = sound is not None, self._sound_beams(study) if sound is None else sound
        study = _with_faults(study, beam_faults(study, scope, sound), scope)
        if not is_known:
            study = _with_faults(study, member_faults(study, variants, scope, self._check), scope)
        self._sound = sound
        return study

    def _sound_beams(self, study: Study) -> Array:
        """The beams whose layout is the same in every design. A fault in one is the config's."""
        beams = study.beams
        sound = self._beams.fixed_layouts(beams)
        if self._span.names:
            sound &= [not moves(beams.items_of(index)) for index in range(len(beams))]
        if sound.any():
            check_beams(beams.take(np.flatnonzero(sound)), study.spans, self.units)
        return sound

    def _spans(self, scope: Scope) -> tuple[Array | None, Codes | None]:
        if not self._span.names:
            return None, None
        shape = scope.shape_of(self._span.names)
        faults, found = Faults(scope, shape), list[Variant]()
        self._span.each(scope, faults, found.append)
        spans = found[0].tables.span.columns[0].reshape(shape)
        if faults.codes is not None:
            spans = np.where(faults.codes, np.nan, spans)
        return spans, faults.codes


def _with_faults(study: Study, codes: Codes | None, scope: Scope) -> Study:
    """With these too, if there are any, and with the reasons for all."""
    if not scope.reasons or not (designs := study.designs):
        return study
    faults = designs.faults if codes is None else (*designs.faults, codes)
    return replace(study, designs=replace(designs, faults=faults, reasons=tuple(scope.reasons)))


def _over_axes(codes: Codes, axis: str) -> Codes:
    """Codes by design, or by the entries of one axis and design, over all five and the designs."""
    lengths = [len(codes) if other == axis else 1 for other in AXES]
    return codes.reshape((*lengths, *codes.shape[bool(axis) :]))
