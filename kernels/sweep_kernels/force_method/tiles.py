"""A range of cases, and the scratch space in which a tile of them is solved side by side."""

from typing import NamedTuple

import numpy as np

from sweep_kernels.force_method.beam_tables import Tables
from sweep_kernels.force_method.quintics import TERMS, Quintic
from sweep_kernels.jit import inner
from sweep_kernels.vectors import VECTOR, Vector, fma, load, store

LANES = 128

# Rows of `Tile.rows`, as offsets into one flat array.
ROWS = 20
(
    SPAN,
    EI,  # this and the next four are the member's
    GA,
    WEIGHT,  # per length
    DEPTH,
    STRESS_FACTOR,  # the stress per moment or per force
    LOAD_SCALE,  # the member's factor on one load case
    TO_SI,  # what turns the quantity sought into SI
    LOAD_BOUND,  # on the released structure's deflection, with no loads cancelling; NaN if unknown
    PEAK,  # the largest magnitude found so far
    POSITION,  # of that, in spans
    LOWER_BOUND,  # on the final PEAK
    TRIAL,  # the t at which a piece may have its peak
    TRIAL_VALUE,  # the magnitude there
    UNPROVEN,  # 1 if the piece may still have a higher one, and else 0
    SECOND_PEAK,  # the highest local peak below PEAK
    CONTENDS,  # 1 if a piece may have PEAK or SECOND_PEAK, and else 0
    REACTION,  # at one joint, under the worst pattern
    SET_REACTION,  # there, under one set of loads
    DATUM,  # what is added to a moment all along the beam, to find its peak of one sign
) = range(0, ROWS * LANES, LANES)
# In a level's row of `Tile.ratios`.
PHI, PSI, CHI = range(0, 3 * LANES, LANES)
# A curve is a quintic in each lane, at power * LANES + lane, and then a bound on its magnitude.
UPPER_BOUND, CURVE = TERMS * LANES, (TERMS + 1) * LANES
# In a piece's row of `Tile.envelopes`: the envelope's magnitude at each end, a bound on it between
# them, and the most by which it exceeds the piece's two curves.
ENVELOPE = 4 * LANES
AT_LEFT, AT_RIGHT, INNER_BOUND, EXCESS = range(0, ENVELOPE, LANES)
# The last of `Tile.set_curves`: the sum of the steady sets; and that of the magnitudes of those
# Bernstein coefficients of the others whose sign is not their mean's.
STEADY, OPPOSED = -2, -1


class CaseRange(NamedTuple):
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
    """Scratch space for LANES cases. All but the last two arrays have the lane fastest."""

    members: np.ndarray
    rows: np.ndarray
    ratios: np.ndarray  # [level of creep]
    weights: np.ndarray  # of the load states, and then of the unit redundants in each set
    ldl: np.ndarray  # [i, i - j]: L_ij of the flexibility matrix, or 1/d_i where j is i
    curves: np.ndarray  # one for each piece; with patterns, its upper and its lower one
    set_curves: np.ndarray  # with patterns: each set on one piece, then STEADY and OPPOSED
    envelopes: np.ndarray  # with patterns: [piece]
    roots: np.ndarray  # of one polynomial
    cuts: np.ndarray  # the roots of all sets on a piece, and both its ends


@inner(inline=True)
def case_count(cases: CaseRange) -> int:
    """How many cases there are."""
    return (cases.high - cases.low) * (1 if cases.paired else len(cases.spans))


