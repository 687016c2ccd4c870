"""The worst place of a train of axles, for the effects on one piece or at one support.

The train's way is cut into moves wherever an axle passes a station. During a move u runs from 0 to
1, and the axles' sum on each influence line is a polynomial in u. The axles that are on the piece
cut it into stretches, and v runs from 0 to 1 along each, as its ends move. On a stretch the effect
is thus one polynomial in u and v, whose peak `patches` finds. No place is skipped.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import patches as pt
from sweep_kernels.force_method.influence import LINES
from sweep_kernels.force_method.patches import at
from sweep_kernels.force_method.quintics import TERMS, quintic_of, shifted, stretched
from sweep_kernels.jit import inner, kernel

HIGHEST, LOWEST = range(2)
Ends = tuple[float, float]  # a value at the start and at the end of a move
_ROW = pt.U_TERMS + 1  # of `Room.powers`, whose first row and column stay zero


class Train(NamedTuple):
    """The axles from left to right, for each way of facing that differs."""

    loads: np.ndarray  # [facing, axle], times all that turns a line into the quantity in SI
    offsets: np.ndarray  # [facing, axle]: from the first, in spans


class Effect(NamedTuple):
    """The sum of the first `used` lines, each times its shape in t, and one of `standing`.

    Those are the other loads, under each pattern that may be the worst. `sign` is that of the peak
    that is sought, or 0 for either. `piece` is -1 for an effect at a single place.
    """

    lines: np.ndarray  # as `Lines.terms`
    used: int
    shapes: np.ndarray  # [line, power]
    standing: np.ndarray  # [pattern, power]
    piece: int
    sign: float


class Room(NamedTuple):
    """Scratch space."""

    pieces: np.ndarray  # [axle]: the one that it is on; -1 or their number, off the beam
    ranges: np.ndarray  # [piece, HIGHEST or LOWEST]: of a unit force's effect, and last `standing`
    sums: np.ndarray  # [line, power of u]
    powers: np.ndarray  # a polynomial in u and v
    patch: np.ndarray


@inner
def room_for(pieces: int, axles: int) -> Room:
    """Scratch space for a beam and a train."""
    return Room(
        np.empty(axles, np.int64),
        np.empty((pieces + 1, 2)),
        np.zeros((LINES, TERMS)),
        np.zeros((pt.V_TERMS + 1) * _ROW),
        np.zeros(pt.SIZE),
    )


@inner(allocates=False)
def _terms_in(polynomials: np.ndarray, count: int) -> int:
    """How many terms the longest of the first `count` has; 1 at least."""
    for power in range(TERMS - 1, 0, -1):
        for row in range(count):
            if polynomials[row, power] != 0:
                return power + 1
    return 1


@inner(allocates=False)
def _to_patch(patch: np.ndarray, us: int, vs: int) -> tuple[float, float]:
    """Turn its powers into Bernstein coefficients, and return the highest and the lowest."""
    patch[pt.US], patch[pt.VS] = us, vs
    for v in range(vs):
        pt.to_bernstein(patch, pt.NET + v * us, 1, us)
    for u in range(us):
        pt.to_bernstein(patch, pt.NET + u, us, vs)
    highest = lowest = patch[pt.NET]
    for index in range(pt.NET, pt.NET + us * vs):
        highest, lowest = max(highest, patch[at(index)]), min(lowest, patch[at(index)])
    return highest, lowest


@inner(allocates=False)
def _fill_ranges(effect: Effect, ranges: np.ndarray, patch: np.ndarray) -> float:
    """Bound a unit force's effect from each piece, and `standing`. Return the former's size."""
    (lines, count, shapes, standing, _, _), last, size = effect, len(ranges) - 1, 0.0
    vs = _terms_in(shapes, count)
    for piece in range(last):
        us = _terms_in(lines[piece], count)
        for v in range(vs):
            for u in range(us):
                total = 0.0
                for line in range(count):
                    total += lines[piece, line, u] * shapes[line, v]
                patch[at(pt.NET + v * us + u)] = total
        ranges[piece, HIGHEST], ranges[piece, LOWEST] = _to_patch(patch, us, vs)
        size = max(size, max(ranges[piece, HIGHEST], -ranges[piece, LOWEST]))
    ranges[last, HIGHEST], ranges[last, LOWEST] = -np.inf, np.inf
    for pattern in range(len(standing)):
        for v in range(TERMS):
            patch[pt.NET + v] = standing[pattern, v]
        highest, lowest = _to_patch(patch, 1, TERMS)
        ranges[last, HIGHEST] = max(ranges[last, HIGHEST], highest)
        ranges[last, LOWEST] = min(ranges[last, LOWEST], lowest)
    return size


@inner(inline=True)
def _may_beat(
    own: int, sign: float, loads: np.ndarray, pieces: np.ndarray, ranges: np.ndarray, best: float
) -> bool:
    """Whether the ranges allow that in this move. They do not hold on the effect's `own` piece."""
    last = len(ranges) - 1
    highest, lowest = ranges[last, HIGHEST], ranges[last, LOWEST]
    for axle in range(len(loads)):
        piece = pieces[axle]
        if 0 <= piece < last:
            if piece == own:
                return True
            one, other = loads[axle] * ranges[piece, HIGHEST], loads[axle] * ranges[piece, LOWEST]
            highest, lowest = highest + max(one, other), lowest + min(one, other)
    return bool((sign >= 0 and highest > best) or (sign <= 0 and -lowest > best))


