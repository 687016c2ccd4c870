"""The diagrams of a block of cases, in short runs of a compiled loop."""

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import Cases
from sweep.mechanics.models.diagrams import Diagrams, Stations
from sweep.mechanics.models.timoshenko import costs
from sweep.mechanics.models.timoshenko.pacing import RUN, short_runs
from sweep.mechanics.models.timoshenko.solver import for_kernels
from sweep.mechanics.models.timoshenko.spring_groups import has_many_springs
from sweep_kernels import items as it
from sweep_kernels.force_method.diagrams import Samples, fill_diagrams


def solved_together(cases: Cases, stations: Stations) -> Diagrams | None:
    """None for beams whose cases must be solved one by one."""
    offsets, items = cases.layouts or cases.parts()
    moves = (items[offsets[0] : offsets[-1], it.KIND] == it.AXLE).any()
    if moves or has_many_springs(offsets, items):
        return None
    found, count = Diagrams.blank(cases, stations), len(stations.places)
    at_place, reactions = costs.place_microseconds(offsets, items)
    solving = reactions + costs.microseconds(offsets, items, (), len(cases.members))
    tables, step = costs.table_microseconds(offsets, items), max(1, int(RUN / at_place.max()))
    for first in range(0, max(count, 1), step):
        some = slice(first, first + step)
        own = stations._replace(places=stations.places[some])
        for flat, run in short_runs(cases, solving + len(own.places) * at_place, tables):
            stop_if_cancelled()
            if run is cases and step >= count:
                return _filled(cases, stations, found)
            part = _filled(run, own, Diagrams.blank(run, own))
            found.values[:, :, flat, some] = part.values
            found.reactions[:, flat], found.supports[flat] = part.reactions, part.supports
    return found


def _filled(cases: Cases, stations: Stations, found: Diagrams) -> Diagrams:
    offsets, items = cases.layouts or cases.parts()
    side = 1.0 if stations.side == "right" else -1.0
    out, scaled = Samples(stations.places, side, *found), cases.members.scaled_cases
    fill_diagrams(offsets, items, scaled, for_kernels(cases), cases.layouts is not None, out)
    return found
