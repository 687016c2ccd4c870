"""Asking every case of a study something other than its variables, block by block."""

from collections.abc import Callable, Collection, Iterator, Mapping

import numpy as np

from sweep.engine.design_blocks import DesignBlocks
from sweep.engine.first_run import large_job
from sweep.engine.plan import Slices, block_cases, extent, plan_blocks
from sweep.engine.section_solves import solve_sections
from sweep.engine.source import Array
from sweep.engine.threads import on_threads
from sweep.mechanics.cases import Cases
from sweep.mechanics.members import MemberProperties
from sweep.study.study import Study

Answers = dict[str, Array]
Question = Callable[[Cases], Answers]  # each array has the flat cases on its first axis


def ask_each_block(
    study: Study, names: Collection[str], question: Question, most: int, workers: int | None
) -> Iterator[tuple[Slices, Answers]]:
    """Each block of at most about `most` cases, with its answers in its own shape.

    Members have what the variables in `names` need. A case that cannot exist gets NaN, and a block
    in which none can has no answers.
    """
    study = study.with_variables(list(names))
    held, plan = large_job(study.cases), plan_blocks(study, min(most, block_cases(study)), False)
    solve_sections(study, workers)
    members = MemberProperties(study, names)
    designs = DesignBlocks(study, members) if study.designs else None

    def ask(number: int) -> tuple[Slices, Answers]:
        slices = plan.slices(number)
        if designs:
            return slices, _of_designs(designs, slices, question)
        cases = Cases(
            study.beams, slices[0], members.block(*slices[1:4])[1], study.spans[slices[4]]
        )
        found = question(cases).items()
        return slices, {name: flat.reshape(extent(slices) + flat.shape[1:]) for name, flat in found}

    yield from on_threads(ask, range(len(plan)), workers, tasks_a_worker=4)
    del held


def _of_designs(designs: DesignBlocks, slices: Slices, question: Question) -> Answers:
    """The cases are numbered as they are asked, and their numbers come back in their places."""
    answers: Answers = {}

    def fill(cases: Cases, out: Mapping[str, Array]) -> None:
        answers.update(question(cases))
        out["number"][...] = np.arange(out["number"].size).reshape(out["number"].shape)

    numbers = np.empty(extent(slices))
    designs.compute(slices, {"number": numbers}, fill)
    lost = np.isnan(numbers)
    found = {name: flat[np.where(lost, 0, numbers).astype(int)] for name, flat in answers.items()}
    for values in found.values():
        values[lost] = np.nan
    return found
