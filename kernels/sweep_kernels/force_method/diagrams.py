"""Signed values at given places along a beam, and its reactions, for many cases.

A value is the weighted sum of the states' own values there. With patterns, the greatest takes each
set of loads that adds to it, and the least each that takes from it.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.force_method import layout as lay
from sweep_kernels.force_method import load_states as ls
from sweep_kernels.force_method import states as st
from sweep_kernels.force_method import tiles as tl
from sweep_kernels.force_method.beam_tables import Tables, build_tables
from sweep_kernels.force_method.compatibility import solve_tile
from sweep_kernels.force_method.layouts import run_of
from sweep_kernels.force_method.quintics import derivative, quintic_of, value_at
from sweep_kernels.force_method.virtual_work import build_frame
from sweep_kernels.jit import inner, kernel

DIAGRAMS = 4
DEFLECTION, ROTATION, SHEAR_FORCE, BENDING_MOMENT = range(DIAGRAMS)
# A state's effects at one place: the parts of its deflection and of its rotation, then V and M.
SAG, TURN, FORCE, MOMENT, EFFECTS = 0, st.PARTS, 2 * st.PARTS, 2 * st.PARTS + 1, 2 * st.PARTS + 2


class Samples(NamedTuple):
    """Where to look, and the results. The first bound is the least, and the last the greatest."""

    places: np.ndarray  # [place]: so many spans, and so many metres
    side: float  # of a jump: 1 for the right and -1 for the left
    values: np.ndarray  # [diagram, bound, case, place]; left as it is off the beam
    reactions: np.ndarray  # [bound, case, support]
    supports: np.ndarray  # [case, support], in metres


class _Room(NamedTuple):
    """Scratch space: the states that act at a place with their effects, and the sums of a case."""

    states: np.ndarray
    effects: np.ndarray
    of_sets: np.ndarray  # [set, diagram]
    bounds: np.ndarray  # [least or greatest, diagram]


@inner(allocates=False)
def _effects_at(tables: Tables, layout: lay.Layout, at: float, side: float, room: _Room) -> int:
    """List the states that act `at` spans from the left. Return how many, or -1 off the beam.

    The section's rotation is the slope less the shear strain, V / GA(x).
    """
    x, states, count, piece = tables.stations, tables.states, 0, 0
    nudge = it.SAME_PLACE * x[len(x) - 1]
    if not -nudge <= at <= x[len(x) - 1] + nudge:
        return -1
    while piece < len(x) - 2 and x[piece + 1] < at + side * nudge:
        piece += 1
    length, entry = x[piece + 1] - x[piece], states.first_entry[piece]
    t, strain = (
        (at - x[piece]) / length,
        st.SHEAR_STRESS if tables.traits.tapered else st.SHEAR_FORCE,
    )
    while entry >= 0:
        own, effects = states.polynomials[entry], room.effects[count]
        for part in range(st.PARTS):
            effects[SAG + part] = value_at(quintic_of(own[part]), t)
            effects[TURN + part] = value_at(derivative(quintic_of(own[part])), t) / length
        slide = value_at(quintic_of(own[strain]), t) / layout.features[piece, lay.GA_FACTOR]
        effects[TURN + st.SHEAR] -= slide
        effects[FORCE] = value_at(quintic_of(own[st.SHEAR_FORCE]), t)
        effects[MOMENT] = value_at(quintic_of(own[st.MOMENT]), t)
        room.states[count] = states.entries[entry, st.STATE]
        count, entry = count + 1, states.entries[entry, st.NEXT]
    return count


@inner(allocates=False)
def _effects_on(tables: Tables, joint: int, room: _Room) -> int:
    """List every state with a joint's upward force in the place of V. Return how many they are."""
    reactions = tables.states.reactions
    for state in range(len(reactions)):
        for effect in range(EFFECTS):
            room.effects[state, effect] = 0.0
        room.states[state], room.effects[state, FORCE] = state, reactions[state, joint, 0]
    return len(reactions)


@inner(inline=True)
def _weighted(effects: np.ndarray, first: int, ratios: np.ndarray, lane: int) -> float:
    """Bending + phi shear + psi springs + chi rotational springs."""
    beam = effects[first + st.BENDING] + ratios[tl.PHI + lane] * effects[first + st.SHEAR]
    springs = ratios[tl.PSI + lane] * effects[first + st.SPRINGS]
    return beam + springs + ratios[tl.CHI + lane] * effects[first + st.ROTATIONAL_SPRINGS]