@inner(inline=True)
def _on_piece(stations: np.ndarray, piece: int, move: Ends, offset: float) -> Ends:
    """An axle's t on its piece."""
    start, length = stations[piece], stations[piece + 1] - stations[piece]
    first, last = (move[0] + offset - start) / length, (move[1] + offset - start) / length
    return min(max(first, 0.0), 1.0), min(max(last, 0.0), 1.0)


@inner(allocates=False)
def _add_axle(lines: np.ndarray, count: int, load: float, way: Ends, sums: np.ndarray) -> None:
    for line in range(count):
        terms = stretched(shifted(quintic_of(lines[line]), way[0]), way[1] - way[0])
        for power in range(TERMS):
            sums[line, power] += load * terms[power]


@inner(allocates=False)
def _fill_powers(
    effect: Effect, pattern: int, left: Ends, right: Ends, room: Room
) -> tuple[int, int]:
    """Put the effect on a stretch in the patch, by Horner's rule in t. Return its numbers of terms.

    t = a + b u + (c + d u) v runs from `left` to `right`.
    """
    (_, count, shapes, standing, _, _), (_, _, sums, powers, patch) = effect, room
    a, b = left[0], left[1] - left[0]
    c, d = right[0] - a, right[1] - right[0] - b
    shaped, of_sums = _terms_in(shapes, count), _terms_in(sums, count)
    vs, moves = max(shaped, _terms_in(standing[pattern:], 1)), b != 0 or d != 0
    us = max(of_sums + shaped - 1, vs) if moves else of_sums
    powers[: (vs + 1) * _ROW] = 0.0
    for power in range(vs - 1, -1, -1):
        for v in range(vs - power if power < vs - 1 else 0, 0, -1):
            for place in range(v * _ROW + us, v * _ROW, -1):
                same = a * powers[at(place)] + b * powers[at(place - 1)]
                lower = c * powers[at(place - _ROW)] + d * powers[at(place - _ROW - 1)]
                powers[at(place)] = same + lower
        powers[_ROW + 1] += standing[pattern, power]
        for line in range(count if power < shaped else 0):
            for u in range(of_sums):
                powers[at(_ROW + 1 + u)] += sums[at(line), at(u)] * shapes[at(line), at(power)]
    for v in range(vs):
        for u in range(us):
            patch[at(pt.NET + v * us + u)] = powers[at((v + 1) * _ROW + 1 + u)]
    return us, vs


@inner(allocates=False)
def _offer_stretch(
    stations: np.ndarray, effect: Effect, left: Ends, right: Ends, room: Room, search: pt.Search
) -> None:
    patch, piece = room.patch, max(effect.piece, 0)
    start, length = stations[piece], stations[piece + 1] - stations[piece]
    for end in range(2):
        patch[pt.PLACE + end] = start + left[end] * length
        patch[pt.PLACE + 2 + end] = start + right[end] * length
    for pattern in range(len(effect.standing)):
        us, vs = _fill_powers(effect, pattern, left, right, room)
        highest, lowest = _to_patch(patch, us, vs)
        if effect.sign >= 0 and highest > pt.to_beat(search.best):
            pt.offer(patch, 1.0, search)
        if effect.sign <= 0 and -lowest > pt.to_beat(search.best):
            pt.offer(patch, -1.0, search)


