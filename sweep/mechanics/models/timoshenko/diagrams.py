"""The diagrams of a block of cases, in one compiled loop."""

from sweep.mechanics.cases import Cases
from sweep.mechanics.models.diagrams import Diagrams, Stations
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
    found, side = Diagrams.blank(cases, stations), 1.0 if stations.side == "right" else -1.0
    out, scaled = Samples(stations.places, side, *found), cases.members.scaled_cases
    fill_diagrams(offsets, items, scaled, for_kernels(cases), cases.layouts is not None, out)
    return found
