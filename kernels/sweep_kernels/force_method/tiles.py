"""Cases, and the scratch space in which a tile of them is solved side by side."""

from typing import NamedTuple

import numpy as np

from sweep_kernels.force_method.beam_tables import Tables
from sweep_kernels.force_method.quintics import TERMS, Quintic
from sweep_kernels.jit import inner
from sweep_kernels.vectors import VECTOR, Vector, fma, load, store

LANES = 128

# Rows of `Tile.rows`, as offsets. They share one flat array.
ROWS = 11
SPAN, EI, GA, PROPERTY, SCALE, NOISE, PEAK, POSITION, FLOOR, TRIAL, HEIGHT = range(
    0, ROWS * LANES, LANES
)
DOUBT = PROPERTY  # the search for peaks starts when the solve has ended
# In a level's row of `Tile.factors`.
PHI, PSI, CHI = range(0, 3 * LANES, LANES)
BOUND = TERMS * LANES  # in a row of `Tile.curves`, after the coefficients


class Cases(NamedTuple):
    """Members `low` to `high` with every span; if `paired`, member i with span i alone.

    Case n, with the span fastest, goes to `start + n * stride` in the results.
    """

    properties: np.ndarray  # [level of creep, column of `items`, member]
    levels: np.ndarray
    spans: np.ndarray
    low: int
    high: int
    start: int
    stride: int
    paired: bool


class Tile(NamedTuple):
    """Scratch space for LANES cases. The last axis of each array ends in the lane."""

    members: np.ndarray
    rows: np.ndarray
    factors: np.ndarray
    weights: np.ndarray  # of the load states, and then of the redundants of each set
    matrix: np.ndarray  # [redundant, distance from the diagonal]
    curves: np.ndarray  # [curve, power * LANES + lane]
    roots: np.ndarray
    cuts: np.ndarray  # room for the roots of all sets, and both ends


@inner(inline=True)
def case_count(cases: Cases) -> int:
    """How many cases there are."""
    return (cases.high - cases.low) * (1 if cases.paired else len(cases.spans))


@inner(inline=True)
def padded(count: int) -> int:
    """The lanes that so many cases take. The last case is repeated, so that no loop has a rest."""
    return -(-count // VECTOR) * VECTOR


@inner(inline=True)
def part_of(cases: Cases, beam: int, column: int) -> Cases:
    """The cases of one beam of a block; those at one span, unless `column` is -1."""
    own, levels, spans, low, high, _, _, paired = cases
    start = beam * case_count(cases)
    if column < 0:
        return Cases(own, levels, spans, low, high, start, 1, paired)
    low, high = (column, column + 1) if paired else (low, high)
    return Cases(
        own, levels, spans[column : column + 1], low, high, start + column, len(spans), False
    )


@inner(allocates=False)
def level_index(levels: np.ndarray, level: float) -> int:
    """Where the members have one level of creep."""
    for index in range(len(levels)):
        if levels[index] == level:
            return index
    raise ValueError("the members lack a level of creep that the beam has")


@inner(allocates=False)
def _rows_of(tables: Tables) -> tuple[int, int, int]:
    """How many rows a tile has in `factors`, in `weights`, and for each redundant in `matrix`."""
    loads, band = tables.loads, 0
    for redundant in range(len(tables.reach)):
        band = max(band, redundant - tables.reach[redundant])
    return 3 * len(loads.levels), len(loads.states) + len(loads.sets) * len(tables.reach), band + 1


@inner(allocates=False)
def curve_count(tables: Tables) -> int:
    """How many curves a tile has: enough for the peaks, the envelopes or the reactions."""
    pieces = len(tables.stations) - 1
    return (3 if tables.traits.patterned else 1) * pieces + len(tables.loads.sets) + 2


@inner(allocates=False)
def tile_size(tables: Tables) -> int:
    """How many floats a beam's tile takes."""
    factors, weights, band = _rows_of(tables)
    rows = 1 + ROWS + factors + weights + len(tables.reach) * band
    rows += curve_count(tables) * (TERMS + 1)
    return VECTOR + rows * LANES + TERMS * (len(tables.loads.sets) + 2)


@inner(inline=True)
def _after(spare: np.ndarray, start: int, count: int) -> tuple[np.ndarray, int]:
    return spare[start : start + count], start + count


@inner(inline=True)
def tile_in(spare: np.ndarray, tables: Tables) -> Tile:
    """A beam's tile, in an array of at least `tile_size`."""
    (levels, states, band), redundants = _rows_of(tables), len(tables.reach)
    # Starting on a cache line, no vector straddles two.
    members, end = _after(spare, -int(np.int64(spare.ctypes.data)) // 8 % VECTOR, LANES)
    rows, end = _after(spare, end, ROWS * LANES)
    factors, end = _after(spare, end, levels * LANES)
    weights, end = _after(spare, end, states * LANES)
    matrix, end = _after(spare, end, redundants * band * LANES)
    curves, end = _after(spare, end, curve_count(tables) * (BOUND + LANES))
    return Tile(
        members.view(np.uint64),
        rows,
        factors.reshape(levels // 3, 3 * LANES),
        weights.reshape(states, LANES),
        matrix.reshape(redundants, band, LANES),
        curves.reshape(curve_count(tables), BOUND + LANES),
        spare[end : end + TERMS],
        spare[end + TERMS :],
    )


@inner(inline=True)
def quintic_in(curve: np.ndarray, lane: int) -> Quintic:
    """One lane of a curve."""
    return (
        curve[lane],
        curve[LANES + lane],
        curve[2 * LANES + lane],
        curve[3 * LANES + lane],
        curve[4 * LANES + lane],
        curve[5 * LANES + lane],
    )


@inner(inline=True)
def quintics_in(curve: np.ndarray, lane: int) -> Quintic:
    """A vector of a curve's lanes."""
    return (
        load(curve, lane),
        load(curve, LANES + lane),
        load(curve, 2 * LANES + lane),
        load(curve, 3 * LANES + lane),
        load(curve, 4 * LANES + lane),
        load(curve, 5 * LANES + lane),
    )


@inner(inline=True)
def add_product(row: np.ndarray, lane: int, one: Vector, other: Vector) -> None:
    """Add a product to a vector of a row's lanes."""
    store(row, lane, fma(one, other, load(row, lane)))


@inner(inline=True)
def add_quintics(curve: np.ndarray, lane: int, weight: Vector, c: Quintic) -> None:
    """Add weighted quintics to a vector of a curve's lanes."""
    for power in range(TERMS):
        add_product(curve, power * LANES + lane, weight, c[power])


@inner(allocates=False)
def clear(curve: np.ndarray, count: int) -> None:
    """Set the coefficients of a curve to zero."""
    for lane in range(0, count, VECTOR):
        for power in range(TERMS):
            store(curve, power * LANES + lane, 0.0)
