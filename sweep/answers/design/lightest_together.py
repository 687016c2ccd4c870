"""The rows of `lightest` for many designs at once, through the block function."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sweep.answers.design.candidates import by_mass
from sweep.answers.design.checklist import Checklist, by_base_label
from sweep.answers.design.criteria import Criteria
from sweep.answers.design.each_design import AskMany
from sweep.answers.design.judged_cases import judged
from sweep.answers.design.picks import listed, no_picks
from sweep.answers.query.conditions import Comparison, Where, clauses
from sweep.answers.query.selection import split_conditions
from sweep.engine.source import Array, study_fields
from sweep.study.batches import batch_of, held_by_part, labels_by_design, lost_sections
from sweep.study.designs import COLUMN, Designs
from sweep.study.one_design import with_numbers
from sweep.study.study import Study
from sweep.study.variables import AXES, CASE_VARIABLES
from sweep_kernels import items as it

# Cases of one design. A larger one is quicker alone, where no section above its picks is solved.
MOST_CASES = 2**15


def picking_together(
    criteria: Criteria, top: int, workers: int | None, study: Study, plain: Study, where: Where
) -> AskMany | None:
    """None where the conditions, or the names of combinations, change with the design."""
    designs = study.designs
    assert designs is not None
    has_factors = np.isin(designs.cells[:, COLUMN], (it.FACTOR, it.SUSTAINED)).any()
    if has_factors and any(check.choices for check in study.beams.checks):
        return None
    fields, labels = study_fields(by_base_label(plain).with_variables(list(CASE_VARIABLES)))
    masks, tests = split_conditions(clauses(where), fields, labels.__getitem__)
    for axis, mask in masks.items():
        if axis in ("material", "section"):
            if designs.dims_of((choices := getattr(designs, f"{axis}s")).picks):
                return None
            present = np.flatnonzero(choices.picks.ravel() >= 0)
            study = _named(study.take(**{axis: present}), axis, plain)
        if len(mask) != study.shape[AXES.index(axis)]:
            return None
        study = study.take(**{axis: np.flatnonzero(mask)})
    if study.cases > MOST_CASES * len(designs):
        return None
    return _Together(by_base_label(study), criteria, tests, top, workers).rows


def _named(study: Study, axis: str, plain: Study) -> Study:
    """With the labels that `plain` has on an axis, so that narrowing it changes none."""
    designs = study.designs
    assert designs is not None
    choices = replace(getattr(designs, f"{axis}s"), labels=plain.labels()[axis])
    return replace(study, designs=replace(designs, **{f"{axis}s": choices}))


@dataclass(frozen=True)
class _Together:
    study: Study
    criteria: Criteria
    tests: Sequence[Comparison]
    top: int
    workers: int | None

    def rows(self, places: Array) -> tuple[pd.DataFrame, Array] | None:
        """Left out are designs that lose more than some sections, or that must be refused."""
        batch = batch_of(self.study, places)
        is_whole, by_part = ~lost_sections(batch).all(axis=0), held_by_part(batch)
        groups = [
            np.flatnonzero(is_whole & own) for own in (by_part, ~by_part) if own[is_whole].any()
        ]
        if not groups:
            return None
        frames, rows = zip(*(self._of_alike(places[own]) for own in groups), strict=True)
        owners = np.concatenate([own[at] for own, at in zip(groups, rows, strict=True)])
        order = np.argsort(owners, kind="stable")
        return pd.concat(frames).iloc[order], owners[order]

    def _of_alike(self, places: Array) -> tuple[pd.DataFrame, Array]:
        """In all of these designs a limit names the part and sign that govern, or in none."""
        checklist = Checklist(batch_of(self.study, places), self.criteria)
        found = judged(checklist, self.tests, self.workers)
        if "span" not in checklist.study.axes:
            found = {name: values[:, :, :, :, None] for name, values in found.items()}
        # By design, beam, model, material, span and section.
        found = {name: values.transpose(5, 0, 1, 2, 4, 3) for name, values in found.items()}
        lost = lost_sections(checklist.study)
        is_sound = np.asarray((found["is_defined"].all(axis=(1, 2, 3, 4)) | lost.T).all(axis=1))
        columns, owners = self._columns(checklist, found, lost)
        kept = is_sound[owners]
        frame = pd.DataFrame({name: values[kept] for name, values in columns.items()})
        return frame, owners[kept]

    def _columns(
        self, checklist: Checklist, found: dict[str, Array], lost: Array
    ) -> tuple[dict[str, Array], Array]:
        study, (*shape, count) = checklist.joined, found["passes"].shape
        designs = study.designs
        assert designs is not None
        order = by_mass(found, count)[0]
        ranked = {
            name: np.take_along_axis(values.reshape(-1, count), order, 1)[:, :, None]
            for name, values in found.items()
        }
        true, bending = no_picks(checklist, (len(order), 1, min(self.top, count)))
        true.add(ranked["passes"], ranked, order, np.arange(1))
        bending.add(ranked["passes_rigid"], ranked, order, np.arange(1))
        sections, each = labels_by_design(study, "section", lost), len(order) // len(designs)
        cells, columns = listed(checklist, true, bending, lambda n, at: sections[at, n // each])
        owners, beam, model, material, span = np.unravel_index(cells, shape)
        if designs.limit_values:
            columns["limit"] = _in_numbers(columns["limit"], designs, owners)
        spans = study.spans[span] if designs.spans is None else _of_each(designs.spans, owners)
        return {
            "beam": study.beams.labels[beam],
            "shear_model": study.labels()["shear_model"][model],
            "material": labels_by_design(study, "material")[material, owners],
            "span": spans,
        } | columns, owners


def _of_each(values: Array, owners: Array) -> Array:
    return values[owners * (len(values) > 1)]


def _in_numbers(limits: Array, designs: Designs, owners: Array) -> Array:
    """The limit of each row, with its design's numbers in place of the parameters."""
    numbers, texts = pd.factorize(limits)
    values = [_of_each(one, owners) for one in designs.limit_values.values()]
    distinct, back = np.unique(np.column_stack([numbers, *values]), axis=0, return_inverse=True)
    worded = [
        with_numbers(texts[int(n)], dict(zip(designs.limit_values, own, strict=True)), designs)
        if n >= 0
        else None
        for n, *own in distinct.tolist()
    ]
    return np.array(worded, dtype=object)[back.ravel()]
