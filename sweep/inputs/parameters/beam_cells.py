"""The beams of all designs: a template for each, and the cells of it that differ."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from sweep.errors import SweepError, located
from sweep.inputs.beams.beam_axis import parts_by_design, resolve_beams
from sweep.inputs.beams.beam_keys import BeamTable
from sweep.inputs.beams.check_keys import CheckTable
from sweep.inputs.keys.formulas import Formula, Named, read_formula
from sweep.inputs.keys.key_types import KeyPath, Table, key_text, validate
from sweep.inputs.parameters.beam_rules import table_faults
from sweep.inputs.parameters.beam_templates import Gathered, as_templates, relabelled
from sweep.inputs.parameters.definitions import check_known, exponents_by_name, names_in
from sweep.inputs.parameters.scope import Codes, Faults, Parameter, Scope, spread
from sweep.inputs.parameters.variants import Variant, Variants, named_texts, rewritten
from sweep.study.beams import Beams
from sweep.study.designs import BEAM, COLUMN, PART, Array
from sweep_kernels import items as it

PARTS_AT_ONCE = 2**16
_FACTORS = ("factors", "sustained")


class _Tables(Table):
    beam: list[BeamTable]
    check: list[CheckTable]


@dataclass(frozen=True)
class BeamCells:
    """As `Designs` has them. `codes` lie over the beams and the designs."""

    beams: Beams
    cells: Array
    values: Array
    codes: Codes | None
    variants: list[Array]


class BeamAxis:
    """The [[beam]] and [[check]] tables."""

    def __init__(self, beams: Any, checks: Any, known: Mapping[str, Parameter], notes: list[str]):
        raw = {"beam": beams, "check": checks}
        self._known, self._notes = known, notes
        self._factors = dict(_lone_factors(raw, known))
        raw = rewritten(raw, dict.fromkeys(self._factors, 1.0))
        self.limits = {path: text for path, text in named_texts(raw) if _is_limit(path)}
        self.variants = Variants(raw, "", partial(validate, _Tables), known, _is_limit)
        factors = (text for formula in self._factors.values() for text in formula.typed)
        self.names = list(dict.fromkeys([*self.variants.names, *names_in(" ".join(factors))]))

    def resolved(self, scope: Scope) -> BeamCells:
        """In the designs of `scope`."""
        shape = scope.shape_of(self.names)
        found = self._sized(scope) if self._load_cells is not None else self._laid_out(scope)
        if not self._factors:
            return found
        faults = Faults(scope, shape)
        values = spread(found.values, (len(found.cells), *shape))
        cells, columns = [found.cells], [values]
        for (_, check, _, case), factor in self._factor_columns(scope, faults):
            cells.append(own := _factor_cells(found.beams, int(check), str(case).strip()))
            columns.append(np.broadcast_to(factor.reshape(shape), (len(own), *shape)))
        order = np.lexsort((joined := np.concatenate(cells)).T[::-1])
        codes = found.codes
        if faults.codes is not None:
            codes = faults.codes[None] if codes is None else np.where(codes, codes, faults.codes)
        return replace(
            found, cells=joined[order], values=np.concatenate(columns)[order], codes=codes
        )

    def _factor_columns(self, scope: Scope, faults: Faults) -> Iterator[tuple[KeyPath, Array]]:
        columns = scope.columns(self.names, scope.shape_of(self.names))
        for path, formula in self._factors.items():
            bound, broken = formula.bound(columns, faults.size)
            for mask, reason in broken:
                faults.add(np.flatnonzero(mask), f"{key_text(path)}: {reason}")
            yield path, bound.columns[0]

    @cached_property
    def unit_beams(self) -> Beams:
        """The one variant, with 1 for each formula."""
        tables = self.variants.tables()
        return resolve_beams(tables.beam, tables.check, self._notes)

    @cached_property
    def _load_cells(self) -> tuple[Array, list[tuple[KeyPath, Formula]], Array] | None:
        """If only the sizes of loads are formulas: the cells, the formulas, and whose each is."""
        paths = list(self.variants.formulas)
        if self.variants.deciding or not all(map(_is_load_size, paths)):
            return None
        tables, beams = self.variants.tables(), self.unit_beams
        formulas = [(p, getattr(tables.beam[p[1]].loads[p[3]], str(p[4]))) for p in paths]
        if any(
            tables.beam[p[1]].loads[p[3]].type not in ("point", "moment", "uniform") for p in paths
        ):
            return None
        if any(len(formula) > 1 for _, formula in formulas):
            return None
        owners = np.full(beams.items.shape, -1)
        for number, (path, _) in enumerate(formulas):
            owners[beams.keys == key_text(path[:4]), it.VALUE : it.END_VALUE + 1] = number
        rows, columns = np.nonzero((owners >= 0) & (beams.items != 0))
        beam = np.searchsorted(beams.offsets, rows, side="right") - 1
        cells = np.stack([beam, rows - beams.offsets[beam], columns], axis=1)
        return cells, formulas, owners[rows, columns]

    def load_formulas(self) -> list[tuple[Formula, float]] | None:
        """Each cell's formula, and what a load of 1 puts there; None if more than sizes vary."""
        if self._load_cells is None or self._factors:
            return None
        _, formulas, owners = self._load_cells
        return [(formulas[n][1], unit) for n, unit in zip(owners, self._units, strict=True)]

    @cached_property
    def _units(self) -> Array:
        assert self._load_cells is not None
        cells, beams = self._load_cells[0], self.unit_beams
        return beams.items[beams.offsets[cells[:, BEAM]] + cells[:, PART], cells[:, COLUMN]]

    def _sized(self, scope: Scope) -> BeamCells:
        """Each such cell is its formula times what a load of 1 puts there, so no beam is built."""
        assert self._load_cells is not None
        (cells, formulas, owners), beams = self._load_cells, self.unit_beams
        shape = scope.shape_of(self.variants.names)
        columns, faults = scope.columns(self.variants.names, shape), Faults(scope, shape)
        values = np.empty((len(cells), faults.size))
        for number, (path, formula) in enumerate(formulas):
            bound, broken = formula.bound(columns, faults.size)
            for mask, reason in broken:
                faults.add(np.flatnonzero(mask), f"{key_text(path)}: {reason}")
            for cell in np.flatnonzero(owners == number).tolist():
                np.multiply(bound.columns[0], self._units[cell], out=values[cell])
        codes = None if faults.codes is None else faults.codes[None]
        return BeamCells(beams, cells, values.reshape(len(cells), *shape), codes, [])

    def _laid_out(self, scope: Scope) -> BeamCells:
        shape = scope.shape_of(self.variants.names)
        faults, found = Faults(scope, shape), list[tuple[Variant, Beams]]()

        def use(variant: Variant) -> None:
            notes = [] if found else self._notes
            plain = variant.unbound
            found.append((variant, resolve_beams(plain.beam, plain.check, notes)))
            if _outline(found[-1][1]) != _outline(found[0][1]):
                found.pop()
                raise SweepError("beam: the number of beams, or a case, differs between designs")

        self.variants.each(scope, faults, use)
        self._notes = []  # they are told once
        gathered = [Gathered(faults.size) for _ in range(len(found[0][1]))]
        numbers = np.zeros(faults.size, np.int64)
        for number, (variant, beams) in enumerate(found):
            numbers[variant.designs] = number
            for table_number, table in enumerate(variant.tables.beam, 1):
                for broken, reason in table_faults(table):
                    faults.add(variant.designs[broken], f"beam[{table_number}].{reason}")
            step = max(1, PARTS_AT_ONCE // len(beams.items))
            for start in range(0, len(variant.designs), step) if variant.count > 1 else [0]:
                own = slice(start, start + step) if variant.count > 1 else slice(None)
                tables = variant.part(own)
                for one, parts in zip(
                    gathered, parts_by_design(tables.beam, tables.check, beams), strict=True
                ):
                    one.add(*parts, variant.designs[own])
        beams, cells, values = as_templates(found[0][1], gathered)
        if len(found) > 1:
            beams = relabelled(beams, [own for _, own in found], self.variants.deciding)
        codes = None if faults.codes is None else faults.codes[None]
        variants = [numbers.reshape(shape)] * (len(found) > 1)
        return BeamCells(beams, cells, values.reshape(len(cells), *shape), codes, variants)

    def fixed_layouts(self, beams: Beams) -> Array:
        """Which beams are of a table in which at most the sizes of loads name a parameter."""
        varied = {
            path[1] for path in self.variants.texts if path[0] == "beam" and not _is_load_size(path)
        }
        tables = [int(key[5 : key.index("]")]) - 1 for key in beams.keys[beams.offsets[:-1]]]
        return ~np.isin(tables, list(varied))


def _is_limit(path: KeyPath) -> bool:
    return path[0] == "check" and len(path) > 2 and path[2] not in _FACTORS


def _is_load_size(path: KeyPath) -> bool:
    return len(path) == 5 and path[2] == "loads" and path[4] in ("value", "total")


def _lone_factors(raw: Any, known: Mapping[str, Parameter]) -> Iterator[tuple[KeyPath, Formula]]:
    """The factors that are formulas, of cases that do not creep: a share would change with them."""
    for path, text in named_texts(raw):
        if path[0] != "check" or path[2:3] != ("factors",):
            continue
        with located(key_text(path)):
            check_known(text, known)
            if len(path) > 4:
                raise SweepError("a list of factors cannot name a parameter; give each a [[check]]")
            sustained, named = raw["check"][path[1]].get("sustained"), Named(text)
            named.known = exponents_by_name(known)
            creeps = isinstance(sustained, Mapping) and path[-1] in sustained
            if len(path) == 4 and not creeps and all(known[n].exponents for n in names_in(text)):
                yield path, read_formula(named, "number", "any")  # type: ignore[misc]


def _factor_cells(beams: Beams, check: int, case: str) -> Array:
    beam = np.repeat(np.arange(len(beams)), np.diff(beams.offsets))
    acts = beams.items[:, it.CASE] == beams.case_names.index(case)
    rows = np.flatnonzero(acts & (beams.check_index[beam] == check))
    return np.stack([beam[rows], rows - beams.offsets[beam[rows]], 0 * rows + it.FACTOR], axis=1)


def _outline(beams: Beams) -> tuple[Any, ...]:
    return len(beams), beams.case_names
