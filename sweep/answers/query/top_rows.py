"""The matching cases in order, a bounded number at a time."""

import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from typing import Self

import numpy as np

from sweep.answers.query.conditions import field_named
from sweep.answers.query.selection import Selection
from sweep.engine.plan import Plan, along
from sweep.engine.source import Array
from sweep.engine.threads import on_threads
from sweep.errors import SweepError, located
from sweep.study.variables import AXES

PAGE_ROWS = 2_000_000  # ranked in one pass over the blocks


@dataclass(frozen=True)
class Cases:
    """Cases by their place in the study's C order, with a key to sort by and some values."""

    numbers: Array
    keys: Array
    values: dict[str, Array]

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, picks: Array | slice) -> "Cases":
        values = {name: column[picks] for name, column in self.values.items()}
        return Cases(self.numbers[picks], self.keys[picks], values)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> "Cases":
        """`parts` end to end."""
        values = {name: np.concatenate([p.values[name] for p in parts]) for name in parts[0].values}
        numbers = np.concatenate([part.numbers for part in parts])
        return Cases(numbers, np.concatenate([part.keys for part in parts]), values)

    def first(self, count: int) -> "Cases":
        """The `count` with the lowest keys, in order. Ties go by the study's order."""
        near = np.arange(len(self))
        if len(self) > count:
            near = np.flatnonzero(self.keys <= np.partition(self.keys, count - 1)[count - 1])
        return self[near[np.lexsort((self.numbers[near], self.keys[near]))[:count]]]


def no_cases(selection: Selection, names: Sequence[str]) -> Cases:
    """An empty list with the right columns."""
    dtypes = dict.fromkeys(selection.source.case_variables, selection.source.dtype)
    values = {name: np.empty(0, dtypes.get(name, "float64")) for name in names}
    return Cases(np.empty(0, np.int64), np.empty(0), values)


def gather(plan: Plan, number: int, mask: Array, keys: Array, found: dict[str, Array]) -> Cases:
    """Copy out the cases of a block that `mask` keeps."""
    slices = plan.slices(number)
    places = np.nonzero(mask)
    whole = [place + part.start for place, part in zip(places, slices, strict=True)]
    values = {name: np.broadcast_to(array, mask.shape)[mask] for name, array in found.items()}
    return Cases(
        np.ravel_multi_index(whole, plan.shape), np.broadcast_to(keys, mask.shape)[mask], values
    )


class Order:
    """An order such as "-shear_fraction", as keys that rise. NaN comes last either way."""

    def __init__(self, sort: str, selection: Selection) -> None:
        self.name, self.sign = sorted_name(sort), -1.0 if sort.startswith("-") else 1.0
        self._selection, self._ranks = selection, None
        with located("sort"):
            field = field_named(self.name, selection.fields)
        if field.kind == "text":  # labels keep the order in which the config first gives them
            labels = selection.source.coordinate(self.name)
            _, firsts, groups = np.unique(labels, return_index=True, return_inverse=True)
            self._ranks = (AXES.index(field.dims[0]), firsts[groups])

    def keys(self, number: int, found: dict[str, Array]) -> Array:
        """The keys of a block, of which `found` has been read."""
        if self._ranks:
            axis, ranks = self._ranks
            return self.sign * along(ranks[self._selection.source.plan.slices(number)[axis]], axis)
        return np.fmin(np.multiply(found[self.name], self.sign, dtype=np.float64), np.inf)

    def key_bounds(self) -> tuple[Array, Array]:
        """Limits below and above the keys in each block."""
        bounds = self._selection.source.bounds(self.name)
        if bounds is None:
            bounds = (np.full(len(self._selection.source.plan), np.nan),) * 2
        low, high = (self.sign * bound for bound in bounds[:: int(self.sign)])
        return np.fmax(low, -np.inf), np.fmin(high, np.inf)


def sorted_name(sort: str) -> str:
    """The name in an order."""
    if not isinstance(sort, str):
        raise SweepError(f'sort: give a name such as "span", or "-span" for falling, not {sort!r}')
    return sort.removeprefix("-").strip()


class _Page:
    """The first `size` cases after `last`, collected from blocks by several threads."""

    def __init__(self, empty: Cases, size: int, last: Cases | None) -> None:
        self.size, self.last, self.cutoff = size, last, np.inf
        self._parts, self._held, self._lock = [empty], 0, threading.Lock()

    def add(self, cases: Cases) -> None:
        """Offer some cases. `cutoff` falls as the page fills."""
        if self.last is not None:
            key, number = self.last.keys[0], self.last.numbers[0]
            cases = cases[(cases.keys > key) | (cases.numbers > number)]
        with self._lock:
            self._parts.append(cases)
            self._held += len(cases)
            if self._held >= 1.5 * self.size:
                self._parts, self._held = [self.result()], self.size
                self.cutoff = self._parts[0].keys[-1]

    def result(self) -> Cases:
        """The page, in order."""
        return Cases.joined(self._parts).first(self.size)


def ranked(
    selection: Selection, sort: str, names: Sequence[str], limit: int | None, workers: int | None
) -> Iterator[Cases]:
    """Up to `limit` matches in order, in one or more pages, with the values of `names`."""
    order, plan = Order(sort, selection), selection.source.plan
    (possible, certain), (low, high) = selection.blocks(), order.key_bounds()

    def may_enter(page: _Page, number: int) -> bool:
        return bool(low[number] <= page.cutoff)

    def scan(page: _Page, number: int) -> None:
        if not may_enter(page, number):
            return
        mask, found = selection.matches(number, certain[number], [*names, order.name])
        keys = order.keys(number, found)
        mask = mask & (keys <= page.cutoff)
        if page.last is not None:
            mask &= keys >= page.last.keys[0]
        elif page.size < np.count_nonzero(mask):
            kept = np.broadcast_to(keys, mask.shape)[mask]
            mask &= keys <= np.partition(kept, page.size - 1)[page.size - 1]
        if mask.any():
            page.add(gather(plan, number, mask, keys, {name: found[name] for name in names}))

    left, last = selection.cases if limit is None else limit, None
    while True:
        page = _Page(no_cases(selection, names), min(left, PAGE_ROWS), last)
        blocks = np.flatnonzero(possible & (high >= (last.keys[0] if last else -np.inf)))
        best_first = blocks[np.argsort(low[blocks], kind="stable")] if left else blocks[:0]
        promising = takewhile(partial(may_enter, page), best_first)
        for _ in on_threads(partial(scan, page), promising, workers, tasks_a_worker=8):
            pass
        yield (cases := page.result())
        left, last = left - len(cases), cases[-1:]
        if not left or len(cases) < page.size:
            return


def unranked(selection: Selection, names: Sequence[str], workers: int | None) -> Iterator[Cases]:
    """Every match, block by block, in one pass."""
    possible, certain = selection.blocks()

    def scan(number: int) -> Cases:
        mask, found = selection.matches(number, certain[number], names)
        values = {name: found[name] for name in names}
        return gather(selection.source.plan, number, mask, np.zeros(()), values)

    yield no_cases(selection, names)
    yield from filter(len, on_threads(scan, np.flatnonzero(possible), workers, tasks_a_worker=1))