@inner(inline=True)
def padded(count: int) -> int:
    """The lanes that so many cases take. The last case is repeated, so that no loop has a rest."""
    return -(-count // VECTOR) * VECTOR


@inner(inline=True)
def part_of(cases: CaseRange, beam: int, column: int) -> CaseRange:
    """The cases of one beam of a block; those at one span, unless `column` is -1."""
    properties, levels, spans, low, high, _, _, paired = cases
    start = beam * case_count(cases)
    if column < 0:
        return CaseRange(properties, levels, spans, low, high, start, 1, paired)
    low, high = (column, column + 1) if paired else (low, high)
    return CaseRange(
        properties, levels, spans[column : column + 1], low, high, start + column, len(spans), False
    )


@inner(allocates=False)
def level_index(levels: np.ndarray, level: float) -> int:
    """Where the members have one level of creep."""
    for index in range(len(levels)):
        if levels[index] == level:
            return index
    raise ValueError("the members lack a level of creep that the beam has")


@inner(inline=True)
def first_redundant(redundants: int, load_states: int, load_set: int) -> int:
    """The row of `Tile.weights` at which a set's redundants start."""
    return load_states + load_set * redundants


@inner(allocates=False)
def _lengths(tables: Tables) -> tuple[int, int, int, int, int]:
    """How many `weights`, diagonals of `ldl`, `curves`, `set_curves` and `envelopes` a tile has."""
    (loads, sets, _), pieces, band = tables.loads, tables.searched, 1
    for row in range(len(tables.skyline)):
        band = max(band, row + 1 - tables.skyline[row])
    weights = first_redundant(len(tables.skyline), len(loads), len(sets))
    if tables.traits.patterned or tables.traits.moving:
        return weights, band, 2 * pieces, len(sets) + 2, pieces
    return weights, band, pieces, 0, 0


@inner(allocates=False)
def tile_size(tables: Tables) -> int:
    """How many floats a beam's tile takes."""
    weights, band, curves, set_curves, envelopes = _lengths(tables)
    rows = 1 + ROWS + 3 * len(tables.loads.levels) + weights + len(tables.skyline) * band
    lanes = rows * LANES + (curves + set_curves) * CURVE + envelopes * ENVELOPE
    return VECTOR + lanes + TERMS * (len(tables.loads.sets) + 2)


@inner(inline=True)
def _after(spare: np.ndarray, start: int, count: int) -> tuple[np.ndarray, int]:
    return spare[start : start + count], start + count


@inner(inline=True)
def tile_in(spare: np.ndarray, tables: Tables) -> Tile:
    """A beam's tile, in an array of at least `tile_size`."""
    states, band, curve_count, set_count, pieces = _lengths(tables)
    levels, redundants = len(tables.loads.levels), len(tables.skyline)
    # Starting on a cache line, no vector straddles two.
    members, end = _after(spare, -int(np.int64(spare.ctypes.data)) // 8 % VECTOR, LANES)
    rows, end = _after(spare, end, ROWS * LANES)
    ratios, end = _after(spare, end, levels * 3 * LANES)
    weights, end = _after(spare, end, states * LANES)
    ldl, end = _after(spare, end, redundants * band * LANES)
    all_curves, end = _after(spare, end, (curve_count + set_count) * CURVE)
    envelopes, end = _after(spare, end, pieces * ENVELOPE)
    curves = all_curves.reshape(curve_count + set_count, CURVE)
    return Tile(
        members.view(np.int64),
        rows,
        ratios.reshape(levels, 3 * LANES),
        weights.reshape(states, LANES),
        ldl.reshape(redundants, band, LANES),
        curves[:curve_count],
        curves[curve_count:],
        envelopes.reshape(pieces, ENVELOPE),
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
def clear_curve(curve: np.ndarray, count: int) -> None:
    """Set the coefficients of a curve to zero."""
    for lane in range(0, count, VECTOR):
        for power in range(TERMS):
            store(curve, power * LANES + lane, 0.0)


@inner(allocates=False)
def add_datum(curve: np.ndarray, rows: np.ndarray, count: int) -> None:
    """Shift a curve by DATUM."""
    for lane in range(0, count, VECTOR):
        store(curve, lane, load(curve, lane) + load(rows, DATUM + lane))


@inner(inline=True)
def clear_row(rows: np.ndarray, row: int, count: int) -> None:
    """Set the row at this offset to zero."""
    for lane in range(0, count, VECTOR):
        store(rows, row + lane, 0.0)
