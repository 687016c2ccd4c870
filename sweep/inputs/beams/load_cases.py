"""Load cases, and the checks that combine them."""

from collections.abc import Iterator, Sequence
from typing import Any

from sweep.errors import SweepError, either, located, suggestion
from sweep.inputs.beams.beam_keys import BeamTable
from sweep.inputs.beams.check_keys import CheckTable
from sweep.inputs.beams.load_keys import is_per_area
from sweep.study.checks import Check


def case_of(load: Any, number: int) -> str | None:
    """The case of a beam's load, counted from 1. A patterned load without one is its own."""
    return load.case or (f"loads[{number}]" if load.pattern else None)


def case_names(beams: Sequence[BeamTable]) -> tuple[str, ...]:
    """Every case, in the order of its first load."""
    cases = (case_of(load, number) for beam in beams for number, load in enumerate(beam.loads, 1))
    return tuple(dict.fromkeys(case for case in cases if case))


def resolve_checks(
    tables: Sequence[CheckTable], beams: Sequence[BeamTable], notes: list[str]
) -> tuple[Check, ...]:
    """The checks, unless one names a case that no load has, or a load acts in none."""
    cases = list(dict.fromkeys(load.case for _, load in _loads(beams) if load.case))
    checks: list[Check] = []
    for number, table in enumerate(tables, 1):
        name = table.name or f"check {number}"
        if any(name == check.name for check in checks):
            raise SweepError(f'check[{number}].name: "{name}" is used twice; names must differ')
        for key in ("factors", "sustained"):
            with located(f"check[{number}].{key}"):
                _check_known(getattr(table, key) or {}, cases)
        with located(f"check[{number}].sustained"):
            _check_sustained(table)
        factors = _pairs({case: table.factor(case) for case in table.factors or cases})
        sustained = _pairs(table.sustained or {})
        limits, choices = table.limits(), table.choices()
        checks.append(Check(name, factors, sustained, limits, choices, table.slip_factor))
    if tables:
        _check_used(tables, beams, notes)
    notes += _oversights(beams, not tables or any(table.factors is None for table in tables))
    return tuple(checks)


def _oversights(beams: Sequence[BeamTable], all_act: bool) -> Iterator[str]:
    for number, beam in enumerate(beams, 1):
        if beam.spacing is not None and not any(map(is_per_area, beam.loads)):
            yield f"beam[{number}].spacing: has no effect, since no load is given per area"
        if all_act and (count := sum(load.type == "self_weight" for load in beam.loads)) > 1:
            yield f"beam[{number}].loads: self_weight acts {count} times where there are no factors"


def _pairs(factors: dict[str, float]) -> tuple[tuple[str, float], ...]:
    return tuple((case, factor) for case, factor in factors.items() if factor)


def _loads(beams: Sequence[BeamTable]) -> Iterator[tuple[str, Any]]:
    for beam_number, beam in enumerate(beams, 1):
        for number, load in enumerate(beam.loads, 1):
            yield f"beam[{beam_number}].loads[{number}]", load


def _check_known(factors: dict[str, Any], cases: list[str]) -> None:
    for case in factors:
        if case not in cases:
            cure = suggestion(case, cases) or f'; add case = "{case}" to a load'
            raise SweepError(f'no load has the case "{case}"{cure}')


def _check_sustained(table: CheckTable) -> None:
    for case, sustained in (table.sustained or {}).items():
        if sustained and table.factors is not None and case not in table.factors:
            raise SweepError(
                f'the case "{case}" does not act in this check; add it to factors, with 0 if '
                "only its creep counts"
            )
        if sustained < 0 and not table.factor(case):
            raise SweepError(f'only the creep of "{case}" counts here; give it a positive factor')
        if any(sustained * factor < 0 for factor in (table.factors or {}).get(case, [1.0])):
            raise SweepError(f'give "{case}" the sign that it has in factors')


def _check_used(tables: Sequence[CheckTable], beams: Sequence[BeamTable], notes: list[str]) -> None:
    selective = [table.factors for table in tables if table.factors is not None]
    named = list(dict.fromkeys(case for factors in selective for case in factors))
    for key, load in _loads(beams):
        if load.case in named or not selective:
            continue
        fault = f'the case "{load.case}" is in no check\'s factors'
        if len(selective) < len(tables):
            fault = fault if load.case else "this load has no case"
            notes.append(f"{key}: {fault}, so it acts only in the checks without factors")
        elif load.case:
            near = suggestion(load.case, named)
            cure = near if near.endswith("?") else "; add it to one, or take out the load"
            raise SweepError(f"{key}.case: {fault}, so no check uses this load{cure}")
        else:
            raise SweepError(
                f"{key}: no check uses this load, since it has no case; "
                f"give it one, such as {either(named[:3])}"
            )
