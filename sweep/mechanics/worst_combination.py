"""The worst of each peak over the load combinations of a check, under any beam model.

As with patterns, each peak is the worst on its own. Shear's part of the deflection is the worst
with shear less the worst without.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import DEFLECTIONS, Cases, Filler, Layouts, Way
from sweep.mechanics.members import Floats
from sweep.study.checks import LEAST
from sweep.study.combinations import in_each_combination


def each_combination(cases: Cases) -> list[Cases]:
    """The cases under each combination of the one check that their beams have."""
    own = cases.beams.take(np.arange(cases.chosen.start, cases.chosen.stop))
    whole = slice(0, len(own))
    each = [replace(cases, beams=beams, chosen=whole) for beams in in_each_combination(own)]
    if not cases.layouts:
        return each
    offsets, items = cases.layouts
    laid_out = replace(own, offsets=offsets, items=items, keys=np.empty(len(items), object))
    pairs = zip(each, in_each_combination(laid_out), strict=True)
    return [replace(one, layouts=Layouts(beams.offsets, beams.items)) for one, beams in pairs]


def worst_filler(way: Way, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
    """For beams of one check. `way` fills the peaks of one combination."""
    names, shape = set(peaks), next(iter(peaks.values())).shape
    names |= set(DEFLECTIONS) if names & set(DEFLECTIONS[1:]) else set()
    names |= {"deflection"} if "position" in names else set()
    worst = {name: peaks[name] if name in peaks else np.empty(shape) for name in sorted(names)}
    found = {name: np.empty(shape) for name in worst}
    first, *others = each_combination(cases)
    fill_first, fill_others = way(first, worst), [way(one, found) for one in others]

    def fill(low: int, high: int) -> None:
        kept, new = ({n: own[:, : high - low] for n, own in one.items()} for one in (worst, found))
        fill_first(low, high)
        for fill_next in fill_others:
            stop_if_cancelled()
            fill_next(low, high)
            _keep_worst(kept, new)
        if "shear_fraction" in kept:
            total, bending, shear, fraction = (kept[name] for name in DEFLECTIONS)
            np.subtract(total, bending, out=shear)
            np.divide(shear, np.where(total == 0, np.inf, total), out=fraction)

    return fill


def _keep_worst(kept: Mapping[str, Floats], new: Mapping[str, Floats]) -> None:
    if "position" in kept:
        np.copyto(kept["position"], new["position"], where=new["deflection"] > kept["deflection"])
    for name in kept.keys() - {"position", *DEFLECTIONS[2:]}:
        (np.minimum if name in LEAST else np.maximum)(kept[name], new[name], out=kept[name])
