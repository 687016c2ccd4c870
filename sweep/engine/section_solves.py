"""Making a study's elasticity solves ahead of its blocks, each once, on threads or a cluster."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from sweep.display.progress import progress_bar
from sweep.engine.cluster import on_cluster
from sweep.engine.threads import on_threads
from sweep.mechanics.sections.part_properties import PartProperties
from sweep.mechanics.sections.problems import Problem, Solution
from sweep.mechanics.sections.properties import unsolved
from sweep.study.parts import limits_by_part
from sweep.study.study import Study
from sweep.study.variables import STRESSES

PROBLEMS_A_TASK = 8
PROBLEMS_AT_ONCE = 4096  # all that are held, besides a few numbers for each that is solved


def solve_sections(study: Study, workers: int | None = None, client: Any = None) -> None:
    """Fill `study.sections.solved` for the study's variables, on `client` or else on threads.

    It costs nothing where no section needs a solve. Whatever it leaves out, a block solves itself.
    """
    total, solved = sum(1 for _ in _problems(study)), study.sections.solved
    if not total:
        return
    waiting, done = _problems(study), 0
    with progress_bar("solving sections") as tick:
        while problems := list(islice(waiting, PROBLEMS_AT_ONCE)):
            if tick:
                tick(done, total)
            for results in _spread(problems, workers, client):
                solved.update(results)
                done += len(results)
                if tick:
                    tick(done, total)


def _problems(study: Study) -> Iterator[Problem]:
    names = set(study.output.variables)
    if "utilisation" in names:
        names |= {limit.variable for check in study.beams.checks for limit in check.limits}
    sustained = study.sustained_shares()
    shares = [0.0, *np.unique(sustained[sustained > 0]).tolist()]
    # Designs need not pair every section with every material, so their blocks solve the rest.
    materials = study.materials.take([0]) if study.designs else study.materials
    axes = study.sections, materials, study.shear_models
    by_part = set()
    if "utilisation" in names and limits_by_part(study):
        for problem in PartProperties(replace(study, materials=materials)).stresses.unsolved(
            shares
        ):
            by_part.add(problem.digest)
            yield problem
    others = unsolved(*axes, bool(names & STRESSES.keys()), shares)
    yield from (problem for problem in others if problem.digest not in by_part)


def _spread(
    problems: Sequence[Problem], workers: int | None, client: Any
) -> Iterator[dict[str, Solution]]:
    task, starts = partial(_solve_some, problems), range(0, len(problems), PROBLEMS_A_TASK)
    if client is None:
        return on_threads(task, starts, workers, tasks_a_worker=8)
    return (results for _, results in on_cluster(client, task, starts))


def _solve_some(problems: Sequence[Problem], start: int) -> dict[str, Solution]:
    return {problem.key: problem.solve() for problem in problems[start : start + PROBLEMS_A_TASK]}
