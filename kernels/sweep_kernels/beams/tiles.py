"""Cases, and the scratch space in which a tile of them is solved side by side."""

from typing import NamedTuple

import numpy as np

from sweep_kernels.beams.beam_tables import Tables
from sweep_kernels.beams.quintics import TERMS, Quintic
from sweep_kernels.fused import fma
from sweep_kernels.jit import borrowing, inlined, inner, wide

LANES = 128
VECTOR = 8  # values in a cache line, and in the widest registers

# Rows of `Tile.rows`, as offsets. They share one flat array, so that the compiler knows the
# distance between them and needs no test for overlap before it uses vector instructions.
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


@inlined
def case_count(cases: Cases) -> int:
    """How many cases there are."""
    return (cases.high - cases.low) * (1 if cases.paired else len(cases.spans))


@inlined
def padded(count: int) -> int:
    """The lanes that so many cases take. The last case is repeated, so that no loop has a rest."""
    return -(-count // VECTOR) * VECTOR


@inner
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


@borrowing
def level_index(levels: np.ndarray, level: float) -> int:
    """Where the members have one level of creep."""
    for index in range(len(levels)):
        if levels[index] == level:
            return index
    raise ValueError("the members lack a level of creep that the beam has")


@inner
def new_tile(tables: Tables, curves: int) -> Tile:
    """Scratch space for a beam, with so many curves."""
    loads, band = tables.loads, 0
    for redundant in range(len(tables.reach)):
        band = max(band, redundant - tables.reach[redundant])
    levels, redundants = len(loads.levels), len(tables.reach)
    weights = len(loads.states) + len(loads.sets) * redundants
    rows = ROWS + 3 * levels + weights + redundants * (band + 1) + curves * (TERMS + 1)
    spare = np.empty(rows * LANES + VECTOR)
    # Starting on a cache line, no vector register straddles two.
    first = -np.int64(spare.ctypes.data) // 8 % VECTOR
    second = first + ROWS * LANES
    third = second + 3 * levels * LANES
    fourth = third + weights * LANES
    fifth = fourth + redundants * (band + 1) * LANES
    return Tile(
        np.empty(LANES, np.uint64),
        spare[first:second],
        spare[second:third].reshape(levels, 3 * LANES),
        spare[third:fourth].reshape(weights, LANES),
        spare[fourth:fifth].reshape(redundants, band + 1, LANES),
        spare[fifth : first + rows * LANES].reshape(curves, BOUND + LANES),
        np.empty(TERMS),
    )


@inlined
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


@inlined
def add_quintic(curve: np.ndarray, lane: int, weight: float, c: Quintic) -> None:
    """Add a weighted quintic to one lane of a curve."""
    curve[lane] = fma(weight, c[0], curve[lane])
    curve[LANES + lane] = fma(weight, c[1], curve[LANES + lane])
    curve[2 * LANES + lane] = fma(weight, c[2], curve[2 * LANES + lane])
    curve[3 * LANES + lane] = fma(weight, c[3], curve[3 * LANES + lane])
    curve[4 * LANES + lane] = fma(weight, c[4], curve[4 * LANES + lane])
    curve[5 * LANES + lane] = fma(weight, c[5], curve[5 * LANES + lane])


@wide
def clear(curve: np.ndarray, count: int) -> None:
    """Set the coefficients of a curve to zero."""
    for power in range(TERMS):
        for lane in range(count):
            curve[np.uint64(power * LANES + lane)] = 0.0
