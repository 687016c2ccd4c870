"""The beams of all designs: a template for each, and the cells of it that differ."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from sweep.errors import SweepError, located
from sweep.inputs.beams.beam_axis import parts_by_design, resolve_beams
from sweep.inputs.beams.beam_keys import TAPER_FACTORS, BeamTable
from sweep.inputs.beams.check_keys import CheckTable
from sweep.inputs.keys.formulas import Formula, Named, read_formula
from sweep.inputs.keys.key_types import Grid, KeyPath, Table, key_text, validate
from sweep.inputs.parameters.definitions import check_known, exponents_by_name, names_in
from sweep.inputs.parameters.scope import Codes, Faults, Parameter, Scope, spread
from sweep.inputs.parameters.variants import Variant, Variants, named_texts, rewritten
from sweep.study import size_limits
from sweep.study.beams import Beams
from sweep.study.designs import BEAM, COLUMN, PART, Array
from sweep_kernels import items as it

PARTS_AT_ONCE = 2**16
_FACTORS = ("factors", "sustained")
_NO_PART = np.array([-1, 0, 0, np.nan, 0, 0, 0, *it.PLAIN])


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

    def _sized(self, scope: Scope) -> BeamCells:
        """Each such cell is its formula times what a load of 1 puts there, so no beam is built."""
        assert self._load_cells is not None
        (cells, formulas, owners), beams = self._load_cells, self.unit_beams
        shape = scope.shape_of(self.variants.names)
        columns, faults = scope.columns(self.variants.names, shape), Faults(scope, shape)
        values = np.empty((len(cells), faults.size))
        units = beams.items[beams.offsets[cells[:, BEAM]] + cells[:, PART], cells[:, COLUMN]]
        for number, (path, formula) in enumerate(formulas):
            bound, broken = formula.bound(columns, faults.size)
            for mask, reason in broken:
                faults.add(np.flatnonzero(mask), f"{key_text(path)}: {reason}")
            for cell in np.flatnonzero(owners == number).tolist():
                np.multiply(bound.columns[0], units[cell], out=values[cell])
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
        gathered = [_Gathered(faults.size) for _ in range(len(found[0][1]))]
        numbers = np.zeros(faults.size, np.int64)
        for number, (variant, beams) in enumerate(found):
            numbers[variant.designs] = number
            for table_number, table in enumerate(variant.tables.beam, 1):
                for broken, reason in _table_faults(table):
                    faults.add(variant.designs[broken], f"beam[{table_number}].{reason}")
            step = max(1, PARTS_AT_ONCE // len(beams.items))
            for start in range(0, len(variant.designs), step) if variant.count > 1 else [0]:
                own = slice(start, start + step) if variant.count > 1 else slice(None)
                tables = variant.part(own)
                for one, parts in zip(
                    gathered, parts_by_design(tables.beam, tables.check, beams), strict=True
                ):
                    one.add(*parts, variant.designs[own])
        beams, cells, values = _joined(found[0][1], gathered)
        if len(found) > 1:
            beams = _relabelled(beams, [own for _, own in found], self.variants.deciding)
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
    return path[0] == "check" and path[2] not in _FACTORS


def _is_load_size(path: KeyPath) -> bool:
    return len(path) == 5 and path[2] == "loads" and path[4] in ("value", "total")


def _lone_factors(raw: Any, known: Mapping[str, Parameter]) -> Iterator[tuple[KeyPath, Formula]]:
    """The factors that are formulas, of cases that do not creep: a share would change with them."""
    for path, text in named_texts(raw):
        if path[0] != "check" or path[2] != "factors":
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


def _table_faults(table: BeamTable) -> Iterator[tuple[Array, str]]:
    """The rules of `beam_keys` that depend on values, for each design. They fail all its beams."""
    grid = Grid.over(list(table.swept()))

    def by_design(broken: Array) -> Array:
        return np.flatnonzero(broken.reshape(-1, grid.designs).any(axis=0))

    for number, point in enumerate(table.taper, 1):
        if isinstance(point.factor, Formula):
            factors, (least, most) = grid.column(point.factor), TAPER_FACTORS
            reason = f"taper[{number}].factor: give a factor from {least} to {most}"
            yield by_design((factors < least) | (factors > most)), reason
    if table.bays and any(
        isinstance(one, Formula) for one in [*table.bays, *(table.overhangs or ())]
    ):
        bays = np.array([grid.positions(bay) for bay in table.bays])
        yield by_design(~bays.any(axis=(0, 1))), "bays: no bay has a length"
        inner = np.ones((len(bays), grid.size), bool)
        ends = [np.any(grid.positions(one), axis=0) for one in table.overhangs or ()] or [False] * 2
        inner[0] &= ends[0]
        inner[-1] &= ends[1]
        for number, broken in enumerate((bays < 0).any(axis=1) & inner, 1):
            reason = (
                "this is below zero at some spans, which only a bay at an end of the beam may be"
            )
            yield by_design(broken), f"bays[{number}]: {reason}"


class _Gathered:
    """One beam, from its parts in run after run of designs.

    Parts count from the last, since it is the supports, which come first, whose number varies.
    """

    def __init__(self, designs: int) -> None:
        self._designs, self.keys, self.parts = (
            designs,
            np.empty(0, object),
            np.empty((0, it.COLUMNS)),
        )
        self.columns: dict[tuple[int, int], Array] = {}

    def add(self, keys: Array, parts: Array, designs: Array) -> None:
        """`parts` are by design, or the same for all, and then by part and column."""
        keys, parts = keys[::-1], parts[:, ::-1]
        if (more := len(keys) - len(self.keys)) > 0:
            first = parts[0] if not len(self.keys) else np.tile(_NO_PART, (more, 1))
            self.parts = np.concatenate([self.parts, first])
            self.keys = np.append(self.keys, keys[-more:])
        elif more < 0:
            parts = np.concatenate([parts, np.tile(_NO_PART, (len(parts), -more, 1))], axis=1)
        differs = (parts.view(np.int64) != self.parts.view(np.int64)).any(axis=0)
        for cell in zip(*(places.tolist() for places in np.nonzero(differs)), strict=True):
            if cell not in self.columns:
                self.columns[cell] = np.full(self._designs, self.parts[cell])
            self.columns[cell][designs] = parts[:, cell[0], cell[1]]

    def template(self) -> tuple[Array, Array, dict[tuple[int, int], Array]]:
        """The keys and the parts that some design has, in order, and the cells that differ.

        Such a cell holds its greatest value, or its least if none is positive.
        """
        parts = self.parts.copy()
        for cell, values in self.columns.items():
            most = np.fmax.reduce(values)
            parts[cell] = most if most > 0 or cell[1] == it.KIND else np.fmin.reduce(values)
        kept = np.flatnonzero(parts[:, it.KIND] >= 0)[::-1]
        places = {old: new for new, old in enumerate(kept.tolist())}
        cells = {(places[p], c): values for (p, c), values in self.columns.items() if p in places}
        return self.keys[kept], parts[kept], dict(sorted(cells.items(), key=lambda pair: pair[0]))


def _joined(beams: Beams, gathered: Sequence[_Gathered]) -> tuple[Beams, Array, Array]:
    keys, parts, columns = zip(*(one.template() for one in gathered), strict=True)
    cells = [(beam, *cell) for beam, own in enumerate(columns) for cell in own]
    values = [column for own in columns for column in own.values()]
    if values and len(values) * len(values[0]) > 8 * size_limits.DESIGN_ENTRIES:
        raise SweepError(f"beam: {size_limits.too_many_entries(len(gathered) * len(values[0]))}")
    offsets = np.cumsum([0, *map(len, parts)])
    beams = replace(beams, offsets=offsets, items=np.concatenate(parts), keys=np.concatenate(keys))
    return beams, np.array(cells, np.int64).reshape(-1, 3), np.array(values, float)


def _relabelled(beams: Beams, variants: Sequence[Beams], deciding: Sequence[str]) -> Beams:
    """A label that differs between variants gives way to the parameters that decide."""
    differs = np.any([one.base_labels != beams.base_labels for one in variants], axis=0)
    distinct, start = dict.fromkeys(beams.base_labels[differs]), " ".join(f"${n}" for n in deciding)
    new = {old: f"{start} #{n}" if n > 1 else start for n, old in enumerate(distinct, 1)}
    bases = [new.get(old, old) for old in beams.base_labels]
    triples = zip(bases, beams.base_labels, beams.labels, strict=True)
    labels = [base + label.removeprefix(old) for base, old, label in triples]
    return replace(beams, labels=np.array(labels, object), base_labels=np.array(bases, object))
