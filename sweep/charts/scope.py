"""What a chart shows of a study: the part that is left, and the choices that led to it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from sweep.answers.design.checklist import by_base_label
from sweep.answers.design.members import names_in
from sweep.answers.design.span_range import typed
from sweep.answers.query.conditions import (
    Where,
    clauses,
    comparison,
)
from sweep.answers.query.selection import narrow
from sweep.charts.captions import entry_text, joined_beam_text, noun
from sweep.charts.framing import Framing, read_threshold
from sweep.charts.holding import held, held_notes
from sweep.charts.values import depths, evenly, loaded, sampled, solve
from sweep.engine.source import Array, Field
from sweep.errors import SweepError, suggestion
from sweep.study.shear_models import check_models, models_for
from sweep.study.study import Study
from sweep.study.variables import AXES
from sweep.units.kinds import check_system

LABELLED_AXES = ("section", "beam", "material", "shear_model")  # the most telling first
# How many entries of an axis a chart looks at. The limits keep any chart within seconds.
MOST = {"beam": 300, "shear_model": 8, "material": 5_000, "section": 20_000}
JOINING_CHECKS = ("pareto", "span")
_SPAN = Field(("span",), "span", "span", True)


@dataclass(frozen=True, kw_only=True)
class Scope(Framing):
    """The part of `study` that is left, which can be solved at any span."""

    study: Study

    @classmethod
    def of(
        cls,
        study: Study,
        shear_above: object,
        where: Where,
        units: str | None,
        kind: str,
    ) -> "Scope":
        """Check the arguments of a chart of this kind, and narrow a plain study.

        In some kinds a beam's checks share its label, and in "span" conditions on the span are
        left to the search.
        """
        check_system(units)
        joins_checks, solves_span = kind in JOINING_CHECKS, kind == "span"
        threshold, found = read_threshold(shear_above), clauses(where)
        narrowing = [clause for clause in found if not (solves_span and clause.name == "span")]
        study = by_base_label(study) if joins_checks else study
        study, tests = narrow(study, [typed(clause) for clause in narrowing])
        # Curves also pass through spans that the study lacks, where these bounds still hold.
        bounds = [c for c in narrowing if c.name == "span" and c.relation not in ("=", "!=")]
        tests += [comparison(clause, _SPAN) for clause in bounds]
        system = units or study.units
        return cls(study=study, conditions=found, tests=tests, threshold=threshold, system=system)

    def count(self, axis: str) -> int:
        """The length of an axis."""
        return self.study.shape[AXES.index(axis)]

    def taking(self, axis: str, picks: Array | Sequence[int]) -> Self:
        """The same scope with only some entries of an axis."""
        return replace(self, study=self.study.take(**{axis: picks}))

    def sampling(self, axis: str, most: int | None = None) -> "Scope":
        """Cut a long axis down to a sample, and say so."""
        count, most = self.count(axis), most or MOST[axis]
        if count <= most:
            return self
        sentence = f"An even sample of {most:,} of the {count:,} {noun(axis)}s was examined."
        return self.taking(axis, sampled(count, most)).noting(sentence)

    def holding(self, *, but: Sequence[str]) -> "Scope":
        """Fix every other axis at one telling entry."""
        scope = self
        for axis in AXES:
            if axis not in but and axis not in self.held:
                count = scope.count(axis)
                index, why = _CHOOSERS[axis](scope) if count > 1 else (0, "")
                text = entry_text(scope.study, axis, index, self.system)
                text += f", {why.format(f'{count:,}')}" if why else ""
                scope = replace(scope.taking(axis, [index]), held=scope.held | {axis: text})
        return scope

    def holding_all_checks(self, suitable: Array | None = None, quality: str = "") -> "Scope":
        """Fix the beam at the first that is `suitable`, or has a load, and keep all its checks."""
        beams = self.study.beams
        checks = len(np.unique(beams.check_index))
        if suitable is None:
            suitable, quality = loaded(self.study).reshape(-1, checks).max(axis=1), "with a load"
        index, why = _first(suitable, quality)
        scope = self.taking("beam", np.arange(checks) + index * checks)
        text = joined_beam_text(scope.study.beams, self.system)
        text += f", {why.format(f'{len(suitable):,}')}" if len(suitable) > 1 else ""
        return replace(scope, held=self.held | {"beam": text})

    def with_every_model(self) -> "Scope":
        """Give a study of one shear model all the formulas that are defined for its sections."""
        if self.count("shear_model") > 1:
            return self
        skipped = ["none"] if "elasticity" in self.study.shear_models else ["none", "elasticity"]
        models = tuple(name for name in models_for(self.study.sections) if name not in skipped)
        models = ("layered",) * ("layered" in self.study.shear_models) + models
        try:
            check_models(self.study.sections, self.study.materials, models)
        except SweepError:
            return self.noting("The study has no shear modulus for any other model.")
        return replace(self, study=replace(self.study, shear_models=models)).noting(
            "The study has one shear model, so every formula for the section is shown."
        )

    def with_span_range(self) -> "Scope":
        """Give a study of one span a range around it."""
        if np.ptp(self.study.spans) > 0:
            return self
        only = entry_text(self.study, "span", 0, self.system)
        wider = self.study.with_spans(self.study.spans[0] * np.array([0.25, 2]))
        return replace(self, study=wider).noting(
            f"The only span is {only}, so spans from a quarter to twice that are shown."
        )

    def solve(self, spans: Array, *names: str) -> Array:
        """`values.solve` for this scope."""
        return solve(self.study, self.tests, spans, names)

    def caption(self) -> str:
        """That of any chart, and a word if nothing deflects."""
        unloaded = "" if loaded(self.study).any() else " There is no load, so nothing deflects."
        return super().caption() + unloaded

    def comparing(self, by: str | None) -> tuple["Scope", str | None]:
        """The axis that `by` names. For a parameter it is its axis, on which others are held."""
        coordinates = self.study.coordinates()
        if by is None or by not in coordinates:
            return self, by
        axis, scope = coordinates[by][0], self
        table, fixed = held(self.parameters(axis), [by])
        kinds = {name: one.kind for name, (_, one) in coordinates.items()}
        for sentence in held_notes(fixed, kinds, self.system):
            scope = scope.noting(sentence)
        return scope.taking(axis, table.index.to_numpy()), axis

    def parameters(self, axis: str) -> pd.DataFrame:
        """The coordinates of an axis, with a row for each entry."""
        found = self.study.coordinates().items()
        return pd.DataFrame({name: one.values for name, (own, one) in found if own == axis})

    def axes_to_compare(self, by: str | None) -> list[str]:
        """The axis that `by` names, or those that have several entries, or else the section's."""
        if by is not None and by not in LABELLED_AXES:
            known = [*LABELLED_AXES, *self.study.coordinates()]
            raise SweepError(f'by: no axis or parameter "{by}"{suggestion(str(by), known)}')
        return [by] if by else [a for a in LABELLED_AXES if self.count(a) > 1] or ["section"]


