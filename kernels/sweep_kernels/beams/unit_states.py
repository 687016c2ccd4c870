"""Reducing a beam to polynomials that do not depend on its section or material.

A beam is a weighted sum of states. The first states carry the loads on a determinate primary
structure, one for each channel, that is for each way in which loads grow with the span. The
others each hold one unit redundant. A state deflects in three parts, by bending, shear and the
springs, which a case weights by 1, phi and psi.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels.beams import items as it
from sweep_kernels.beams.layout import Layout, has_kind, lay_out
from sweep_kernels.beams.statics import Statics, reduce_statics
from sweep_kernels.jit import inner, kernel

# Channels, which a case weights by 1/L, 1, L and (weight per length) L.
COUPLES, FORCES, LINE_LOADS, OWN_WEIGHT = range(4)
BENDING, SHEAR, SPRINGS = range(3)
TERMS = 6  # a linear load deflects as a quintic


class Tables(NamedTuple):
    """Polynomials are in t, which runs from 0 to 1 along a piece, lowest power first."""

    stations: np.ndarray
    channels: np.ndarray  # of the load states
    unknowns: np.ndarray  # [state, column of `statics`]
    flexibility: np.ndarray  # [part, redundant, state]: the gap that the state opens there
    polynomials: np.ndarray  # [quantity, part, piece, state, power]; forces are in part 0
    factors: np.ndarray  # [piece, BENDING or SHEAR]: on EI and on GA
    has_springs: bool


@inner
def _channel(kind: float) -> int:
    if kind == it.MOMENT:
        return COUPLES
    if kind == it.DISTRIBUTED:
        return LINE_LOADS
    if kind == it.SELF_WEIGHT:
        return OWN_WEIGHT
    return FORCES if kind == it.POINT or kind == it.TOTAL else -1


@inner
def _channels(items: np.ndarray) -> np.ndarray:
    """The channels that carry some load."""
    channels, count = np.full(4, -1), 0
    for channel in range(4):
        for item in range(len(items)):
            loaded = items[item, it.VALUE] != 0 or items[item, it.END_VALUE] != 0
            if _channel(items[item, it.KIND]) == channel and (loaded or channel == OWN_WEIGHT):
                channels[count] = channel
                count += 1
                break
    return channels[:count]


@inner
def _add_load(
    item: np.ndarray, first: int, last: int, x: np.ndarray, nodal: np.ndarray, line: np.ndarray
) -> None:
    """Add one load to the equations' right side, and to `line`, the pieces' end intensities."""
    kind, start, end = item[it.KIND], item[it.VALUE], item[it.END_VALUE]
    if kind == it.POINT or kind == it.MOMENT:
        nodal[2 * first + (kind == it.MOMENT)] += start
        return
    extent = x[last] - x[first]
    if kind != it.DISTRIBUTED:
        start = end = start / extent if kind == it.TOTAL else 1.0
    for piece in range(first, last):
        length = x[piece + 1] - x[piece]
        left = start + (end - start) * (x[piece] - x[first]) / extent
        right = start + (end - start) * (x[piece + 1] - x[first]) / extent
        line[piece, 0] += left
        line[piece, 1] += right
        nodal[2 * piece + 2] += length * (left + right) / 2
        nodal[2 * piece + 3] -= length * length * (2 * left + right) / 6


@inner
def _states(
    items: np.ndarray, layout: Layout, statics: Statics, channels: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The unknowns and the line loads of every state."""
    rows, columns = statics.reduced.shape
    states = len(channels) + len(statics.redundants)
    unknowns, line = np.zeros((states, columns)), np.zeros((states, len(layout.stations) - 1, 2))
    for state in range(len(channels)):
        nodal = np.zeros(rows)
        for item in range(len(items)):
            if _channel(items[item, it.KIND]) == channels[state]:
                first, last = layout.first[item], layout.last[item]
                _add_load(items[item], first, last, layout.stations, nodal, line[state])
        for row in range(rows):
            for other in range(rows):
                unknowns[state, statics.pivots[row]] += statics.inverse[row, other] * nodal[other]
    for state in range(len(channels), states):
        column = statics.redundants[state - len(channels)]
        unknowns[state, column] = 1
        for row in range(rows):
            unknowns[state, statics.pivots[row]] = -statics.reduced[row, column]
    return unknowns, line


@inner
def _stiffness_factors(items: np.ndarray, layout: Layout) -> np.ndarray:
    factors = np.full((len(layout.stations) - 1, 2), 1.0)
    for item in range(len(items)):
        if items[item, it.KIND] == it.SEGMENT:
            for piece in range(layout.first[item], layout.last[item]):
                factors[piece, BENDING] = items[item, it.VALUE]
                factors[piece, SHEAR] = items[item, it.END_VALUE]
    return factors


