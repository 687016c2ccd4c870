"""All of a config's parameters: those of [parameters], and the columns of [rows] that it names."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from sweep import units
from sweep.errors import SweepError, located
from sweep.inputs.beams.beam_keys import BeamTable
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.formulas import Named
from sweep.inputs.keys.key_types import Lengths, Table, key_text, validate_as
from sweep.inputs.materials.material_axis import MaterialEntry
from sweep.inputs.parameters.definitions import Definitions, check_known, names_in
from sweep.inputs.parameters.schedule import RowColumns
from sweep.inputs.parameters.scope import Parameter
from sweep.inputs.parameters.variants import named_texts, rewritten
from sweep.inputs.readers.schedules import Rows, Schedule, read_schedule
from sweep.inputs.sections.section_axis import SectionEntry

_TABLES = {"section": SectionEntry, "material": MaterialEntry, "beam": BeamTable}
_TEXT_KEYS = {"catalogue", "library", "material", "web_material", "supports", "lateral", "shape"}


class SpanKey(Table):
    """A config's span, alone."""

    span: Lengths | None = None


@dataclass(frozen=True)
class Reading:
    """`parameters` has the values that the config gives, each in a row."""

    definitions: Definitions
    rows: RowColumns | None
    parameters: dict[str, Parameter]


def read_parameters(
    defined: Any, rows: Any, tables: Mapping[str, Any], context: Context
) -> Reading:
    """From the keys `parameters` and `rows`. `tables` are the keys that may name parameters."""
    defined = {} if defined is None else defined
    if not isinstance(defined, Mapping):
        raise SweepError('parameters: expected names with values, such as h = "600 mm"')
    mentioned, schedule = _named_in([tables, *defined.values()]), None
    if rows is not None:
        schedule = read_schedule(validate_as(Rows, rows, "rows"), context, mentioned)
    columns = [name for name in mentioned if name in schedule] if schedule else []
    definitions = Definitions.of(defined, columns)
    for path, text in named_texts(tables):
        with located(key_text(path)):
            check_known(text, [*defined, *columns, *(schedule.parameters if schedule else ())])
    needed = definitions.needed_for(_named_in(tables))
    if unused := next((name for name in defined if name not in needed), None):
        raise SweepError(
            f'parameters.{unused}: nothing uses this parameter; write "${unused}" where it '
            "belongs, or take it out"
        )
    found = _columns(schedule, columns, definitions, tables) if schedule else None
    given = definitions.given | (found.parameters(definitions) if found else {})
    return Reading(definitions, found, definitions.dimensions(given))


def _named_in(raw: Any) -> list[str]:
    return list(dict.fromkeys(name for _, text in named_texts(raw) for name in names_in(text)))


def _columns(
    schedule: Schedule, names: list[str], definitions: Definitions, tables: Mapping[str, Any]
) -> RowColumns:
    if not names:
        example = f', such as "${schedule.parameters[-1]}"' if schedule.parameters else ""
        raise SweepError(f"rows: nothing uses any column; name one in the config{example}")
    defaults = definitions.given.items()
    wanted = {name: one.exponents.name if one.exponents else "text" for name, one in defaults}
    return RowColumns.of(schedule, names, wanted | dict(_wanted(tables)))


def _wanted(tables: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """What the keys that take a parameter as it is want of it. Each tells when it is read."""
    marked = {path: Named(text) for path, text in named_texts(tables)}
    tables = rewritten(tables, marked)
    readings = [(SpanKey, {"span": tables["span"]})]
    readings += [(entry, table) for key, entry in _TABLES.items() for table in tables[key]]
    for entry, table in readings:
        with suppress(SweepError):
            validate_as(entry, table)
    for path, text in marked.items():
        key, name = next(step for step in path[::-1] if isinstance(step, str)), names_in(text)[0]
        wanted = "text" if key in _TEXT_KEYS else text.dimension
        if text.strip() == f"${name}" and wanted in (*units.DIMENSIONS, "text"):
            yield name, wanted