@inner(allocates=False)
def _sum_sets(
    tables: Tables, cases: tl.CaseRange, tile: tl.Tile, lane: int, count: int, room: _Room
) -> None:
    """Each set's values in SI, from `count` listed states. Sets that act together are joined."""
    (loads, sets, levels), redundants = tables.loads, len(tables.skyline)
    span = tile.rows[tl.SPAN + lane]
    for load_set in range(len(sets)):
        for diagram in range(DIAGRAMS):
            room.of_sets[load_set, diagram] = 0.0
    for load_set in range(len(sets)):
        level, sums = sets[load_set, ls.LEVEL], room.of_sets[sets[load_set, ls.FIRST_SET]]
        properties = cases.properties[tl.level_index(cases.levels, levels[level])]
        ratios, turn = tile.ratios[level], span * span / properties[it.EI, tile.members[lane]]
        for index in range(count):
            state, effects = room.states[index], room.effects[index]
            row = state - redundants
            if row < 0:
                row = tl.first_redundant(redundants, len(loads), load_set) + state
            elif loads[row, ls.SET] != load_set:
                continue
            weight = tile.weights[row, lane]
            sums[DEFLECTION] += weight * turn * span * _weighted(effects, SAG, ratios, lane)
            sums[ROTATION] += weight * turn * _weighted(effects, TURN, ratios, lane)
            sums[SHEAR_FORCE] += weight * effects[FORCE]
            sums[BENDING_MOMENT] += weight * span * effects[MOMENT]


@inner(allocates=False)
def _bound(sets: np.ndarray, room: _Room) -> None:
    """The least and the greatest over all patterns. A NaN stays one."""
    for diagram in range(DIAGRAMS):
        least = greatest = 0.0
        for load_set in range(len(sets)):
            value, is_steady = room.of_sets[load_set, diagram], sets[load_set, ls.CASE] < 0
            least += value if is_steady or not value > 0 else 0.0
            greatest += value if is_steady or not value < 0 else 0.0
        room.bounds[0, diagram], room.bounds[1, diagram] = least, greatest


@inner(allocates=False)
def _fill_places(
    tables: Tables,
    layout: lay.Layout,
    cases: tl.CaseRange,
    tile: tl.Tile,
    lanes: tuple[int, int],
    room: _Room,
    out: Samples,
) -> None:
    """`lanes` has the first case of the tile, and how many it holds."""
    for place in range(len(out.places)):
        last, count = np.nan, -1
        for lane in range(lanes[1]):
            at = out.places[place, 0] + out.places[place, 1] / tile.rows[tl.SPAN + lane]
            if at != last:
                last, count = at, _effects_at(tables, layout, at, out.side, room)
            if count >= 0:
                _sum_sets(tables, cases, tile, lane, count, room)
                _bound(tables.loads.sets, room)
                case = cases.start + (lanes[0] + lane) * cases.stride
                for diagram in range(DIAGRAMS):
                    for bound in range(len(out.reactions)):
                        out.values[diagram, bound, case, place] = room.bounds[bound, diagram]


@inner(allocates=False)
def _fill_supports(
    tables: Tables,
    layout: lay.Layout,
    cases: tl.CaseRange,
    tile: tl.Tile,
    lanes: tuple[int, int],
    room: _Room,
    out: Samples,
) -> None:
    for support in range(len(tables.bearings)):
        joint = tables.bearings[support]
        count, at = _effects_on(tables, joint, room), tables.stations[layout.joints[joint]]
        for lane in range(lanes[1]):
            _sum_sets(tables, cases, tile, lane, count, room)
            _bound(tables.loads.sets, room)
            case = cases.start + (lanes[0] + lane) * cases.stride
            out.supports[case, support] = at * tile.rows[tl.SPAN + lane]
            for bound in range(len(out.reactions)):
                out.reactions[bound, case, support] = room.bounds[bound, SHEAR_FORCE]


@inner
def _fill_layout(tables: Tables, layout: lay.Layout, cases: tl.CaseRange, out: Samples) -> None:
    tile, states = tl.tile_in(np.empty(tl.tile_size(tables)), tables), len(tables.states.reactions)
    of_sets, bounds = np.empty((len(tables.loads.sets), DIAGRAMS)), np.empty((2, DIAGRAMS))
    room = _Room(np.empty(states, np.int64), np.empty((states, EFFECTS)), of_sets, bounds)
    for first in range(0, tl.case_count(cases), tl.LANES):
        count = min(tl.LANES, tl.case_count(cases) - first)
        solve_tile(tables, cases, it.SHEAR_FORCE, False, first, count, tile)
        _fill_places(tables, layout, cases, tile, (first, count), room, out)
        _fill_supports(tables, layout, cases, tile, (first, count), room, out)


@kernel
def fill_diagrams(
    offsets: np.ndarray,
    all_items: np.ndarray,
    scaled: np.ndarray,
    cases: tl.CaseRange,
    in_runs: bool,
    out: Samples,
) -> None:
    """Each sound beam between consecutive `offsets` with every case; `in_runs`, with its share."""
    for beam in range(len(offsets) - 1):
        items = all_items[offsets[beam] : offsets[beam + 1]]
        moves = lay.moves_with_span(items) and not in_runs
        for column in range(len(cases.spans) if moves else 1):
            part = tl.part_of(cases, beam, column if moves else -1)
            if in_runs:
                part = run_of(cases, beam, len(offsets) - 1)
            frame = build_frame(items, part.spans[0])
            _fill_layout(build_tables(frame, items, scaled), frame.layout, part, out)
