"""Which gauges give each peak."""

from collections.abc import Sequence

import numpy as np

from sweep.mechanics.cases import Integers, PartStress
from sweep.mechanics.sections.warping.modes import Modes, Run
from sweep_kernels.layered import codes

Reading = tuple[int, Sequence[Run], int]  # what is read, of which gauges, and with which sign

_WHOLE = [(0, 1)]
_OF_THE_BEAM = {
    "deflection": (codes.DEFLECTION, 0),
    "deflection_over_bay": (codes.OVER_BAY, 0),
    "bending_moment": (codes.MOMENTS, 0),
    "sagging_moment": (codes.MOMENTS, 1),
    "hogging_moment": (codes.MOMENTS, -1),
    "shear_force": (codes.FORCES, 0),
    "end_reaction": (codes.END_REACTION, 1),
    "inner_reaction": (codes.INNER_REACTION, 1),
    "uplift": (codes.UPLIFT, -1),
}
_SIGNS = {"tension": 1, "compression": -1}


def reading_of(name: str, modes: Modes, is_one_part: bool) -> Reading:
    """For one of `cases.PEAKS`, or the stress of a part."""
    if stress := PartStress.named(name):
        runs = modes.shear if stress.kind == "shear" else modes.bending
        own = runs[: None if stress.part == 0 else 0] if is_one_part else runs[stress.part :][:1]
        return (
            codes.FORCES if stress.kind == "shear" else codes.MOMENTS,
            own,
            _SIGNS.get(stress.kind, 0),
        )
    if name in _OF_THE_BEAM:
        return _OF_THE_BEAM[name][0], _WHOLE, _OF_THE_BEAM[name][1]
    return {
        "bending_stress": (codes.MOMENTS, modes.bending, 0),
        "shear_stress": (codes.FORCES, modes.shear, 0),
        "connector_force": (codes.FORCES, [modes.connectors], 0),
    }[name]


def requests_for(names: Sequence[str], modes: Modes, is_one_part: bool) -> Integers:
    """The kernels' requests, with an output for each name."""
    rows = []
    for output, name in enumerate(names):
        reading, runs, sign = reading_of(name, modes, is_one_part)
        for run in runs:
            is_spaced = modes.spaced and modes.shear[0][0] <= run[0] < run[1] <= modes.shear[-1][1]
            rows.append((output, reading, *run, sign, is_spaced))
    return np.array(rows, dtype=np.int64).reshape(-1, codes.SPACED + 1)
