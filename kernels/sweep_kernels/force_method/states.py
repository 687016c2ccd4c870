"""The states of a beam, as polynomials that do not depend on its section or material.

A beam is a weighted sum of states of its released structure. Each of the first holds one unit
redundant, and the others carry loads. A state deflects in four parts, by bending, shear, springs
and rotational springs, which a case weights by 1, phi, psi and chi. Settlement and heat take the
weight 1 too, so they are in the bending part.

Most states are zero on most pieces, so each piece has a linked list of entries, one for each state
that is not. Polynomials are in t, which runs from 0 to 1 along a piece, lowest power first.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels.force_method.quintics import TERMS
from sweep_kernels.jit import inner

# An entry's polynomials: the parts of the deflection, M, V, M / depth^2 and V / depth. The last two
# are filled only for a taper.
PARTS, POLYNOMIALS = 4, 8
BENDING, SHEAR, SPRINGS, ROTATIONAL_SPRINGS = range(PARTS)
MOMENT, SHEAR_FORCE, BENDING_STRESS, SHEAR_STRESS = range(PARTS, POLYNOMIALS)
# Columns of `States.entries`: whose entry it is, and the next one on its piece, or -1.
STATE, NEXT = range(2)


class States(NamedTuple):
    """The unit redundants, and after them any load states.

    `flexibility[j, part, i]` is the displacement at release i under a unit of state j. For a
    redundant that is the flexibility coefficient f_ij, and for a load state it is D_i.
    """

    first_entry: np.ndarray  # [piece], or -1
    entry_count: np.ndarray  # one number: how many entries are in use
    entries: np.ndarray
    polynomials: np.ndarray  # [entry, polynomial, power]
    flexibility: np.ndarray
    reactions: np.ndarray  # [state, joint, force or couple]


@inner
def no_states(pieces: int, joints: int, redundants: int) -> States:
    """Room for the unit redundants, which are all still zero."""
    room = 3 * (pieces + 1)
    return States(
        np.full(pieces, -1, np.int64),
        np.zeros(1, np.int64),
        np.empty((room, 2), np.int64),
        np.empty((room, POLYNOMIALS, TERMS)),
        np.zeros((redundants, PARTS, redundants)),
        np.zeros((redundants, joints, 2)),
    )


@inner(allocates=False)
def _copy(source: np.ndarray, target: np.ndarray, count: int) -> None:
    """Copy the first `count` rows of a three-dimensional array."""
    for row in range(count):
        for line in range(source.shape[1]):
            for column in range(source.shape[2]):
                target[row, line, column] = source[row, line, column]


@inner
def with_room(states: States, entries: int, count: int) -> States:
    """A copy with room for so many entries and states."""
    used = states.entry_count[0]
    roomy = States(
        states.first_entry.copy(),
        states.entry_count.copy(),
        np.empty((entries, 2), np.int64),
        np.empty((entries, POLYNOMIALS, TERMS)),
        np.zeros((count, PARTS, states.flexibility.shape[2])),
        np.zeros((count, states.reactions.shape[1], 2)),
    )
    for entry in range(used):
        roomy.entries[entry, STATE] = states.entries[entry, STATE]
        roomy.entries[entry, NEXT] = states.entries[entry, NEXT]
    _copy(states.polynomials, roomy.polynomials, used)
    _copy(states.flexibility, roomy.flexibility, len(states.flexibility))
    _copy(states.reactions, roomy.reactions, len(states.reactions))
    return roomy


@inner
def with_room_for_a_state(states: States) -> States:
    """`states`, or a copy if one more state might not fit."""
    needed = states.entry_count[0] + len(states.first_entry)
    if needed <= len(states.entries):
        return states
    return with_room(states, 2 * needed, len(states.flexibility))


@inner(allocates=False)
def newest_entry(states: States, piece: int, state: int) -> int:
    """The entry on a piece of the state that is being added. It starts as zero."""
    first, entries = states.first_entry, states.entries
    if first[piece] < 0 or entries[first[piece], STATE] != state:
        entry = states.entry_count[0]
        entries[entry, STATE], entries[entry, NEXT] = state, first[piece]
        first[piece], states.entry_count[0] = entry, entry + 1
        states.polynomials[entry] = 0.0
    return first[piece]
