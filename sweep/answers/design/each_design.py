"""An answer about a plain study, given for each design of a study with parameters or rows."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from sweep.answers.design.frame_stream import Answer
from sweep.answers.query.conditions import Where
from sweep.answers.query.designs import choose
from sweep.display.frames import described
from sweep.engine.source import Array
from sweep.errors import SweepError, located
from sweep.study.designs import Designs
from sweep.study.folding import folded
from sweep.study.one_design import design_name, is_possible, one_design
from sweep.study.study import Study

Ask = Callable[[Study, Where], Answer]
# For designs by (design, dimension): rows, and the design of each. Designs may be left out.
AskMany = Callable[[Array], tuple[pd.DataFrame, Array] | None]
# Given a study, one of its designs as a plain study, and conditions; None if it cannot serve.
Together = Callable[[Study, Study, Where], AskMany | None]

CASES_A_BATCH = 2**19


def for_each_design(
    study: Study, where: Where, ask: Ask, remark: str, among: bool, together: Together | None = None
) -> Answer:
    """The rows of each design in turn, after a column for each of its dimensions.

    A design that cannot exist has one row, whose column `remark` says why. If the answer chooses
    `among` sections, parameters that only shape those give more of them to choose from.
    `together` gives the same rows for many designs at once, and the rest are asked one by one.
    """
    if study.designs is None:
        return ask(study, where)
    chosen = choose(study, where)
    study = folded(chosen.study, ["section"]) if among and chosen.meets.all() else chosen.study
    if (designs := study.designs) is None:
        return ask(study, chosen.where)
    meets = chosen.meets if study is chosen.study else np.ones(designs.shape, bool)
    places = np.argwhere(meets)
    each = (place.tolist() for place in places)
    first = next((place for place in each if is_possible(study, place)), places[0].tolist())
    plain = one_design(study, first)
    sample = ask(plain, chosen.where)
    blank = next(sample.frames).iloc[:0]
    ask_many = together(study, plain, chosen.where) if together else None

    def alone(design: Array) -> Iterator[pd.DataFrame]:
        if not is_possible(study, design.tolist()):
            reason = f"cannot exist: {designs.reason(design.tolist())}"
            yield _labelled(blank.reindex([0]).assign(**{remark: reason}), designs, design, blank)
            return
        with located(design_name(study, design.tolist())):
            own = ask(one_design(study, design.tolist()), chosen.where).frames
            yield from (_labelled(frame, designs, design, blank) for frame in own)

    def frames() -> Iterator[pd.DataFrame]:
        step = max(1, CASES_A_BATCH * len(designs) // max(study.cases, 1))
        for batch in (places[start : start + step] for start in range(0, len(places), step)):
            frame, owners = (ask_many and ask_many(batch)) or (blank, np.empty(0, np.int64))
            frame, done = _labelled(frame, designs, batch[owners].T, blank), 0
            for number in np.setdiff1d(np.arange(len(batch)), owners):
                if (before := int(np.searchsorted(owners, number))) > done:
                    yield frame.iloc[done:before]
                yield from alone(batch[number])
                done = before
            if done < len(frame):
                yield frame.iloc[done:]

    return replace(sample, study=study, frames=frames())


def _labelled(
    frame: pd.DataFrame, designs: Designs, design: Array, like: pd.DataFrame
) -> pd.DataFrame:
    """`design` has for each dimension one index, or one for each row."""
    kinds = dict(like.attrs["kinds"])
    for place, dim, index in zip(itertools.count(), designs.dims, design):
        if dim in frame and dim not in ("span", "depth"):
            raise SweepError(f'the answer has a column "{dim}" of its own; rename the parameter')
        frame = frame.drop(columns=dim, errors="ignore")
        frame.insert(place, dim, designs.labels(dim)[index])
        kinds[dim] = designs.parameters[dim].kind
    return described(frame, kinds, like.attrs["unit_system"])
