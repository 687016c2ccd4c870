"""The rows of `sweep check`: each member with its labels, its result, and why it has none."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from sweep.answers.check.ratings import Ratings, rate
from sweep.answers.design.checklist import Checklist, by_base_label
from sweep.answers.design.criteria import Criteria
from sweep.answers.query.conditions import Comparison, Where
from sweep.answers.query.selection import narrow
from sweep.display.frames import described
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.study.designs import ROW, Designs
from sweep.study.study import Study
from sweep.study.variables import AXES

RESULTS = ("passes", "fails", "unknown", "cannot exist")
RATED = ("utilisation", "governs", "limit", "shear_fraction", "utilisation_without_shear")
_KINDS = {"span": "span", "shear_fraction": "fraction"}
_KINDS |= dict.fromkeys(("utilisation", "utilisation_without_shear"), "number")
_OUTSIDE = (
    "",
    "outside the theory: a bay is under two depths",
    "outside the theory: it deflects by over a tenth of its longest bay",
    "outside the theory: a bay is under two depths, and it deflects by over a tenth of the longest",
)


@dataclass(frozen=True, eq=False)
class Schedule:
    """`frame` has a row for each member. Its index counts the cases of `checklist.joined`, flat."""

    checklist: Checklist
    frame: pd.DataFrame

    @classmethod
    def of(cls, study: Study, where: Where, workers: int | None) -> Self:
        """The members that meet the conditions. One without a result is never left out for it."""
        study, tests = narrow(by_base_label(study), where)
        checklist = Checklist(study, Criteria())
        _refuse_unsound(checklist, tests)
        frame = _frame(checklist, rate(checklist, workers))
        for test in tests:
            values = frame[test.name].to_numpy()
            frame = frame[test.holds(values, np.empty(0)) | frame["utilisation"].isna()]
        return cls(checklist, frame)

    @cached_property
    def shared(self) -> list[str]:
        """The columns of labels that say nothing of one row that is not so of all."""
        lengths = dict(zip(self.checklist.study.axes, self.checklist.joined.shape, strict=True))
        alike = (n for n in AXES if self.frame[n].nunique() == 1 and self.frame[n].notna().all())
        return [name for name in alike if lengths.get(name, 1) == 1]

    def tally(self) -> str:
        """Such as "Of 40 members, 37 pass, 2 fail and 1 cannot exist"."""
        counts = [int((self.frame["result"] == result).sum()) for result in RESULTS]
        several = ("pass", "fail", "have no result", "cannot exist")
        single = ("passes", "fails", "has no result", "cannot exist")
        words = zip(counts, single, several, strict=True)
        parts = [f"{n:,} {one if n == 1 else many}" for n, one, many in words if n]
        total = f"{len(self.frame):,} member{'s' * (len(self.frame) != 1)}"
        outside = int(self.frame["note"].isin(_OUTSIDE[1:]).sum())
        beyond = f" Beam theory does not cover {outside:,} of them: see the notes." * bool(outside)
        return f"Of {total}: {', '.join(parts)}.{beyond}" if parts else "No member is left."


def _refuse_unsound(checklist: Checklist, tests: Sequence[Comparison]) -> None:
    if not checklist.rules:
        raise SweepError(
            "there is nothing to check; give the config a [[check]] with a limit, such as "
            'deflection = "bay/300"'
        )
    for test in tests:
        if test.name not in ("utilisation", "shear_fraction"):
            raise SweepError(
                f"where: {test.name} differs from check to check; choose by labels, coordinates, "
                "utilisation or shear_fraction"
            )


def _frame(checklist: Checklist, ratings: Ratings) -> pd.DataFrame:
    study, used = checklist.joined, ratings.utilisation
    governs, limit = checklist.governing(ratings.rule)
    reasons = _reasons(checklist)
    results = np.select([reasons != "", used <= 1, used > 1], [3, 0, 1], 2)
    outside = np.array(_OUTSIDE, dtype=object)[ratings.short + 2 * ratings.large]
    found = used, governs, limit, ratings.shear_fraction, ratings.without_shear
    labels, kinds = _labels(study)
    if taken := labels.keys() & {*RATED, "result", "note"}:
        raise SweepError(f'the checks need the name "{min(taken)}"; rename that parameter')
    columns = labels | dict(zip(RATED, found, strict=True))
    columns["result"] = np.array(RESULTS, dtype=object)[results]
    columns["note"] = np.where(reasons != "", reasons, outside)
    order = np.arange(study.cases).reshape(study.shape)
    order = (np.moveaxis(order, -1, 0) if ROW in study.axes else order).ravel()
    flat = {name: np.broadcast_to(one, study.shape).ravel()[order] for name, one in columns.items()}
    frame = pd.DataFrame({ROW: np.arange(1, study.cases + 1)} | flat, index=order)
    return described(frame, _KINDS | kinds, study.units)


def _labels(study: Study) -> tuple[dict[str, Array], dict[str, str]]:
    """What tells the members apart, as arrays that broadcast, and the kinds of the parameters."""
    count = len(study.axes)
    labels = {
        name: values.reshape([-1 if other == axis else 1 for other in range(count)])
        for axis, (name, values) in enumerate(study.labels().items())
    }
    if not (designs := study.designs):
        return labels, {}
    for axis, name in ((2, "material"), (3, "section")):
        picks = getattr(designs, f"{name}s").picks
        picked = np.append(getattr(study, f"{name}s").labels, [None])[picks]
        labels[name] = picked.reshape(-1, *[1] * (count - axis - picks.ndim), *picks.shape[1:])
    spans = {} if designs.spans is None else {"span": designs.spans}
    kinds = {dim: designs.parameters[dim].kind for dim in designs.dims if dim != ROW}
    return {name: labels.pop(name) for name in AXES[:4]} | spans | labels, kinds


def _reasons(checklist: Checklist) -> Array:
    """Why each member cannot exist, after the line of its row; "" for those that can."""
    study, designs = checklist.study, checklist.study.designs
    reasons = np.full(checklist.joined.shape, "", dtype=object)
    if designs and designs.faults:
        codes = _fault_codes(study, designs, len(checklist.checks))
        reasons = np.array(["", *designs.reasons], dtype=object)[codes]
        if designs.lines is not None:
            lines = np.broadcast_to(designs.lines, codes.shape)[codes > 0]
            reasons[codes > 0] = [f"line {line}: " for line in lines] + reasons[codes > 0]
    return reasons


def _fault_codes(study: Study, designs: Designs, checks: int) -> Array:
    codes = np.zeros(study.shape, np.int64)
    for own in designs.faults:
        codes = np.where(codes > 0, codes, own if designs.spans is None else own[:, :, :, :, 0])
    return (
        codes.reshape(-1, checks, math.prod(study.shape[1:]))
        .max(axis=1)
        .reshape(-1, *study.shape[1:])
    )
