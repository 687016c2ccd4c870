"""What a surface tells of the shear ratio, without computing each case."""

from collections.abc import Iterator

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import Cases, Integers
from sweep.mechanics.members import Floats
from sweep.mechanics.shortcuts.interpolation.cell_table import cell_of
from sweep.mechanics.shortcuts.interpolation.creep_runs import Creep
from sweep.mechanics.shortcuts.interpolation.factors import member_factors, span_factors
from sweep.mechanics.shortcuts.interpolation.interpolants import Interpolants
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam
from sweep.mechanics.shortcuts.interpolation.surface_table import OCTAVE_EDGES, cells_met, may_reach
from sweep.mechanics.shortcuts.threshold.on_curves import SLACK, error_of
from sweep_kernels.interpolation import cells
from sweep_kernels.interpolation import surface_search as search

MEMBERS_AT_ONCE = 2**15


def runs_above(
    interpolants: Interpolants, beam: ScaledBeam, creep: Creep, cases: Cases, threshold: float
) -> Iterator[tuple[int, Integers]]:
    """For some members at a time: the cases that are surely above a shear ratio, and runs in doubt.

    The spans rise. The runs are three lines: the member, its first span and the one after its last.
    """
    near = float(threshold - error_of(threshold)), float(threshold + error_of(threshold))
    members = member_factors(beam, "deflection", cases.members)
    spans = span_factors(beam, "deflection", cases.spans)
    sheared = np.flatnonzero(members.phi > 0)  # without shear there is no share
    if not len(sheared):
        return
    members = cells.Factors(*(factors[sheared] for factors in members))
    met = cells_met(members, spans)
    index, table = interpolants.surface(beam, "deflection", creep, near).covering(met)
    # Other threads may add to the index, but not in the places that these cases meet.
    widest = np.where(met, index, -1)
    limits = search.Threshold(*near, *_undecided(table, widest, near))
    curvatures = _curvatures(table, widest[widest > 0], near, beam.mix_power)
    runs = np.empty((MEMBERS_AT_ONCE, 3), np.int64)
    for start in range(0, len(sheared), MEMBERS_AT_ONCE):
        own = cells.Factors(*(factors[start : start + MEMBERS_AT_ONCE] for factors in members))
        while True:
            stop_if_cancelled()
            found = search.Found(np.zeros(2, np.int64), runs)
            search.count_on_surface(index, table, curvatures, own, spans, limits, found)
            if (doubtful := found.tally[search.DOUBTFUL]) <= len(runs):
                break
            runs = np.empty((doubtful, 3), np.int64)
        member, first, stop = runs[:doubtful].T
        yield int(found.tally[search.ABOVE]), np.array([sheared[start + member], first, stop])


def surface_ranges(
    interpolants: Interpolants, beam: ScaledBeam, creep: Creep, phi: Floats, mix: Floats
) -> Floats:
    """A line of limits below, and one above, the shear ratio in boxes.

    `phi` and `mix` each have a line of the boxes' lower ends and one of their upper ends.
    """
    slack, met = np.array([[1 - SLACK], [1 + SLACK]]), np.zeros((cells.OCTAVES, cells.CELLS), bool)
    phi, mix = phi * slack, mix * slack
    places = np.vstack([np.searchsorted(OCTAVE_EDGES[1:-1], phi, side="right"), cell_of(mix)])
    for low, high, left, right in np.unique(places, axis=1).T.tolist():
        met[low : high + 1, left : right + 1] = True
    index, table = interpolants.surface(beam, "deflection", creep, (np.inf, np.inf)).covering(met)
    curvatures = _curvatures(table, index[met], (-np.inf, np.inf), beam.mix_power)
    found = np.empty(phi.shape)
    search.fill_surface_ranges(index, table, curvatures, np.vstack([phi, mix]).T.copy(), found)
    return found


def _undecided(table: Floats, widest: Integers, near: tuple[float, float]) -> tuple[float, float]:
    """The phi under which every shear ratio is below `near`, and that from which all are above."""
    met = widest >= 0
    reaches = np.flatnonzero((met & (table[widest, cells.CEILING] >= near[0])).any(axis=1))
    stays = np.flatnonzero((met & (table[widest, cells.FLOOR] <= near[1])).any(axis=1))
    high = OCTAVE_EDGES[stays[-1] + 1] if len(stays) else 0.0
    return float(min(OCTAVE_EDGES[reaches[0]], high) if len(reaches) else high), float(high)


def _curvatures(table: Floats, rows: np.ndarray, near: tuple[float, float], power: int) -> Floats:
    """`patch_curvatures` by row, for those of `rows` and their parts that may come `near`."""
    found = np.full((len(table), 3), np.nan)
    while len(rows := rows[may_reach(table[rows], near)]):
        found[rows] = patch_curvatures(table[rows], power)
        steps = table[rows, cells.TO_PARTS].astype(np.int64)
        rows = np.add.outer((rows + steps)[steps > 0], np.arange(cells.PARTS)).ravel()
    return found


def patch_curvatures(patches: Floats, power: int) -> Floats:
    """Limits on the shear ratio's second derivative: in phi, in the mix, and in ln(span).

    Along ln(span), phi changes at the rate -2 phi, and the mix at `power` times the mix.
    """
    low, phi, centre = patches[:, [cells.LOW, cells.HIGH, cells.CENTRE]].T
    left, right, orders = patches[:, cells.LEFT], patches[:, cells.RIGHT], np.arange(cells.TERMS)
    radius, half, rate = np.maximum(phi - centre, centre - low), (right - left) / 2, power * right
    terms = np.abs(patches[:, cells.FIRST_TERM : cells.FIRST_RIGID])
    terms = terms.reshape(-1, cells.TERMS, cells.TERMS) * radius[:, None, None] ** orders
    falling = [orders**0, orders, orders * (orders - 1)]

    def of_polynomial(along: int, across: int) -> Floats:
        return terms @ falling[along] @ falling[across] / (radius**along * half**across)

    def most(along: int, across: int) -> Floats:
        """A limit on a derivative of the shear ratio, which may be phi times the polynomial."""
        own = of_polynomial(along, across)
        product = phi * own + (along * of_polynomial(along - 1, across) if along else 0)
        return np.where(patches[:, cells.DIRECT], own, product)

    by_span = 4 * phi * (most(1, 0) + phi * most(2, 0) + rate * most(1, 1))
    by_span += rate * (power * most(0, 1) + rate * most(0, 2))
    return np.column_stack([most(2, 0), most(0, 2), by_span])
