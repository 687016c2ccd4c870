"""About how long a study's cases take, so that no block holds off Ctrl-C or one core all the work.

The figures are microseconds on one slow core, and good to a factor of three.
"""

import math

import numpy as np
from numpy.typing import NDArray

from sweep.study.combinations import combination_counts
from sweep.study.study import Study

Floats = NDArray[np.float64]  # `mechanics` is imported late: reading a store needs no compiler

BLOCK_MICROSECONDS = 400_000
# Of a block and of a small table, overstated as much as the cost of a case is.
OVERHEAD_MICROSECONDS, TABLE_MICROSECONDS = 6000, 150
SHORTCUT_GAIN = 32  # at least, with the cases that a shortcut leaves to the solver
MOST_EXAMINED = 64  # beams, for their routes


def affordable_cases(study: Study, wanted: int) -> int:
    """How many cases a block can have, up to `wanted`."""
    costs = _solver_costs(study)
    if costs.max() * wanted > BLOCK_MICROSECONDS and not study.designs:
        _credit_shortcuts(study, costs)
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


def _solver_costs(study: Study) -> Floats:
    """For one case of each beam."""
    from sweep.mechanics.case_variables import peaks_for
    from sweep.mechanics.models.registry import model_of

    names = peaks_for(study.beams, study.output.variables)
    each = model_of(study).microseconds(study.beams, names, math.prod(study.shape[1:4]))
    return each * combination_counts(study.beams)


def _credit_shortcuts(study: Study, costs: Floats) -> None:
    """Lower the costs of the dearest beams, as far as they need the solver for no peak."""
    from sweep.mechanics.case_variables import peaks_for
    from sweep.mechanics.shortcuts.route import Router

    router, names = Router(study), peaks_for(study.beams, study.output.variables)
    for index in np.argsort(-costs, kind="stable")[:MOST_EXAMINED].tolist():
        if router.routes(study.beams, slice(index, index + 1), names)[0].solver:
            return
        costs[index] /= SHORTCUT_GAIN
