"""A config with parameters or rows, read once, which gives a study for any values of them."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from sweep import units
from sweep.errors import SweepError, located
from sweep.inputs.beams.beam_keys import BeamTable
from sweep.inputs.beams.limit_text import check_dimension
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.formulas import Formula, Named
from sweep.inputs.keys.key_types import Lengths, Table, key_text, validate, validate_as
from sweep.inputs.materials.material_axis import MaterialEntry
from sweep.inputs.parameters.beam_cells import BeamAxis, BeamCells
from sweep.inputs.parameters.definitions import (
    Definitions,
    check_known,
    exponents_by_name,
    names_in,
)
from sweep.inputs.parameters.member_axes import MaterialAxis, SectionAxis
from sweep.inputs.parameters.schedule import RowColumns
from sweep.inputs.parameters.scope import Codes, Faults, Latest, Parameter, Scope
from sweep.inputs.parameters.soundness import beam_faults, member_faults
from sweep.inputs.parameters.variants import Variant, Variants, named_texts, rewritten
from sweep.inputs.readers.schedules import Rows, read_schedule
from sweep.inputs.sections.section_axis import SectionEntry
from sweep.mechanics.models.timoshenko.faults import check_beams
from sweep.study.beams import Beams, moves
from sweep.study.designs import Array, Designs
from sweep.study.study import Output, Study
from sweep.units.kinds import UnitSystem

_TABLES = {"section": SectionEntry, "material": MaterialEntry, "beam": BeamTable}
_TEXT_KEYS = {"catalogue", "library", "material", "web_material", "supports", "lateral", "shape"}


class _Span(Table):
    span: Lengths | None = None


@dataclass(frozen=True)
class Built:
    """A study, and for each table that has variants, which of them each design has."""

    study: Study
    variants: list[Array]


class Template:
    """`config` has its tables as they were typed. `check` refuses members that lack something.

    `parameters` has the values that the config gives, each in a row.
    """

    def __init__(self, config: Any, context: Context, check: Callable[[Study], None]) -> None:
        self._config, self.context, self._check = config, context, check
        raw = {key: getattr(config, key) for key in ("span", *_TABLES, "check")}
        self.texts = dict(named_texts(raw))
        self._read_parameters(raw)
        known = self.parameters
        self._span = Variants({"span": config.span}, "", partial(validate, _Span), known)
        self.units = self._unit_system()
        self._materials = MaterialAxis(config.material, known)
        about = config.shear_model, self.units
        self._sections = SectionAxis(config.section, config.material, known, about)
        self._beams = BeamAxis(config.beam, config.check, known, context.notes)
        self._limit_names = self._read_limits()
        self._check_span()
        self._latest_beams = Latest[BeamCells](self._beams.names)
        self._latest_spans = Latest[tuple[Array | None, Codes | None]](self._span.names)
        self._sound: Array | None = None
        output = config.output
        self.output = Output(
            tuple(output.variables), output.dtype, output.compression, output.method
        )

    def _read_parameters(self, raw: Mapping[str, Any]) -> None:
        config, named = self._config, names_in(" ".join(self.texts.values()))
        defined = {} if config.parameters is None else config.parameters
        if not isinstance(defined, Mapping):
            raise SweepError('parameters: expected names with values, such as h = "600 mm"')
        formulas = [text for _, text in named_texts(list(defined.values()))]
        mentioned = list(dict.fromkeys([*named, *names_in(" ".join(formulas))]))
        schedule = None
        if config.rows is not None:
            schedule = read_schedule(
                validate_as(Rows, config.rows, "rows"), self.context, mentioned
            )
        columns = [name for name in mentioned if name in schedule] if schedule else []
        self.definitions = definitions = Definitions.of(defined, columns)
        for path, text in self.texts.items():
            with located(key_text(path)):
                check_known(text, [*defined, *columns, *(schedule.parameters if schedule else ())])
        needed = definitions.needed_for(named)
        if unused := [name for name in defined if name not in needed]:
            raise SweepError(
                f'parameters.{unused[0]}: nothing uses this parameter; write "${unused[0]}" where '
                "it belongs, or take it out"
            )
        self.rows, given = None, definitions.given
        if schedule:
            wanted = {
                n: one.exponents.name if one.exponents else "text" for n, one in given.items()
            }
            self.rows = RowColumns.of(schedule, columns, wanted | dict(self._wanted(raw)))
            if not self.rows.used:
                example = f', such as "${schedule.parameters[-1]}"' if schedule.parameters else ""
                raise SweepError(f"rows: nothing uses any column; name one in the config{example}")
            given = given | self.rows.parameters(definitions)
        self.parameters: dict[str, Parameter] = definitions.dimensions(given)

    def _wanted(self, raw: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
        """What the keys that take a parameter as it is want of it. Each tells when it is read."""
        marked = {path: Named(text) for path, text in self.texts.items()}
        tables = rewritten(raw, marked)
        readings = [(_Span, {"span": tables["span"]})]
        readings += [(entry, table) for key, entry in _TABLES.items() for table in tables[key]]
        for entry, table in readings:
            with suppress(SweepError):
                validate_as(entry, table)
        for path, text in marked.items():
            key = next(step for step in reversed(path) if isinstance(step, str))
            wanted = "text" if key in _TEXT_KEYS else text.dimension
            if (name := names_in(text)[0]) == text.strip()[1:] and wanted in (
                *units.DIMENSIONS,
                "text",
            ):
                yield name, wanted

    def _check_span(self) -> None:
        for name in self._span.deciding:
            with located("span"):
                self.definitions.require_number(name, self.parameters[name])
        if self._span.deciding or (self._span.formulas and len(self._span.tables().span) > 1):
            raise SweepError(
                "span: with a parameter, give one expression; list the values in [parameters]"
            )

    def _unit_system(self) -> UnitSystem:
        """That of the span, or else of the first parameter that has a unit."""
        typed = [self.parameters[name].unit for name in (*self._span.names, *self.parameters)]
        if not self._span.names and self._config.span is not None:
            typed.insert(0, self._span.tables().span.unit)
        return units.system_of(next(filter(None, typed), ""))

    def _read_limits(self) -> list[str]:
        names = []
        for path, text in self._beams.limits.items():
            for name in names_in(text):
                with located(key_text(path)):
                    _refuse_span_ratios(name, self.parameters[name])
                    self.definitions.require_number(name, self.parameters[name])
                names.append(name)
        return list(dict.fromkeys(names))

    def built(self, scope: Scope, faults: tuple[Codes, ...] = ()) -> Built:
        """The study of the designs in `scope`. `faults` are those of its values, by design."""
        materials = self._materials.resolved(scope, self.context)
        self._sections.materials = self._materials.for_parts(materials, scope, self.context)
        sections = self._sections.resolved(scope, self.context)
        beams = self._latest_beams.get(scope, self._beams.resolved)
        spans, span_codes = self._latest_spans.get(scope, self._spans)
        placed = [
            (codes, ()) for codes in (*faults, span_codes, self._limit_faults(beams.beams, scope))
        ]
        placed += [(materials.codes, (2,)), (sections.codes, (3,)), (beams.codes, (0,))]
        designs = Designs(
            scope.dims,
            scope.shape,
            {},
            spans,
            materials.choices,
            sections.choices,
            beams.cells,
            beams.values,
            {f"${name}": scope.parameters[name].values for name in self._limit_names},
            tuple(_over_axes(codes, *axis) for codes, axis in placed if codes is not None),
            limit_units={f"${n}": self.parameters[n].exponents.unit for n in self._limit_names},  # type: ignore[union-attr]
        )
        axis = None if self._span.names else self._span.tables().span
        study = Study(
            beams.beams,
            tuple(self._config.shear_model),
            materials.pool,
            sections.pool,
            np.empty(0) if axis is None else axis.values,
            self.output,
            self.units,
            designs=designs,
        )
        variants = [*materials.variants, *sections.variants, *beams.variants]
        return Built(self._with_faults(study, designs, scope, variants), variants)

    def _with_faults(
        self, study: Study, designs: Designs, scope: Scope, variants: list[Array]
    ) -> Study:
        """With those that involve several axes, and with the reasons for all."""
        is_first = self._sound is None
        if self._sound is None or self._beams.variants.deciding:
            self._sound = self._sound_beams(study)
        if len(study.materials) and len(study.sections):
            finders: list[Any] = [
                partial(beam_faults, designs=designs, scope=scope, sound=self._sound)
            ]
            if is_first or variants or self._has_variants:
                finders.append(
                    partial(member_faults, variants=variants, scope=scope, check=self._check)
                )
            for find in finders:
                if (codes := find(study)) is not None:
                    designs = replace(designs, faults=(*designs.faults, codes))
                    study = replace(study, designs=designs)
        return (
            replace(study, designs=replace(designs, reasons=tuple(scope.reasons)))
            if designs.faults
            else study
        )

    @property
    def _has_variants(self) -> bool:
        tables = *self._materials.tables, *self._sections.tables, self._beams.variants
        return any(table.deciding for table in tables)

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
        faults, found = Faults(scope, scope.shape_of(self._span.names)), list[Variant]()
        self._span.each(scope, faults, found.append)
        formula: Formula = found[0].tables.span
        spans = formula.columns[0].reshape(scope.shape_of(self._span.names))
        return spans if faults.codes is None else np.where(
            faults.codes, np.nan, spans
        ), faults.codes

    def _limit_faults(self, beams: Beams, scope: Scope) -> Codes | None:
        """A limit that is a product is above zero only if its parameters are."""
        if not self._limit_names:
            return None
        faults = Faults(scope, scope.shape_of(self._limit_names))
        for number, check in enumerate(beams.checks, 1):
            for limit in check.limits:
                key = f"check[{number}].{limit.variable}"
                if named := [name[1:] for name in limit.properties if name.startswith("$")]:
                    with located(key):
                        check_dimension(limit, exponents_by_name(self.parameters))
                    known = dict.fromkeys(limit.properties, 1.0)
                    known |= {f"${name}": scope.parameters[name].values for name in named}
                    value = limit.value(known)
                    is_whole = len(named) == len(limit.properties) or not limit.formula
                    broken = ~np.isfinite(value) | (value <= 0) if is_whole else np.isinf(value)
                    faults.flag(broken, f'{key}: "{limit.text}" must be above zero')
        return faults.codes


def _refuse_span_ratios(name: str, parameter: Parameter) -> None:
    for text in parameter.values if parameter.exponents is None else ():
        if ratio := re.fullmatch(r"(?:L|span|bay) ?/ ?(\d+)", text, re.IGNORECASE):
            raise SweepError(
                f'"${name}" holds "{text}", and a limit takes a number; put {ratio[1]} there, '
                f'and write "bay/${name}" here'
            )


def _over_axes(codes: Codes, axis: int | None = None) -> Codes:
    """Codes by design, or by the entries of one axis and design, over all five and the designs."""
    lengths = [len(codes) if other == axis else 1 for other in range(5)]
    return codes.reshape(*lengths, *codes.shape[axis is not None :])
