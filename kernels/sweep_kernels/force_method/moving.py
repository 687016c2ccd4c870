"""The loop over the cases of a beam that has a moving load. Each case has a tile to itself.

The loads that stand still are solved as on any beam. On each piece they give a few curves, one for
each pattern that is the worst somewhere on it, and `trains` adds the moving load to each.
"""

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import influence as il
from sweep_kernels.force_method import patches as pt
from sweep_kernels.force_method import tiles as tl
from sweep_kernels.force_method import trains as tr
from sweep_kernels.force_method.beam_tables import Tables
from sweep_kernels.force_method.compatibility import factorise, solve_tile
from sweep_kernels.force_method.envelopes import cut_at_roots, fill_sets, under_worst_pattern
from sweep_kernels.force_method.multipliers import set_conversion, set_ratios
from sweep_kernels.force_method.quintics import TERMS
from sweep_kernels.force_method.scans import magnitude_and_sign
from sweep_kernels.force_method.superposition import raise_to_reaction
from sweep_kernels.jit import inner, kernel
from sweep_kernels.vectors import VECTOR

NARROWEST = 1e-10  # a pattern that is the worst on less of a piece is passed over

# The influences; the train, in newtons and metres; its level of creep; and which of the member's
# load scales it takes, from 1, or 0.
Moving = tuple[il.Influences, tr.Train, float, int]
Work = tuple[tl.Tile, il.Lines, tr.Room, pt.Search, np.ndarray, np.ndarray]  # shapes and patterns


@inner(allocates=False)
def _prepare(
    tables: Tables, moving: Moving, cases: tl.CaseRange, quantity: int, rigid: bool, tile: tl.Tile
) -> tuple[il.Ratios, float]:
    """Factorise f at the train's level of creep. Return its ratios, and the weight of a force."""
    _, _, level, scale = moving
    properties = cases.properties[tl.level_index(cases.levels, level)]
    ratios = tile.ratios[tl.level_index(tables.loads.levels, level)]
    set_ratios(properties, rigid, tables.traits.springs, tile.members, tile.rows, ratios, VECTOR)
    set_conversion(quantity, properties, tile.members, tile.rows, VECTOR)
    factorise(tables.states.flexibility, tables.skyline, ratios, tile.ldl, VECTOR)
    factor = properties[it.LOAD_SCALES + scale - 1, tile.members[0]] if scale else 1.0
    return (ratios[tl.PHI], ratios[tl.PSI], ratios[tl.CHI]), tile.rows[tl.TO_SI] * factor


@inner(allocates=False)
def _fill_patterns(
    tables: Tables, quantity: int, sign: float, piece: int, tile: tl.Tile, standing: np.ndarray
) -> int:
    """The curves of the standing loads on a piece. Return how many they are."""
    sets, curves, count = tables.loads.sets, tile.set_curves, 0
    fill_sets(tables, quantity, piece, tile, VECTOR)
    for cut in range(cut_at_roots(sets, curves, 0, 0.0, tile.roots, tile.cuts) - 1):
        low, high = tile.cuts[cut], tile.cuts[cut + 1]
        for side in range(-1, 2 if high - low > NARROWEST else -1, 2):
            if side * sign >= 0 and (tables.traits.patterned or not count):
                curve = under_worst_pattern(sets, curves, 0, (low + high) / 2, side)
                for power in range(TERMS):
                    standing[count, power] = curve[power]
                count += 1
    return count


@inner(allocates=False)
def _search_pieces(
    tables: Tables,
    influences: il.Influences,
    train: tr.Train,
    quantity: int,
    sign: float,
    phi: float,
    work: Work,
) -> None:
    (tile, lines, room, search, shapes, standing), x = work, tables.stations
    count = il.LINES if quantity == it.DEFLECTION or quantity == it.DEFLECTION_OVER_BAY else 2
    for piece in range(len(x) - 1):
        length = x[piece + 1] - x[piece]
        il.fill_piece_lines(influences, tables.skyline, tile.ldl, piece, length, phi, count, lines)
        il.fill_shapes(influences, lines.sags, quantity, piece, length, shapes)
        for line in range(count if quantity == it.DEFLECTION_OVER_BAY else 0):
            for power in range(TERMS):
                shapes[line, power] /= tables.bay_lengths[piece]
        patterns = _fill_patterns(tables, quantity, sign, piece, tile, standing)
        effect = tr.Effect(lines.terms, count, shapes, standing[:patterns], piece, sign)
        tr.run_train(x, effect, train, room, search)


