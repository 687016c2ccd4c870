"""Compiling the kernels ahead of a piece of work, so that its time can be told apart."""

import numpy as np

from sweep.engine.evaluator import Evaluator
from sweep.engine.first_run import TRIED_BEAMS, compiling_beside, large_job
from sweep.study.study import Study
from sweep_kernels.store.limits import compile_summary


def warm_up(study: Study, workers: int | None = None) -> None:
    """Compute a few of a study's cases, which compiles or loads the kernels that its run needs."""
    if study.designs:  # which kernels they need is known only block by block
        return
    held = large_job(study.cases)
    beams = np.arange(min(len(study.beams), TRIED_BEAMS))
    shapes = np.unique(study.sections.shape, return_index=True)[1]
    few = study.take(beam=beams, material=0, section=shapes, span=0)
    with compiling_beside(study, workers, shown=True):
        evaluator = Evaluator(few, workers=workers)
        compile_summary(study.output.dtype)
    evaluator.read(0, study.output.variables)
    del held
