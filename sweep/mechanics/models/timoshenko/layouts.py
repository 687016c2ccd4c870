"""Many layouts, each with its own run of cases, solved in a compiled loop."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sweep.mechanics.cases import Cases, Integers, Layouts
from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko import solver, spring_groups
from sweep.mechanics.models.timoshenko.costs import microseconds, table_microseconds
from sweep.mechanics.models.timoshenko.faults import FAULTS
from sweep.mechanics.models.timoshenko.pacing import groups_of, short_runs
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
    weighed = _weighed(layouts)
    costs, tables = (
        np.broadcast_to(one, len(offsets) - 1)
        for one in (microseconds(*weighed, peaks, len(cases.members)), table_microseconds(*weighed))
    )
    for flat, run in short_runs(replace(cases, layouts=layouts), costs, tables):
        found = {name: values[:, flat] for name, values in peaks.items()}  # a view, if by a slice
        own, grid = (run.layouts or layouts).offsets, solver.for_kernels(run)
        if "frequency" in peaks:
            kernels.fill_layout_frequencies(own, items, grid, found["frequency"].reshape(-1))
        if peaks.keys() != {"frequency"}:
            fill(own, items, grid, solver.results_for(found))
        for name, values in () if isinstance(flat, slice) else found.items():
            peaks[name][:, flat] = values
    return True


def _weighed(layouts: Layouts) -> Layouts:
    """Those whose cost is estimated. Without a taper, the one with most parts stands for all."""
    offsets, items = layouts
    most = int(np.diff(offsets).argmax())
    is_tapered = (items[offsets[most] : offsets[most + 1], it.KIND] == it.TAPER).any()
    return layouts if is_tapered else Layouts(offsets[most : most + 2], items)


def layout_faults(layouts: Layouts, spans: Floats) -> tuple[Integers, Integers]:
    """What is wrong with each layout at its own span, or `items.SOUND`; and the part at fault."""
    found = np.empty((len(spans), 2), np.int64)
    (offsets, items), spans = layouts, np.array(spans, np.float64)
    costs = table_microseconds(*_weighed(layouts)) if len(spans) else np.empty(0)
    for some in groups_of(np.broadcast_to(costs, len(spans))):
        own = offsets[some.start : some.stop + 1]
        kernels.find_layout_faults(own, items, spans[some], found[some])
    return found[:, 0], found[:, 1]


def fault_text(fault: int, key: str) -> str:
    """The message for a fault of the part that the config has at `key`."""
    what, cure = FAULTS[fault]
    place = key.partition(".")[0] if fault == it.MECHANISM else key
    return f"{place}: {what.format(beam='the beam')}; {cure}"