@inner(allocates=False)
def _offer_move(
    stations: np.ndarray,
    effect: Effect,
    axles: tuple[np.ndarray, np.ndarray],
    move: Ends,
    room: Room,
    search: pt.Search,
) -> None:
    (loads, offsets), pieces, last = axles, room.pieces, len(stations) - 1
    room.patch[pt.TRAIN], room.patch[pt.TRAIN + 1] = move
    room.patch[pt.INSIDE] = (move[0] + move[1]) / 2
    room.sums[:] = 0.0
    for axle in range(len(loads)):
        if 0 <= pieces[axle] < last:
            way = _on_piece(stations, pieces[axle], move, offsets[axle])
            _add_axle(effect.lines[pieces[axle]], effect.used, loads[axle], way, room.sums)
    left = (0.0, 0.0)
    for axle in range(len(loads) if effect.piece >= 0 else 0):
        if pieces[axle] == effect.piece:
            way = _on_piece(stations, effect.piece, move, offsets[axle])
            _offer_stretch(stations, effect, left, way, room, search)
            _add_axle(effect.lines[last], effect.used, loads[axle], way, room.sums)
            left = way
    _offer_stretch(stations, effect, left, (1.0, 1.0), room, search)


@inner(inline=True)
def _next_crossing(
    stations: np.ndarray, offsets: np.ndarray, pieces: np.ndarray
) -> tuple[int, float]:
    """The axle that passes a station next, or -1, and the train's place then.

    The ends count as a little further out, so that a train as long as the beam fits on it.
    """
    last, first, place = len(stations) - 1, -1, np.inf
    for axle in range(len(offsets)):
        station = pieces[axle] + 1
        if station <= last:
            beyond = it.SAME_PLACE * stations[last] * (int(station == last) - int(station == 0))
            if stations[station] + beyond - offsets[axle] < place:
                first, place = axle, stations[station] + beyond - offsets[axle]
    return first, place


@inner(allocates=False)
def run_train(
    stations: np.ndarray, effect: Effect, train: Train, room: Room, search: pt.Search
) -> None:
    """Offer every move that may beat the best. In the first, the train is not yet on the beam."""
    pieces, ranges, best, weight = room.pieces, room.ranges, search.best, 0.0
    for load in train.loads[0]:
        weight += abs(load)
    moving = weight * _fill_ranges(effect, ranges, room.patch)
    best[pt.SCALE] = max(best[pt.SCALE], moving + max(ranges[-1, HIGHEST], -ranges[-1, LOWEST]))
    for facing in range(len(train.loads)):
        loads, offsets = train.loads[facing], train.offsets[facing]
        pieces[:], room.patch[pt.FACING] = -1, facing
        axle, end = _next_crossing(stations, offsets, pieces)
        start = end - 1.0
        while axle >= 0:
            if _may_beat(effect.piece, effect.sign, loads, pieces, ranges, pt.to_beat(best)):
                _offer_move(stations, effect, (loads, offsets), (start, end), room, search)
            pieces[axle] += 1
            start, (axle, end) = end, _next_crossing(stations, offsets, pieces)


@kernel
def fill_extremes(stations: np.ndarray, lines: np.ndarray, train: Train, out: np.ndarray) -> None:
    """The least and the greatest effect of a train on each of several influence lines.

    `stations` are by [line, station], `lines` by [line, piece, 1, power], and `out` by [line, 2].
    """
    room, search = room_for(stations.shape[1] - 1, train.loads.shape[1]), pt.new_search()
    shapes, standing = np.zeros((1, TERMS)), np.zeros((1, TERMS))
    shapes[0, 0] = 1.0
    for line in range(len(lines)):
        for side in range(2):
            sign = 2.0 * side - 1.0
            search.best[:] = 0.0
            effect = Effect(lines[line], 1, shapes, standing, -1, sign)
            run_train(stations[line], effect, train, room, search)
            pt.settle(search)
            out[line, side] = sign * search.best[pt.GREATEST]
