"""The matching cases in order, a bounded number at a time."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from typing import Self

import numpy as np

from sweep.answers.query.conditions import field_named
from sweep.answers.query.selection import Selection
from sweep.answers.query.workers import Workers
from sweep.engine.plan import Plan, along
from sweep.engine.source import Array
from sweep.errors import SweepError, located
from sweep.mechanics.scratch import Scratch

PAGE_ROWS = 2_000_000  # ranked in one pass over the blocks
SPARSE = 64  # with fewer matches than one in so many, picking them beats a pass over the block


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

    def lowest(self, count: int) -> "Cases":
        """The `count` with the lowest keys, in any order. Ties go by the study's order."""
        if len(self) <= count:
            return self
        highest = np.partition(self.keys, count - 1)[count - 1]
        below, tied = np.flatnonzero(self.keys < highest), np.flatnonzero(self.keys == highest)
        room = count - len(below)
        first = np.argpartition(self.numbers[tied], room - 1)[:room]
        return self[np.concatenate([below, tied[first]])]

    def in_order(self) -> "Cases":
        """Sorted by key, and then by number. It takes short steps, so that Ctrl-C is heard."""
        order = np.argsort(self.keys)
        keys = self.keys[order]
        same = keys[1:] == keys[:-1]
        if same.any():
            tied = np.flatnonzero(np.append(same, False) | np.append(False, same))
            runs = np.cumsum(np.append(False, ~same))[tied]
            by_number = np.argsort(self.numbers[order[tied]])
            ranks = np.sort(runs[by_number] * len(tied) + np.arange(len(tied))) % len(tied)
            order[tied] = order[tied[by_number[ranks]]]
        return self[order]


def no_cases(selection: Selection, names: Sequence[str]) -> Cases:
    """An empty list with the right columns."""
    dtypes = dict.fromkeys(selection.source.case_variables, selection.source.dtype)
    values = {name: np.empty(0, dtypes.get(name, "float64")) for name in names}
    return Cases(np.empty(0, np.int64), np.empty(0), values)


def gather(plan: Plan, number: int, mask: Array, keys: Array, found: dict[str, Array]) -> Cases:
    """Copy out the cases of a block that `mask` keeps."""
    slices, mask = plan.slices(number), np.ascontiguousarray(mask)
    offsets = [
        along(np.arange(part.start, part.stop) * math.prod(plan.shape[axis + 1 :]), axis, mask.ndim)
        for axis, part in enumerate(slices)
    ]
    is_sparse = np.count_nonzero(mask) * SPARSE < mask.size
    picks = np.unravel_index(np.flatnonzero(mask), mask.shape) if is_sparse else mask

    def kept(values: Array) -> Array:
        return np.broadcast_to(values, mask.shape)[picks]

    numbers = reduce(np.add, map(kept, offsets)) if is_sparse else kept(reduce(np.add, offsets))
    return Cases(numbers, kept(keys), {name: kept(array) for name, array in found.items()})


class Order:
    """An order such as "-shear_fraction", as keys that rise. NaN comes last either way."""

    def __init__(self, sort: str, selection: Selection) -> None:
        self.name, self.sign = sorted_name(sort), -1.0 if sort.startswith("-") else 1.0
        self._selection, self._ranks, self._scratch = selection, None, Scratch()
        with located("sort"):
            field = field_named(self.name, selection.fields)
        if field.kind == "text":  # labels keep the order in which the config first gives them
            labels = selection.source.coordinate(self.name)
            _, firsts, groups = np.unique(labels, return_index=True, return_inverse=True)
            self._ranks = (field.axes.index(field.dims[0]), firsts[groups])

    def keys(self, number: int, found: dict[str, Array]) -> Array:
        """The keys of a block, of which `found` has been read. The next block's overwrite them."""
        if self._ranks:
            axis, ranks = self._ranks
            slices = self._selection.source.plan.slices(number)
            return self.sign * along(ranks[slices[axis]], axis, len(slices))
        keys = self._scratch.buffer("keys", found[self.name].shape)
        np.multiply(found[self.name], self.sign, out=keys, dtype=np.float64)
        keys[np.isnan(keys)] = np.inf
        return keys

    def key_bounds(self) -> tuple[Array, Array]:
        """Limits below and above the keys in each block."""
        bounds = self._selection.bounds(self.name)
        if bounds is None:
            bounds = (np.full(len(self._selection.source.plan), np.nan),) * 2
        low, high = (self.sign * bound for bound in bounds[:: int(self.sign)])
        return np.fmax(low, -np.inf), np.fmin(high, np.inf)


