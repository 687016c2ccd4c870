"""About how long a study's cases take, so that no block holds off Ctrl-C or one core all the work.

The figures are microseconds on one slow core, and good to a factor of three.
"""

import math

import numpy as np
from numpy.typing import NDArray

from sweep.study.study import Study
from sweep_kernels import items as it

BLOCK_MICROSECONDS = 400_000
# Of a block and of a small table, overstated as much as the cost of a case is.
OVERHEAD_MICROSECONDS, TABLE_MICROSECONDS = 6000, 150
PIECES_A_TAPER_POINT = 6
CURVES_GAIN = 32  # at least, with the cases that they leave to the solver
MOST_EXAMINED = 64  # beams, for whether they have curves
_NOT_PEAKS = {"bending_deflection", "shear_deflection", "shear_fraction", "apparent_modulus"}


def affordable_cases(study: Study, wanted: int) -> int:
    """How many cases a block can have, up to `wanted`."""
    costs = _solver_costs(study)
    if costs.max() * wanted > BLOCK_MICROSECONDS and "position" not in study.output.variables:
        _credit_curves(study, costs)
    return max(1, min(wanted, int(BLOCK_MICROSECONDS / costs.max())))


def relative_work(study: Study) -> tuple[float, float]:
    """About how long a study's cases take, and its tables, which each block of rows builds anew.

    The unit is what a block adds in Python, which no two threads can do at once.
    """
    from sweep.mechanics.models.timoshenko.tables import table_counts

    beams, each = study.beams, study.cases // len(study.beams)
    tables = table_counts(beams.offsets, beams.items, len(study.spans)).sum() * TABLE_MICROSECONDS
    cases = _solver_costs(study).sum() * each
    return float(cases / OVERHEAD_MICROSECONDS), float(tables / OVERHEAD_MICROSECONDS)


def _solver_costs(study: Study) -> NDArray[np.float64]:
    """For one case of each beam."""
    items, starts = study.beams.items, study.beams.offsets[:-1]
    kinds, names = items[:, it.KIND], _demands(study)
    tapers = np.add.reduceat(kinds == it.TAPER, starts, dtype=np.int64)
    pieces = np.diff(study.beams.offsets) + PIECES_A_TAPER_POINT * tapers
    bays = np.add.reduceat((kinds >= it.PIN) & (kinds <= it.SPRING), starts, dtype=np.int64)
    sets = 1 + bays * np.add.reduceat(items[:, it.PATTERN], starts)
    searches = 2 + len(names - _NOT_PEAKS - {"deflection", "frequency"})
    costs = searches * (0.05 + 0.015 * pieces * sets) + 5 * pieces * ("frequency" in names)
    moves = np.logical_or.reduceat(items[:, [it.START_METRES, it.END_METRES]].any(axis=1), starts)
    tables = 30 + pieces * (2 + sets + bays / 5)  # for each span, which a block's rows share
    return costs + moves * tables / min(math.prod(study.shape[1:4]), 100)


def _demands(study: Study) -> set[str]:
    names = set(study.output.variables)
    if "utilisation" in names:
        names |= {limit.demand for check in study.beams.checks for limit in check.limits}
    return names - {"utilisation"}


def _credit_curves(study: Study, costs: NDArray[np.float64]) -> None:
    """Lower the costs of the dearest beams, as far as they have curves for every peak."""
    from sweep.mechanics.shortcuts.interpolation.library import CurveLibrary

    library = CurveLibrary(study)
    for index in np.argsort(-costs, kind="stable")[:MOST_EXAMINED].tolist():
        beam = library.scaled(study.beams, index)
        if not beam or not library.repays(beam) or beam.lacks & _demands(study):
            return
        costs[index] /= CURVES_GAIN
