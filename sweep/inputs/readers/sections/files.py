"""Sections from a user's table."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from sweep.display.counts import counted
from sweep.errors import SweepError, either
from sweep.inputs.keys.context import Context
from sweep.inputs.readers.formats.grid_rows import Row
from sweep.inputs.readers.sections.doubts import is_disproved, mention_doubts
from sweep.inputs.readers.sections.extras import read_extras
from sweep.inputs.readers.sections.fields import SECTION_FIELDS
from sweep.inputs.readers.sections.letters import spread_joint_sizes
from sweep.inputs.readers.sections.options import FILE_SHAPES
from sweep.inputs.readers.sections.options import SectionFile as SectionFile
from sweep.inputs.readers.sections.readings import Choice, Reading, choose
from sweep.inputs.readers.sections.shapes import Basis, Group, group_rows, untold_shape
from sweep.inputs.readers.tables.names import Names, find_names
from sweep.inputs.readers.tables.table_reader import (
    Floats,
    Mask,
    UnsettledError,
    UserTable,
    open_table,
)

_UNSYMMETRIC = ("angle", "zed")
_SHEAR_KEYS = {"rigidity": ("GA", "K"), "properties": ("shear_area",)}
# Why rows are left out.
_NOT_MODELLED = "shapes that are not known or not modelled"
_NOT_ASKED = "shapes other than the one asked for"
_NO_LATERAL = 'shapes that bend sideways, and so need lateral = "restrained" or "free"'


@dataclass(frozen=True)
class SectionRows:
    """Rows of one shape, in SI. An optional size is absent or NaN where the file gives none.

    `area` and `second_moment` are the file's own, or NaN. `extras` are capacities and the like.
    """

    shape: str
    names: list[str]
    sizes: dict[str, Floats]
    lines: NDArray[np.int64]
    area: Floats
    second_moment: Floats
    extras: dict[str, Floats]


def read_sections(
    table: SectionFile, context: Context, needs_mass: bool = False, has_lateral: bool = False
) -> list[SectionRows]:
    """The usable rows of the file, in groups of one shape. A shape may have several groups.

    Angles and zeds are left out unless the config `has_lateral`. See `read_extras` for the mass.
    """
    with open_table(table, context.folder, SECTION_FIELDS) as source:
        spread_joint_sizes(source)
        reader = _FileReader(
            source, table, find_names(source), needs_mass, has_lateral, context.rigid_in_shear
        )
        reader.read_all(group_rows(source, reader.names, table.shape))
        reader.mention_left_out()
        source.report.notes += [f"{counted(n, 'row')} {how}" for how, n in reader.counts.items()]
        source.report.deliver(sum(len(group.lines) for group in reader.found), context.notes)
    return reader.found


@dataclass
class _FileReader:
    source: UserTable
    options: SectionFile
    names: Names
    needs_mass: bool
    has_lateral: bool
    rigid_in_shear: bool
    found: list[SectionRows] = field(default_factory=list)
    left_out: dict[str, dict[str, list[Row]]] = field(default_factory=dict)
    counts: Counter[str] = field(default_factory=Counter)

    def read_all(self, groups: list[Group]) -> None:
        """A group that cannot be read costs only its own rows, if another can be."""
        refused: list[tuple[Group, Exception]] = []
        for group in groups:
            try:
                self._read(group)
            except (SweepError, UnsettledError) as refusal:
                refused.append((group, refusal))
        refused.sort(key=lambda entry: -len(entry[0].rows))
        if refused and not self.found:
            raise refused[0][1]
        taken = {line for found in self.found for line in found.lines.tolist()}
        for group, reason in refused:
            for row in (row for row in group.rows if row.line not in taken):
                self.source.report.leave_out(row.line, str(reason))

    def _read(self, group: Group) -> None:
        family = group.family
        if family.shapes and self._passes_over(family.shapes[0], group.rows):
            return
        is_unmodelled = not family.shapes and group.basis is not Basis.UNKNOWN and family.label
        choice = None if is_unmodelled else choose(self.source, group, self.options.corner_radius)
        if choice:
            self._take(group, choice)
        elif family.label:
            self._leave_out(_NOT_MODELLED, family.label, group.rows)
        else:
            raise untold_shape(self.source, group.rows)

    def _passes_over(self, shape: str, rows: list[Row]) -> bool:
        if self.options.shape not in (None, shape):
            self._leave_out(_NOT_ASKED, f'"{shape}" section', rows)
        elif shape in _UNSYMMETRIC and not self.has_lateral:
            self._leave_out(_NO_LATERAL, shape, rows)
        else:
            return False
        return True

    def _leave_out(self, why: str, label: str, rows: list[Row]) -> None:
        self.left_out.setdefault(why, defaultdict(list))[label] += rows

    def _take(self, group: Group, choice: Choice) -> None:
        if fault := is_disproved(group, choice):
            raise SweepError(fault)
        for place in np.unique(choice.places).tolist():
            reading, chosen = choice.readings[place], choice.places == place
            rows = list(compress(group.rows, chosen))
            if not self._passes_over(reading.shape, rows):
                self._require_shear(reading)
                self.source.report.adopt(reading.reader.table.report, {row.line for row in rows})
                chosen &= self.source.usable(group.rows)
                mention_doubts(self.source.report, group, choice, reading, chosen)
                self._keep(reading, chosen)

    def _require_shear(self, reading: Reading) -> None:
        """A section of stated properties needs one for shear, unless shear is left out."""
        reader, keys = reading.reader, _SHEAR_KEYS.get(reading.shape)
        if not keys or self.rigid_in_shear:
            return
        key = next((key for key in keys if key in reader.taken), None)
        if key is None:
            plastic = "; a shear area for strength, such as Avz, is too large for deflection"
            hint = ", or that of K" if keys[1:] else plastic
            raise reader.table.missing(keys[0], f'{hint}. Only shear_model = "none" needs none')
        values = reader.taken[key]
        reader.table.accept(key, values, reader.rows, values.numbers > 0, "above zero")

    def _keep(self, reading: Reading, chosen: Mask) -> None:
        reader, check, sizes = reading.reader, reading.check, reading.sizes
        rows = list(compress(reader.rows, chosen))
        if not rows:
            return
        names = find_names(self.source, reader.taken[next(iter(sizes))].column)
        extras = read_extras(self.source, reading.shape, rows, self.needs_mass)
        columns = {"name": names} | dict.fromkeys(sizes) | reader.taken | extras
        checks = {"area": check.area, "second_moment": check.second_moment}
        parts = [f"{key} from {column}" for key, column in columns.items() if column]
        parts += filter(None, [*reader.remarks, reading.corners.remark])
        if against := " and ".join(str(values) for values in checks.values() if values):
            parts.append(f"checked against {against}")
        self.counts[f'of shape "{reading.shape}": {", ".join(parts)}'] += len(rows)
        unknown = np.full(len(rows), np.nan)
        self.found.append(
            SectionRows(
                reading.shape,
                names.labels(rows, self.options.name),
                {key: values[chosen] for key, values in sizes.items()},
                np.array([row.line for row in rows], dtype=np.int64),
                check.area.numbers[chosen] if check.area else unknown,
                check.second_moment.numbers[chosen] if check.second_moment else unknown,
                {key: values.numbers for key, values in extras.items()},
            )
        )

    def mention_left_out(self) -> None:
        report = self.source.report
        for why in sorted(self.left_out, key=(_NO_LATERAL, _NOT_MODELLED, _NOT_ASKED).index):
            parts = [
                f"{counted(len(rows), label)} (from line {rows[0].line}"
                + (f", {self.names.by_line[rows[0].line]:.40})" if self.names else ")")
                for label, rows in self.left_out[why].items()
            ]
            text = f"{why}: {', '.join(parts[:12])}"
            if not self.found and not report.faults:
                cure = (
                    f"; if they are one of {either(FILE_SHAPES)}, set shape"
                    if why == _NOT_MODELLED and '"' in text
                    else ""
                )
                raise SweepError(f"no row can be used, since it holds {text}{cure}")
            (report.notes if why == _NOT_ASKED else report.cautions).append(f"left out {text}")
