"""Compiling the kernels ahead of a piece of work, so that its time can be told apart."""

from sweep.engine.evaluator import Evaluator
from sweep.study.study import Study
from sweep.study.variables import AXES


def warm_up(study: Study) -> None:
    """Compute a study's first case, which compiles or loads every kernel that it needs."""
    Evaluator(study.take(**dict.fromkeys(AXES, 0))).read(0, study.output.variables)
