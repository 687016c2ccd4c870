"""From [[beam]] and [[check]] tables to the beam axis."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, located
from sweep.inputs.beams.beam_keys import BeamTable
from sweep.inputs.beams.beam_labels import beam_labels, swept_parameters
from sweep.inputs.beams.beam_rows import ABSENT, load_rows, row_count, structure_rows
from sweep.inputs.beams.check_keys import CheckTable
from sweep.inputs.beams.creep_alone import with_creep_alone
from sweep.inputs.beams.load_cases import case_names, case_of, resolve_checks
from sweep.inputs.beams.trains import check_trains
from sweep.inputs.keys.key_types import Grid
from sweep.study import size_limits
from sweep.study.beams import Beams
from sweep.study.checks import Check
from sweep.study.labels import unique_labels
from sweep_kernels import items as it


def resolve_beams(
    tables: Sequence[BeamTable],
    check_tables: Sequence[CheckTable] = (),
    notes: list[str] | None = None,
) -> Beams:
    """Multiply out each table, and join them in order. Each beam stands once for each check."""
    checks = resolve_checks(check_tables, tables, [] if notes is None else notes)
    cases, copies = case_names(tables), len(checks) or 1
    case_numbers = {case: number for number, case in enumerate(cases)}
    grids: list[Grid] = []
    items: list[NDArray[np.float64]] = []
    keys, counts = [], []
    beam_count = item_count = 0
    for number, table in enumerate(tables, 1):
        with located(f"beam[{number}]"):
            check_trains(table, check_tables)
            grids.append(Grid.of(table, "beam", beam_count))
            _check_count(beam_count := beam_count + grids[-1].size, copies)
            names, rows = _rows(table, grids[-1], case_numbers, copies, item_count)
        rows = _for_each_check(rows, table, check_tables)
        present = rows[:, :, it.KIND] != ABSENT
        items.append(rows[present])
        item_count += len(items[-1])
        keys.append((f"beam[{number}]." + names)[present.nonzero()[1]])
        counts.append(present.sum(axis=1))
    pairs = list(zip(tables, grids, strict=True))
    named = np.repeat([bool(table.name) for table in tables], [grid.size for grid in grids])
    with located("beam"):
        labels = unique_labels(np.concatenate([beam_labels(*pair) for pair in pairs]), named)
    parameters, parameter_names, parameter_kinds = swept_parameters(pairs)
    beams = Beams(
        labels=_labels_with_checks(labels, checks),
        offsets=np.concatenate([[0], np.cumsum(np.concatenate(counts))]),
        items=np.concatenate(items),
        keys=np.concatenate(keys),
        parameters=np.repeat(parameters, copies, axis=0),
        parameter_names=parameter_names,
        parameter_kinds=parameter_kinds,
        base_labels=np.repeat(labels, copies),
        check_index=np.tile(np.arange(copies) if checks else -1, len(labels)),
        checks=checks,
        case_names=cases,
    )
    return with_creep_alone(beams)


def parts_by_design(
    tables: Sequence[BeamTable], check_tables: Sequence[CheckTable], beams: Beams
) -> Iterator[tuple[NDArray[Any], NDArray[np.float64]]]:
    """For each of `beams`, which the tables give: its keys, and its rows by [design, part, column].

    Parts that are absent keep their places. A beam without formulas has one design.
    """
    cases = {case: number for number, case in enumerate(beams.case_names)}
    for number, table in enumerate(tables, 1):
        grid = Grid.over(table.swept())
        names, rows = _rows(table, grid, cases, 1, 0)
        keys = f"beam[{number}]." + names
        for own in rows.reshape(grid.combinations, grid.designs, *rows.shape[1:]):
            for check in [[check] for check in check_tables] or [[]]:
                parts = _for_each_check(own, table, check)
                if check and check[0].sustained:
                    items, ends = parts.reshape(-1, it.COLUMNS), np.array([0, len(keys)])
                    one = replace(beams, items=items, offsets=ends, keys=np.tile(keys, len(parts)))
                    one = with_creep_alone(one)
                    yield one.keys[: one.offsets[1]], one.items.reshape(len(parts), -1, it.COLUMNS)
                else:
                    yield keys, parts


def _check_count(beams: int, copies: int) -> None:
    if copies == 1:
        return
    with located(f"counting each beam once for each of {copies} checks"):
        size_limits.check_axis("beam", beams * copies)


def _rows(
    table: BeamTable, grid: Grid, cases: dict[str, int], copies: int, taken: int
) -> tuple[NDArray[Any], NDArray[np.float64]]:
    """The parts' keys, and their rows by [combination, part, column]. The loads come last."""
    keys, rows, loads = [], [], sum(map(row_count, table.loads))
    for place, (key, row) in enumerate(structure_rows(table, grid), 1):
        if taken + (place + loads) * grid.size * copies > size_limits.BEAM_PARTS:
            raise SweepError(
                f"the beams have more than the limit of {size_limits.BEAM_PARTS:,} supports "
                "and loads in all; use coarser ranges, or split the study"
            )
        keys.append(key)
        rows.append(row)
    for number, load in enumerate(table.loads, 1):
        case = case_of(load, number)
        for ending, row in load_rows(load, table, grid):
            row[:, it.CASE], row[:, it.PATTERN] = cases[case] if case else -1, load.pattern
            keys.append(f"loads[{number}]{ending}")
            rows.append(row)
    return np.array(keys, dtype=object), np.stack(rows, 1)


def _for_each_check(
    rows: NDArray[np.float64], table: BeamTable, checks: Sequence[CheckTable]
) -> NDArray[np.float64]:
    """Repeat each combination for each check, with its factors on the loads that act in it."""
    if not checks:
        return rows
    rows = np.repeat(rows, len(checks), axis=0)
    loads = [load for load in table.loads for _ in range(row_count(load))]
    for index, check in enumerate(checks):
        for place, load in enumerate(loads, -len(loads)):
            own = rows[index :: len(checks), place]
            factor, share = check.factor(load.case), check.sustained_share(load.case)
            if factor or share:
                own[:, it.FACTOR], own[:, it.SUSTAINED] = factor, share
            else:
                own[:, it.KIND] = ABSENT
    return rows


def _labels_with_checks(
    labels: NDArray[np.object_], checks: Sequence[Check]
) -> NDArray[np.object_]:
    if not checks:
        return labels
    endings = np.array([f": {check.name}" for check in checks], dtype=object)
    joined = np.add.outer(labels, endings).ravel()
    return unique_labels(joined, np.zeros(len(joined), dtype=bool))