@inner(allocates=False)
def _search_supports(
    tables: Tables, influences: il.Influences, train: tr.Train, quantity: int, work: Work
) -> None:
    (tile, lines, room, search, shapes, standing), bearings = work, tables.bearings
    sign = -1.0 if quantity == it.UPLIFT else 1.0
    shapes[:] = 0.0
    standing[0] = 0.0
    shapes[0, 0] = 1.0
    for index in range(len(bearings)):
        is_end = index == 0 or index == len(bearings) - 1
        if quantity == it.UPLIFT or is_end == (quantity == it.END_REACTION):
            raise_to_reaction(tables, bearings[index], sign, tile, VECTOR)
            standing[0, 0] = sign * tile.rows[tl.REACTION]
            il.fill_reaction_line(influences, tables.skyline, tile.ldl, bearings[index], lines)
            effect = tr.Effect(lines.terms, 1, shapes, standing[:1], -1, sign)
            tr.run_train(tables.stations, effect, train, room, search)


@inner
def _work_for(tables: Tables, influences: il.Influences, axles: int, spare: np.ndarray) -> Work:
    tile, room = tl.tile_in(spare, tables), tr.room_for(len(tables.stations) - 1, axles)
    shapes, standing = np.zeros((il.LINES, TERMS)), np.zeros((2 * len(tile.cuts), TERMS))
    tl.clear_row(tile.rows, tl.DATUM, VECTOR)
    tl.clear_row(tile.rows, tl.PEAK, VECTOR)
    return tile, il.lines_for(influences), room, pt.new_search(), shapes, standing


@inner(allocates=False)
def _scale(given: tr.Train, weight: float, span: float, train: tr.Train) -> None:
    for facing in range(len(given.loads)):
        for axle in range(given.loads.shape[1]):
            train.loads[facing, axle] = given.loads[facing, axle] * weight
            train.offsets[facing, axle] = given.offsets[facing, axle] / span


@kernel
def scan_moving(
    tables: Tables,
    moving: Moving,
    cases: tl.CaseRange,
    quantity: int,
    rigid: bool,
    out: tuple[np.ndarray, np.ndarray],
    spare: np.ndarray,
) -> np.ndarray:
    """The peak of a quantity over all places of the train and all patterns, and its position.

    Return `Search.best` of the last case, which tells where the train stands.
    """
    (influences, given, _, _), (peak, position) = moving, out
    work = _work_for(tables, influences, given.loads.shape[1], spare)
    (tile, lines, _, search, _, _), (quantity, sign) = work, magnitude_and_sign(quantity)
    train, best = tr.Train(given.loads.copy(), given.offsets.copy()), search.best
    for case in range(tl.case_count(cases)):
        solve_tile(tables, cases, quantity, rigid, case, 1, tile)
        ratios, weight = _prepare(tables, moving, cases, quantity, rigid, tile)
        unknown = 0.0 * (weight + ratios[0] + ratios[1] + tile.rows[tl.LOAD_BOUND])
        best[:] = 0.0
        if unknown == 0:
            _scale(given, weight, tile.rows[tl.SPAN], train)
            il.weigh_parts(influences, ratios, lines)
            if quantity >= it.END_REACTION:
                _search_supports(tables, influences, train, quantity, work)
            else:
                _search_pieces(tables, influences, train, quantity, sign, ratios[0], work)
            pt.settle(search)
        place, found = cases.start + case * cases.stride, best[pt.GREATEST]
        peak[place] = (found if found > pt.FLOOR * best[pt.SCALE] else 0.0) + abs(unknown)
        if len(position):
            position[place] = best[pt.PLACE] * tile.rows[tl.SPAN] + unknown
    return best


@kernel
def influence_lines(
    tables: Tables, moving: Moving, cases: tl.CaseRange, spare: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Of the first case: `Lines.terms` for each piece, each joint's line, and `Lines.sags`."""
    influences, x, tile = moving[0], tables.stations, tl.tile_in(spare, tables)
    lines, pieces, skyline = il.lines_for(influences), len(x) - 1, tables.skyline
    solve_tile(tables, cases, it.SHEAR_FORCE, False, 0, 1, tile)
    ratios, _ = _prepare(tables, moving, cases, it.SHEAR_FORCE, False, tile)
    il.weigh_parts(influences, ratios, lines)
    _, sags, deflections, effects, multipliers = lines
    of_pieces = np.zeros((pieces, pieces + 1, il.LINES, TERMS))
    of_joints = np.zeros((len(influences.reactions), pieces + 1, il.LINES, TERMS))
    for piece in range(pieces):
        own = il.Lines(of_pieces[piece], sags, deflections, effects, multipliers)
        length, phi = x[piece + 1] - x[piece], ratios[0]
        il.fill_piece_lines(influences, skyline, tile.ldl, piece, length, phi, il.LINES, own)
    for joint in range(len(of_joints)):
        own = il.Lines(of_joints[joint], sags, deflections, effects, multipliers)
        il.fill_reaction_line(influences, skyline, tile.ldl, joint, own)
    return of_pieces, of_joints, sags