def _first(suitable: Array, quality: str) -> tuple[int, str]:
    index = int(np.argmax(suitable))
    return index, "the first of {}" + (f" {quality}" if index else "")


def _middle_section(scope: Scope) -> tuple[int, str]:
    """The section of median depth, among those that meet the conditions at some span."""
    picks = np.arange(scope.count("section"))
    if set(names_in(scope.tests)) - {"span"}:
        picks = sampled(len(picks), MOST["section"])
        trial = scope.study.take(beam=[0], shear_model=[0], material=[0], section=picks)
        spans = trial.spans[evenly(len(trial.spans), 20)]
        meets = np.isfinite(solve(trial, scope.tests, spans, ["deflection"])).any(axis=-1).ravel()
        picks = picks[meets] if meets.any() else picks
    order = np.argsort(depths(scope.study)[picks], kind="stable")
    return int(picks[order[(len(order) - 1) // 2]]), "the middle one of {}"


def _middle_span(scope: Scope) -> tuple[int, str]:
    return int(np.argsort(scope.study.spans)[scope.count("span") // 2]), "the middle one of {}"


# Each gives an index, and the reason with a place for the length of the axis.
_CHOOSERS = {
    "beam": lambda scope: _first(loaded(scope.study), "with a load"),
    "shear_model": lambda scope: _first(np.array(scope.study.shear_models) != "none", "with shear"),
    "material": lambda scope: (0, "the first of {}"),
    "section": _middle_section,
    "span": _middle_span,
}
