"""Choosing the cases along which a chart runs, for each value of what it compares."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sweep.charts.captions import noun
from sweep.charts.cases.lattice import Lattice
from sweep.charts.holding import held, held_notes
from sweep.charts.values import evenly, roundest, sampled
from sweep.errors import SweepError, suggestion
from sweep.study.variables import AXES

MOST_CASES, MOST_NAMES = 4_000, 40  # along one dimension; and of names along a side
_COMPARED = ("beam", "material", "shear_model", "span")  # after the section and the parameters


@dataclass(frozen=True)
class Series:
    """`cases` has the columns "x", "by" and "value", in SI. `x` runs along the dimension `dim`."""

    lattice: Lattice
    x: str
    by: str
    dim: str
    cases: pd.DataFrame


def choose_series(
    lattice: Lattice, variable: str, sides: dict[str, str | None], most: tuple[int, int]
) -> Series:
    """`sides` has the option that names what runs across, and that which names what is compared.

    Either may be None, for the best. `most` says how many values each may keep.
    """
    for option, name in sides.items():
        _check(lattice, option, name)
    x, by, along, across = _dimensions(lattice, *sides.values())
    lattice = lattice.holding(but=[along, across])
    if x == by or (along != across and along in lattice.varying(by)):
        raise SweepError(
            f"{' and '.join(sides)} are {x} and {by}; a chart needs two independent quantities"
        )
    for dim in dict.fromkeys([along, across]):
        limits = {n: count for n, count in zip((x, by), most, strict=True) if n}
        shown = {n: count for n, count in limits.items() if lattice.varying(n) == [dim]}
        lattice = _reduced(lattice, dim, shown, dim == along, most[0])
    columns = (values.ravel() for values in lattice.values([x, by, variable]))
    cases = pd.DataFrame(dict(zip(("x", "by", "value"), columns, strict=True)))
    cases = cases.dropna(subset=["x", "by"]).astype({"value": float})
    lattice.require(cases["value"].to_numpy())
    return Series(lattice, x, by, along, cases)


def _check(lattice: Lattice, option: str, name: str | None) -> None:
    known = [n for n, field in lattice.fields.items() if field.is_coordinate and field.dims]
    if (
        name is None
        or (option == "by" and name in known)
        or (name in known and _is_swept(lattice, name))
    ):
        return
    swept = [n for n in known if _is_swept(lattice, n)]
    hint = suggestion(str(name), swept) or f"; there are {', '.join(swept) or 'none'}"
    raise SweepError(f'{option}: a chart cannot run along "{name}", which is not swept{hint}')


def _is_swept(lattice: Lattice, name: str) -> bool:
    varying = lattice.varying(name)
    few = lattice
    for dim in varying if len(varying) > 1 else ():
        few = few.taking(dim, evenly(few.count(dim), 50))
    return bool(varying) and pd.Series(few.coordinate(name).values.ravel()).nunique() > 1


def _dimensions(lattice: Lattice, x: str | None, by: str | None) -> tuple[str, str, str, str]:
    """`x` and `by`, and the dimension along which each is to change."""
    own = [dim for dim in lattice.picks if dim not in AXES]
    dims = [dim for dim in ("section", *own, *_COMPARED) if dim in lattice.picks]
    several = [dim for dim in dims if lattice.count(dim) > 1]
    of_by = lattice.varying(by) if by else []
    if x is None:
        free = [dim for dim in several if [dim] != of_by]
        if not free:
            raise SweepError("nothing is swept to run along; give several spans or values")
        x = max(free, key=lambda dim: (dim == "span", lattice.fields[dim].kind != "text"))
    of_x = lattice.varying(x)
    across = next((dim for dim in of_by if dim not in of_x), of_by[0] if of_by else None)
    along = next((dim for dim in reversed(of_x) if dim != across), of_x[-1])
    if by is None:
        by = across = next(dim for dim in (*several, *dims) if dim != along)
    return x, by, along, across or next(iter(lattice.fields[by].dims))


def _reduced(lattice: Lattice, dim: str, shown: dict[str, int], runs: bool, most: int) -> Lattice:
    """The entries of `dim` that are drawn. `shown` are its coordinates that the chart names.

    Unless the chart `runs` along it, each value of those is one entry.
    """
    if not shown:
        return lattice.taking(dim, evenly(lattice.count(dim), most))
    table = lattice.parameters(dim)
    if dim in shown or dim == "row":
        table = pd.DataFrame({n: lattice.coordinate(n).values.ravel() for n in shown}).dropna()
    else:
        table, fixed = held(table, list(shown))
        kinds = {name: lattice.fields[name].kind for name in fixed}
        for sentence in held_notes(fixed, kinds, lattice.system):
            lattice = lattice.noting(sentence)
    if table.empty:
        raise SweepError(f"no {noun(dim)} has {' and '.join(shown)}; choose other quantities")
    for name, count in shown.items():
        lattice, table = _thinned(lattice, table, name, count)
    if not runs and (repeats := table.duplicated(list(shown))).any():
        table = table[~repeats]
        lattice = lattice.noting(f"Of {noun(dim)}s with one {noun(*shown)}, the first is shown.")
    if len(table) > MOST_CASES:
        lattice = lattice.noting(f"Shown are {MOST_CASES:,} of {len(table):,} {noun(dim)}s.")
    return lattice.taking(dim, table.index.to_numpy()[sampled(len(table), MOST_CASES)])


def _thinned(
    lattice: Lattice, table: pd.DataFrame, name: str, most: int
) -> tuple[Lattice, pd.DataFrame]:
    is_text = lattice.fields[name].kind == "text"
    steps = np.asarray(table[name].unique()) if is_text else np.unique(table[name])
    most = min(most, MOST_NAMES) if is_text else most
    if len(steps) <= most:
        return lattice, table
    kind = lattice.fields[name].kind
    picks = evenly(len(steps), most) if is_text else roundest(steps / lattice.scale(kind), most)
    sentence = f"Shown are {most} of {len(steps):,} values of {noun(name)}, from first to last."
    return lattice.noting(sentence), table[table[name].isin(steps[picks])]
