"""Many layouts, each with its own run of cases, solved in one compiled loop."""

from collections.abc import Mapping

import numpy as np

from sweep.mechanics.cases import Cases, Integers, Layouts
from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko import solver, spring_groups
from sweep.mechanics.models.timoshenko.faults import FAULTS
from sweep_kernels import items as it
from sweep_kernels.force_method import layouts as kernels
from sweep_kernels.jit import is_at_hand, is_loaded

MANY_ITEMS = 20_000  # in all layouts, from which the loop is worth compiling


def fill_layouts(cases: Cases, layouts: Layouts, peaks: Mapping[str, Floats]) -> bool:
    """Whether `peaks` were filled. If not, the layouts are better solved one by one."""
    offsets, items = layouts
    kinds, out = items[:, it.KIND], solver.results_for(peaks)
    is_general = any(map(len, out[it.END_REACTION : it.QUANTITIES])) or items[:, it.PATTERN].any()
    takes_general = is_general or is_loaded(kernels.fill_layouts)
    fill = kernels.fill_layouts if takes_general else kernels.fill_steady_layouts
    if len(items) < MANY_ITEMS and not is_at_hand(fill):
        return False
    if (kinds == it.AXLE).any() or spring_groups.has_many_springs(offsets, items):
        return False
    if not peaks.keys() <= {*out._fields, "frequency"}:
        return False
    grid = solver.for_kernels(cases)
    if "frequency" in peaks:
        kernels.fill_layout_frequencies(offsets, items, grid, peaks["frequency"].reshape(-1))
    if peaks.keys() != {"frequency"}:
        fill(offsets, items, grid, out)
    return True


def layout_faults(layouts: Layouts, spans: Floats) -> tuple[Integers, Integers]:
    """What is wrong with each layout at its own span, or `items.SOUND`; and the part at fault."""
    found = np.empty((len(spans), 2), np.int64)
    kernels.find_layout_faults(*layouts, np.array(spans, np.float64), found)
    return found[:, 0], found[:, 1]


def fault_text(fault: int, key: str) -> str:
    """The message for a fault of the part that the config has at `key`."""
    what, cure = FAULTS[fault]
    place = key.partition(".")[0] if fault == it.MECHANISM else key
    return f"{place}: {what.format(beam='the beam')}; {cure}"
