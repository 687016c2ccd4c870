"""The shear share over two swept quantities, with all else held fixed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sweep.charts.captions import LONGEST_NAME, entry_text, noun
from sweep.charts.framing import Framing
from sweep.charts.holding import held, held_notes
from sweep.charts.lines import ratio_range
from sweep.charts.scope import LABELLED_AXES, MOST, Scope
from sweep.charts.values import RATIO, depths, evenly
from sweep.display.figures import shortened
from sweep.engine.source import Array
from sweep.errors import SweepError, suggestion
from sweep.study.sections import DESIGN_VALUES
from sweep.study.variables import AXES

MOST_STEPS, MOST_NAMES = 120, 30
MOST_TURNS, RANGES = 20, 16
MOST_ENTRIES = 1_000  # of each of two axes that are both mapped


@dataclass(frozen=True)
class Quantity:
    """What runs along one side of a map: `values` has one for each entry of `axis`."""

    name: str
    axis: str
    kind: str
    values: Array


@dataclass(frozen=True)
class Grid:
    """`shares[row, column]` at `y.values[row]` and `x.values[column]`; NaN where no case lies."""

    scope: Framing
    x: Quantity
    y: Quantity
    shares: Array


def share_grid(scope: Scope, x: str | None, y: str | None) -> Grid:
    """The map over `x` and `y`. One that is None is chosen from what the study sweeps."""
    scope, names = _sides(scope, x, y)
    if "span" in names:
        scope = scope.with_span_range()
    if RATIO in names:
        has_depth = np.isfinite(depths(scope.study))
        if not has_depth.any():
            raise SweepError("span_to_depth: no section states a depth; use span")
        scope = scope.keeping("section", has_depth, "they state no depth")
    axes = [_quantity(scope, name).axis for name in names]
    scope = scope.holding(but=axes)
    for axis in dict.fromkeys(a for a in axes if a != "span"):
        own = [name for name, other in zip(names, axes, strict=True) if other == axis]
        most = MOST[axis] if {axis, "span"} >= set(axes) else min(MOST[axis], MOST_ENTRIES)
        scope = _reduced(scope, axis, own, most)
    return _filled(scope, *(_quantity(scope, name) for name in names))


def _quantity(scope: Scope, name: str) -> Quantity:
    study = scope.study
    if name == "span":
        spans = np.geomspace(study.spans.min(), study.spans.max(), MOST_STEPS)
        return Quantity(name, "span", "span", spans)
    if name == RATIO:
        return Quantity(name, "span", "number", np.geomspace(*ratio_range(scope), MOST_STEPS))
    if name in LABELLED_AXES:
        return Quantity(name, name, "text", study.labels()[name])
    axis, coordinate = study.coordinates()[name]
    return Quantity(name, axis, coordinate.kind, coordinate.values)


def _swept(scope: Scope) -> pd.Series:
    """The axis of each parameter that takes several values, by name."""
    found = scope.study.coordinates().items()
    axes = {name: axis for name, (axis, one) in found if pd.Series(one.values).nunique() > 1}
    return pd.Series(axes, dtype=object)


def _sides(scope: Scope, x: str | None, y: str | None) -> tuple[Scope, list[str]]:
    known = ["span", RATIO, *(a for a in LABELLED_AXES if scope.count(a) > 1), *_swept(scope).index]
    for side, name in (("x", x), ("y", y)):
        if name is not None and name not in known:
            hint = suggestion(str(name), known) or f"; there are {', '.join(known)}"
            raise SweepError(f'{side}: "{name}" is not swept in this study{hint}')
    if x is not None and _clash(scope, x, y):
        raise SweepError(f"x and y are {x} and {y}; a map needs two independent quantities")
    names = [x, y]
    for index in (index for index in (0, 1) if names[index] is None):
        other = names[1 - index]
        free = (n for n in _defaults(scope, other) if not _clash(scope, n, other))
        names[index] = next(free, None)
    if None in names:
        scope = scope.holding(but=["shear_model", "span"]).with_every_model()
    return scope, [name or "shear_model" for name in names]


def _clash(scope: Scope, name: str, other: str | None) -> bool:
    """Whether one quantity fixes the other: two spans, or a label and its own parameter."""
    if other is None:
        return False
    axis, other_axis = _quantity(scope, name).axis, _quantity(scope, other).axis
    return name == other or (axis == other_axis and axis in (name, other))


def _defaults(scope: Scope, other: str | None) -> Iterator[str]:
    """Quantities that make a good map, the best first. A catalogue is mapped by name."""
    if np.ptp(scope.study.spans) > 0:
        yield "span"
    swept = _swept(scope)
    for axis in (axis for axis in LABELLED_AXES if scope.count(axis) > 1):
        table = scope.parameters(axis)
        names = (name for name in swept.index[swept == axis] if name != other)
        yield from (name for name in names if _makes_a_scale(table, name, other))
        yield from ["span", axis] if other is None else [axis]
    yield "span"


def _makes_a_scale(table: pd.DataFrame, name: str, other: str | None) -> bool:
    """Whether all entries have this parameter, and it forms a grid with `other` or the rest."""
    if name in ("shape", *DESIGN_VALUES) or table[name].hasnans:
        return False
    if other in table:
        pair = table[[name, other]]
        return len(pair.drop_duplicates()) > pair.nunique().prod() / 2 and len(pair) > 3
    values = held(table, [name])[0][name]
    return len(values) > 2 and values.is_unique


def _reduced(scope: Scope, axis: str, names: Sequence[str], most: int) -> Scope:
    """The entries of `axis` that the map shows."""
    if axis in names:
        return scope.sampling(axis, most)
    table, fixed = held(scope.parameters(axis), names)
    if table.empty:
        raise SweepError(f"no {noun(axis)} has both {' and '.join(names)}; map other quantities")
    kinds = {name: one.kind for name, (_, one) in scope.study.coordinates().items()}
    for sentence in held_notes(fixed, kinds, scope.system):
        scope = scope.noting(sentence)
    for name in names if len(table) > most else ():
        steps = np.unique(table[name])
        most_steps = min(MOST_STEPS, int(most ** (1 / len(names))))
        table = table[table[name].isin(steps[evenly(len(steps), most_steps)])]
    scope = scope.taking(axis, table.index.to_numpy()).sampling(axis, most)
    return scope.noting(_extent_text(scope, axis, table.duplicated(list(names)).any()))


def _extent_text(scope: Scope, axis: str, several_a_point: bool) -> str:
    count, last = scope.count(axis), scope.study.labels()[axis][-1]
    first = entry_text(scope.study, axis, 0, scope.system)
    text = f"{noun(axis).capitalize()}s: {count:,}, from {first} to {shortened(last, LONGEST_NAME)}"
    return text + ("; where several meet, the greatest share is shown." if several_a_point else ".")


def _filled(scope: Scope, x: Quantity, y: Quantity) -> Grid:
    spans = next((side.values for side in (x, y) if side.axis == "span"), scope.study.spans)
    if RATIO in (x.name, y.name):
        spans = spans * depths(scope.study)[:, None]
    shares = scope.solve(spans, "shear_fraction")[0]
    scope.require(shares)
    sides, places = [], []
    for side in (y, x):
        steps, place = np.unique(side.values, return_inverse=True)
        sides.append(replace(side, values=steps))
        place = place.reshape([-1 if axis == side.axis else 1 for axis in AXES])
        places.append(np.broadcast_to(place, shares.shape).ravel())
    cells = np.full([len(side.values) for side in sides], np.nan)
    np.fmax.at(cells, tuple(places), shares.ravel())
    return _legible(Grid(scope, sides[1], sides[0], cells))


def _legible(grid: Grid) -> Grid:
    """Thin a side that has too many names, or whose contours would zigzag."""
    scope, sides, cells = grid.scope, [grid.y, grid.x], grid.shares
    for index, side in enumerate(sides):
        means = pd.DataFrame(np.moveaxis(cells, index, 0)).mean(axis=1).dropna()
        if side.kind == "text":
            picks, note = _ranked(side, means)
        elif side.axis not in ("span", sides[1 - index].axis) and _turns(means) > MOST_TURNS:
            picks, note = _peaks(side, means)
        else:
            continue
        scope, cells = scope.noting(note), cells.take(picks, axis=index)
        sides[index] = replace(side, values=side.values[picks])
    return Grid(scope, sides[1], sides[0], cells)


def _ranked(side: Quantity, means: pd.Series) -> tuple[Array, str]:
    """Names in the order of their mean share, thinned to as many as can be read."""
    order = means.sort_values(kind="stable").index.to_numpy()
    picks = order[evenly(len(order), MOST_NAMES)]
    which = f"{len(picks)} of {len(order):,}" if len(picks) < len(order) else "all"
    return picks, f"Shown are {which} {noun(side.name)}s, in order of their mean share."


def _turns(means: pd.Series) -> int:
    steps = np.diff(means)
    return int(np.count_nonzero(np.diff(np.sign(steps[np.abs(steps) > 1e-9]))))


def _peaks(side: Quantity, means: pd.Series) -> tuple[Array, str]:
    """In each range of a catalogue's parameter, the value at which the share is greatest."""
    ranges = pd.cut(side.values[means.index], RANGES, labels=False)
    return means.groupby(ranges).idxmax().to_numpy(), (
        f"The share jumps from one {noun(side.name)} to the next, so each of {RANGES} ranges "
        "is shown by the one with the greatest."
    )