def sorted_name(sort: str) -> str:
    """The name in an order."""
    if not isinstance(sort, str):
        raise SweepError(f'sort: give a name such as "span", or "-span" for falling, not {sort!r}')
    return sort.removeprefix("-").strip()


@dataclass(frozen=True)
class _Scan:
    """Finds a block's candidates for a page: the first `size` cases that come after `last`."""

    selection: Selection
    order: Order
    names: Sequence[str]
    certain: Array
    size: int
    last: Cases | None

    def __call__(self, cutoff: float, number: int) -> Cases:
        """No key above `cutoff` can enter the page."""
        names = [*self.names, self.order.name]
        mask, found = self.selection.matches(number, self.certain[number], names)
        keys = self.order.keys(number, found)
        mask = mask & (keys <= cutoff)
        if self.last is not None:
            mask &= keys >= self.last.keys[0]
        elif self.size < (count := np.count_nonzero(mask)):
            # The page's last key among a sample is no lower than that among all.
            step = math.isqrt(count // self.size)
            sample = np.broadcast_to(keys, mask.shape).reshape(-1)[::step][mask.reshape(-1)[::step]]
            if len(sample) >= self.size:
                mask &= keys <= np.partition(sample, self.size - 1)[self.size - 1]
        values = {name: found[name] for name in self.names}
        cases = gather(self.selection.source.plan, number, mask, keys, values)
        if self.last is not None:
            cases = cases[(cases.keys > self.last.keys[0]) | (cases.numbers > self.last.numbers[0])]
        return cases.lowest(self.size)


def _page(scan: _Scan, blocks: Array, lowest_keys: Array, workers: Workers) -> Cases:
    """Read `blocks`, the most promising first, in growing waves. Each lowers the next's cutoff."""
    blocks = blocks[np.argsort(lowest_keys[blocks], kind="stable")]
    best, cutoff, wave = no_cases(scan.selection, scan.names), np.inf, workers.count()
    held = int(np.clip(PAGE_ROWS // 20 // scan.size, 1, 64))
    if not np.isfinite(lowest_keys).any():  # no cutoff will spare a block
        wave *= held
    while len(blocks):
        parts, rows = [best], len(best)
        for cases in workers.map(partial(scan, cutoff), blocks[:wave], held):
            parts.append(cases)
            if (rows := rows + len(cases)) >= 1.5 * scan.size:
                parts, rows = [Cases.joined(parts).lowest(scan.size)], scan.size
        best = Cases.joined(parts).lowest(scan.size)
        cutoff = best.keys.max() if len(best) == scan.size else np.inf
        blocks, wave = blocks[wave:], 2 * wave
        blocks = blocks[lowest_keys[blocks] <= cutoff]
    return best.in_order()


def ranked(
    selection: Selection, sort: str, names: Sequence[str], limit: int | None, workers: Workers
) -> Iterator[Cases]:
    """Up to `limit` matches in order, in one or more pages, with the values of `names`."""
    order = Order(sort, selection)
    (possible, certain), (low, high) = selection.blocks(), order.key_bounds()
    left, last = selection.cases if limit is None else limit, None
    if not left:
        yield no_cases(selection, names)
    while left:
        scan = _Scan(selection, order, names, certain, min(left, PAGE_ROWS), last)
        blocks = np.flatnonzero(possible & (high >= (last.keys[0] if last else -np.inf)))
        yield (cases := _page(scan, blocks, low, workers))
        if len(cases) < scan.size:
            return
        left, last = left - len(cases), cases[np.array([-1])]


def unranked(selection: Selection, names: Sequence[str], workers: Workers) -> Iterator[Cases]:
    """Every match, block by block, in one pass."""
    possible, certain = selection.blocks()

    def scan(number: int) -> Cases:
        mask, found = selection.matches(number, certain[number], names)
        values = {name: found[name] for name in names}
        return gather(selection.source.plan, number, mask, np.zeros(()), values)

    yield no_cases(selection, names)
    yield from filter(len, workers.map(scan, np.flatnonzero(possible), held=1))
