"""What a curve tells of the shear ratio over whole stretches of phi."""

from typing import Any

import numpy as np

from sweep.mechanics.members import Floats
from sweep.mechanics.shortcuts.interpolation.curve_table import CurveTable
from sweep_kernels.interpolation.cells import NOISE, TOLERANCE
from sweep_kernels.interpolation.curve_search import (
    ABOVE,
    START,
    VERDICT,
    fill_curve_ranges,
    split_at_threshold,
)

SLACK = 1e-12  # on an end of phi, against rounding


def error_of(shear_ratio: Any, condition: Any = 1.0) -> Any:
    """Far more than the distance between an interpolant's shear ratio and the solver's."""
    return 50 * condition * (NOISE + TOLERANCE * np.abs(shear_ratio))


def curve_ranges(table: CurveTable, low: Floats, high: Floats) -> Floats:
    """A line of limits below, and one above, the shear ratio for phi from each `low` to `high`."""
    ends, found = np.array([low * (1 - SLACK), high * (1 + SLACK)]), np.empty((2, len(low)))
    fill_curve_ranges(*table.covering(ends[0].min(), ends[1].max()), ends, found)
    return found


def stretches_above(
    table: CurveTable, low: float, high: float, threshold: float, condition: float
) -> tuple[Floats, Floats]:
    """For phi from `low` to `high`: the stretches surely above a shear ratio, and those in doubt.

    Each is a row with its start and its end.
    """
    ends, parts = (low * (1 - SLACK), high * (1 + SLACK)), np.empty((16, 3))
    given = *table.covering(*ends), ends, threshold, float(error_of(threshold, condition))
    while (count := split_at_threshold(*given, parts)) > len(parts):
        parts = np.empty((count, 3))
    is_above = parts[:count, VERDICT] == ABOVE
    return parts[:count][is_above, START:], parts[:count][~is_above, START:]
