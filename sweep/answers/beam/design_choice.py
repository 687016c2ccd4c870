"""One design of a study with parameters or rows, chosen by its row and its parameters' values."""

import logging
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from sweep.answers.query.conditions import Clause, matching_labels
from sweep.answers.query.designs import repeated_at
from sweep.answers.query.selection import narrow
from sweep.display.text import joined
from sweep.errors import SweepError, suggestion
from sweep.study.designs import ROW, Designs
from sweep.study.one_design import design_name, one_design, value_text
from sweep.study.study import Study
from sweep.units.kinds import Coordinate

log = logging.getLogger("sweep")
MOST_LISTED = 8  # values of a parameter, in a message


@dataclass(frozen=True)
class Design:
    """Its name, such as 'row "B3" (line 7)', and each parameter's value, in words.

    `fault` says why some of its members cannot exist, if that is so.
    """

    name: str = ""
    values: Mapping[str, str] = field(default_factory=dict)
    fault: str = ""


def chosen_design(
    study: Study, row: object, parameters: Mapping[str, object] | None, system: str
) -> tuple[Study, Design]:
    """The design as a plain study. Of several the first is taken, which is logged at level INFO."""
    dims = study.designs.dims if study.designs else ()
    if row is not None and ROW not in dims:
        raise SweepError(f'the study has no row "{row}", nor any [rows]')
    if parameters is not None and not isinstance(parameters, Mapping):
        raise SweepError('parameters is a dict of names and values, such as {"h": "900 mm"}')
    for name, value in (parameters or {}).items():
        study = _with_value(study, str(name).removeprefix("$"), value, system)
    if row is not None:
        study = study.take(row=_rows_named(study, str(row)))
    if not (designs := study.designs):
        return study, Design()
    first = [0] * len(dims)
    _tell(designs, system, repeated_at(study))
    own = {n: _first_text(one, system) for n, one in designs.parameters.items() if n != ROW}
    return one_design(study, first), Design(design_name(study, first), own, designs.reason(first))


def _first_text(parameter: Coordinate, system: str) -> str:
    value = parameter.values.flat[0]
    return "empty" if value is None or value != value else value_text(parameter, 0, system)


def _with_value(study: Study, name: str, value: object, system: str) -> Study:
    swept = [dim for dim in (study.designs.dims if study.designs else ()) if dim != ROW]
    if not study.designs or name not in swept:
        hint = suggestion(name, swept) or "; give it a list of values in [parameters]"
        raise SweepError(f'the study has no parameter "{name}" with several values{hint}')
    try:
        return narrow(study, [f"{name} = {value}"])[0]
    except SweepError:
        parameter, count = study.designs.parameters[name], len(study.designs.labels(name))
        texts = [value_text(parameter, n, system) for n in range(min(count, MOST_LISTED))]
        others = [f"one of {count - MOST_LISTED:,} more"] * (count > MOST_LISTED)
        raise SweepError(
            f'{name} is never "{value}"; choose {joined([*texts, *others], "or")}, '
            "or add that value to [parameters]"
        ) from None


def _rows_named(study: Study, name: str) -> np.ndarray:
    labels = study.labels()[ROW].astype(str).astype(object)
    try:
        return np.flatnonzero(matching_labels(Clause(ROW, "=", name), labels))
    except SweepError:
        lines = study.designs.lines if study.designs else None
        typed = re.fullmatch(r"line (\d{1,9})", name.strip())
        if typed and lines is not None and int(typed[1]) in lines:
            return np.flatnonzero(lines == int(typed[1]))
        hint = suggestion(name, labels[:5000]) or f'; the first is "{labels[0]}"'
        raise SweepError(f'the study has no row "{name}"{hint}') from None


def _tell(designs: Designs, system: str, line: int | None) -> None:
    by_row = f'--row "line {line}"' if line else "--row"
    for dim, count in zip(designs.dims, designs.shape, strict=True):
        if count > 1:
            taken, flag = value_text(designs.parameters[dim], 0, system), f"--set {dim}=VALUE"
            flag = by_row if dim == ROW else flag
            log.info(f"{dim}: took {taken}, the first of {count:,}; choose with {flag}")
