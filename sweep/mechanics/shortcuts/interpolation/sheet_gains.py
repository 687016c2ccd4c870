"""What sheets tell of shear's share without computing each case, where weight is in the mix."""

from collections.abc import Iterator

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.solver import Cases
from sweep.mechanics.models.timoshenko.tables import Integers
from sweep.mechanics.shortcuts.interpolation.creep_runs import Creep
from sweep.mechanics.shortcuts.interpolation.gains import margin_of
from sweep.mechanics.shortcuts.interpolation.library import CurveLibrary
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam
from sweep.mechanics.shortcuts.interpolation.sheet_tables import (
    OCTAVE_EDGES,
    PIECES,
    cells_met,
    may_reach,
)
from sweep.mechanics.shortcuts.interpolation.terms import sheet_terms
from sweep_kernels.interpolation import cells
from sweep_kernels.interpolation.paths import ABOVE, DOUBTFUL, count_on_paths

ROWS_AT_ONCE = 2**15


def compared_on_sheets(
    library: CurveLibrary, beam: ScaledBeam, creep: Creep, cases: Cases, gain: float
) -> Iterator[tuple[int, Integers]]:
    """For some members at a time: the cases that are surely above `gain`, and runs in doubt.

    The spans rise. The runs are three lines: the member, its first span and the one after its last.
    """
    near = gain - margin_of(gain, 1.0), gain + margin_of(gain, 1.0)
    rows, spans = sheet_terms(beam, "deflection", cases)
    sheared = np.flatnonzero(rows[0] > 0)  # without shear there is no share
    if not len(sheared):
        return
    rows = rows[:, sheared]
    met = cells_met(rows, spans)
    index, table = library.sheets(beam, "deflection", creep, near).covering(met)
    # Other threads may add to the index, but not in the places that these cases meet.
    tops = np.where(met, index, -1)
    limits = *near, *_undecided(table, tops, near)
    bends = np.full(len(table), np.nan)
    undecided = _with_parts(table, tops[tops > 0], near)
    bends[undecided] = _bends(table[undecided], beam.mix_power)
    runs = np.empty((ROWS_AT_ONCE, 3), np.int64)
    for start in range(0, len(sheared), ROWS_AT_ONCE):
        own = np.ascontiguousarray(rows[:, start : start + ROWS_AT_ONCE])
        while True:
            stop_if_cancelled()
            tally = np.zeros(2, np.int64)
            count_on_paths(index, table, bends, own, spans, limits, (tally, runs))
            if tally[DOUBTFUL] <= len(runs):
                break
            runs = np.empty((tally[DOUBTFUL], 3), np.int64)
        members, first, stop = runs[: tally[DOUBTFUL]].T
        yield int(tally[ABOVE]), np.array([sheared[start + members], first, stop])


def _undecided(table: Floats, tops: Integers, near: tuple[float, float]) -> tuple[float, float]:
    """The phi under which every gain is below `near`, and that from which every one is above."""
    met = tops >= 0
    reaches = np.flatnonzero((met & (table[tops, cells.CEILING] >= near[0])).any(axis=1))
    stays = np.flatnonzero((met & (table[tops, cells.FLOOR] <= near[1])).any(axis=1))
    high = OCTAVE_EDGES[stays[-1] + 1] if len(stays) else 0.0
    return float(min(OCTAVE_EDGES[reaches[0]], high) if len(reaches) else high), float(high)


def _with_parts(table: Floats, rows: Integers, near: tuple[float, float]) -> Integers:
    """Those of these rows, and of their parts, that their limits do not settle."""
    found = [rows[:0]]
    while len(rows):
        rows = rows[may_reach(table[rows], near)]
        found.append(rows)
        steps = table[rows, cells.PARTS].astype(np.int64)
        rows = np.add.outer((rows + steps)[steps > 0], np.arange(PIECES)).ravel()
    return np.concatenate(found)


def _bends(sheets: Floats, power: int) -> Floats:
    """An eighth of a limit on the gain's second derivative in ln(span), for any one member.

    Along ln(span), phi changes at the rate -2 phi, and the mix at `power` times the mix.
    """
    phi, mix, orders = sheets[:, cells.HIGH], power * sheets[:, cells.RIGHT], np.arange(cells.TERMS)
    reach = np.maximum(
        phi - sheets[:, cells.CENTRE], sheets[:, cells.CENTRE] - sheets[:, cells.LOW]
    )
    half = (sheets[:, cells.RIGHT] - sheets[:, cells.LEFT]) / 2
    terms = np.abs(sheets[:, cells.FIRST_TERM : cells.FIRST_RIGID]).reshape(
        -1, cells.TERMS, cells.TERMS
    )
    terms = terms * reach[:, None, None] ** orders
    falling = [orders**0, orders, orders * (orders - 1)]

    def most(along: int, across: int) -> Floats:
        """A limit on a derivative of the polynomial, times phi and the mix's rate to its orders."""
        total = terms @ falling[along] @ falling[across]
        return total * (phi / reach) ** along * (mix / half) ** across

    bend = 4 * (most(1, 0) + most(2, 0) + most(1, 1)) + power * most(0, 1) + most(0, 2)
    times_phi = phi * (bend + 4 * (most(0, 0) + 2 * most(1, 0) + most(0, 1)))
    return np.where(sheets[:, cells.DIRECT], bend, times_phi) / 8
