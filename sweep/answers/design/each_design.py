"""An answer about a plain study, given for each design of a study with parameters or rows."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from sweep.answers.design.frame_stream import Answer
from sweep.answers.query.conditions import Where
from sweep.answers.query.designs import choose
from sweep.display.frames import described
from sweep.errors import SweepError, located
from sweep.study.designs import Designs
from sweep.study.folding import folded
from sweep.study.one_design import design_name, is_possible, one_design
from sweep.study.study import Study

Ask = Callable[[Study, Where], Answer]


def for_each_design(study: Study, where: Where, ask: Ask, remark: str, among: bool) -> Answer:
    """The rows of each design in turn, after a column for each of its dimensions.

    A design that cannot exist has one row, whose column `remark` says why. If the answer chooses
    `among` sections, parameters that only shape those give more of them to choose from.
    """
    if study.designs is None:
        return ask(study, where)
    chosen = choose(study, where)
    study = folded(chosen.study, ["section"]) if among and chosen.meets.all() else chosen.study
    if (designs := study.designs) is None:
        return ask(study, chosen.where)
    meets = chosen.meets if study is chosen.study else np.ones(designs.shape, bool)
    places = np.argwhere(meets).tolist()
    first = next((place for place in places if is_possible(study, place)), places[0])
    sample = ask(one_design(study, first), chosen.where)
    blank = next(sample.frames).iloc[:0]

    def frames() -> Iterator[pd.DataFrame]:
        for design in places:
            if not is_possible(study, design):
                lost = blank.reindex([0]).assign(
                    **{remark: f"cannot exist: {designs.reason(design)}"}
                )
                yield _labelled(lost, designs, design, blank)
                continue
            with located(design_name(study, design)):
                own = ask(one_design(study, design), chosen.where).frames
                yield from (_labelled(frame, designs, design, blank) for frame in own)

    return replace(sample, study=study, frames=frames())


def _labelled(
    frame: pd.DataFrame, designs: Designs, design: Sequence[int], like: pd.DataFrame
) -> pd.DataFrame:
    kinds = dict(like.attrs["kinds"])
    for place, dim, index in zip(itertools.count(), designs.dims, design):
        if dim in frame and dim not in ("span", "depth"):
            raise SweepError(f'the answer has a column "{dim}" of its own; rename the parameter')
        frame = frame.drop(columns=dim, errors="ignore")
        frame.insert(place, dim, designs.labels(dim)[index])
        kinds[dim] = designs.parameters[dim].kind
    return described(frame, kinds, like.attrs["unit_system"])