@inner
def _fill_forces(tables: Tables, line: np.ndarray, state: int) -> None:
    """V = V0 - integral of q, and M = M0 + integral of V."""
    shear, moment = tables.polynomials[it.SHEAR_FORCE, 0], tables.polynomials[it.BENDING_MOMENT, 0]
    for piece in range(len(tables.stations) - 1):
        length = tables.stations[piece + 1] - tables.stations[piece]
        shear[piece, state, 0] = tables.unknowns[state, 2 * piece]
        shear[piece, state, 1] = -length * line[state, piece, 0]
        shear[piece, state, 2] = -length * (line[state, piece, 1] - line[state, piece, 0]) / 2
        moment[piece, state, 0] = tables.unknowns[state, 2 * piece + 1]
        for power in range(3):
            moment[piece, state, power + 1] = length * shear[piece, state, power] / (power + 1)


@inner
def _deform(items: np.ndarray, tables: Tables, state: int) -> np.ndarray:
    """Bend and shear each piece from a level start; return the strain that each unknown works on.

    That is the integral of M/EI for a moment, of x M/EI + V/GA for a shear force, and R/k for
    the force in a spring.
    """
    pieces, polynomials = len(tables.stations) - 1, tables.polynomials
    strain = np.zeros((3, tables.unknowns.shape[1]))
    for piece in range(pieces):
        length = tables.stations[piece + 1] - tables.stations[piece]
        for power in range(4):
            bend = length * polynomials[it.BENDING_MOMENT, 0, piece, state, power]
            bend /= tables.factors[piece, BENDING]
            slide = length * polynomials[it.SHEAR_FORCE, 0, piece, state, power]
            slide /= tables.factors[piece, SHEAR] * (power + 1)
            strain[BENDING, 2 * piece + 1] += bend / (power + 1)
            strain[BENDING, 2 * piece] += length * bend / (power + 2)
            strain[SHEAR, 2 * piece] += slide
            curve = -length * bend / ((power + 1) * (power + 2))
            polynomials[it.DEFLECTION, BENDING, piece, state, power + 2] = curve
            polynomials[it.DEFLECTION, SHEAR, piece, state, power + 1] = slide
    for item in range(len(items)):
        if items[item, it.KIND] == it.SPRING:
            force = 2 * (pieces + item)
            strain[SPRINGS, force] = tables.unknowns[state, force] / items[item, it.VALUE]
    return strain


@inner
def _join(tables: Tables, statics: Statics, strain: np.ndarray, part: int, state: int) -> None:
    """Move the deformed pieces into place. By virtual work that takes the transposed inverse."""
    movement = np.zeros(len(statics.pivots))
    for row in range(len(movement)):
        for other in range(len(movement)):
            movement[other] += statics.inverse[row, other] * strain[statics.pivots[row]]
    for piece in range(len(tables.stations) - 1):
        hinge = statics.hinge_rows[piece]
        rotation = movement[2 * piece + 1] + (movement[hinge] if hinge >= 0 else 0.0)
        length = tables.stations[piece + 1] - tables.stations[piece]
        tables.polynomials[it.DEFLECTION, part, piece, state, 0] += movement[2 * piece]
        tables.polynomials[it.DEFLECTION, part, piece, state, 1] += length * rotation
    for redundant in range(len(statics.redundants)):
        for column in range(len(strain)):
            unit = tables.unknowns[len(tables.channels) + redundant, column]
            tables.flexibility[part, redundant, state] += unit * strain[column]


@kernel
def build_tables(items: np.ndarray, span: float) -> Tables:
    """The tables of a sound beam. `span` matters only where positions are lengths."""
    layout = lay_out(items, span)
    statics = reduce_statics(items, layout)
    if layout.fault != it.SOUND or not statics.stable:
        raise ValueError("an unsound beam reached the solver")
    channels = _channels(items)
    unknowns, line = _states(items, layout, statics, channels)
    tables = Tables(
        layout.stations,
        channels,
        unknowns,
        np.zeros((3, len(statics.redundants), len(unknowns))),
        np.zeros((3, 3, len(layout.stations) - 1, len(unknowns), TERMS)),
        _stiffness_factors(items, layout),
        has_kind(items, it.SPRING),
    )
    for state in range(len(unknowns)):
        _fill_forces(tables, line, state)
        strain = _deform(items, tables, state)
        for part in range(3 if tables.has_springs else 2):
            _join(tables, statics, strain[part], part, state)
    return tables
