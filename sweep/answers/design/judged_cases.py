"""Every case of a study with designs, judged as `Candidates` judges those of a plain one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from sweep.answers.design.candidates import DEFLECTIONS, greatest
from sweep.answers.design.checklist import NO_CHECK, Checklist
from sweep.answers.design.members import meeting, names_in
from sweep.answers.query.conditions import Comparison
from sweep.engine.questions import Answers, ask_each_block
from sweep.engine.source import Array
from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.case_variables import solve_variables
from sweep.mechanics.cases import Cases
from sweep.mechanics.shortcuts.route import Router
from sweep.mechanics.utilisation import limit_causes, limit_ratios
from sweep.study.checks import Check
from sweep.study.variables import CASE_VARIABLES, STRESSES

CASES_A_BLOCK = 2**16
_OF_MEMBERS = ("mass_per_length", "EI")
_FLAGS = ("passes", "passes_rigid", "is_defined")


def judged(checklist: Checklist, tests: Sequence[Comparison], workers: int | None) -> Answers:
    """Arrays over the axes of `checklist.joined`. Each case must also meet `tests`.

    They say where it `passes`, where it would if rigid in shear, and whether the section has its
    mass and all that is limited. A case that cannot exist has none of the three.
    """
    study, names = checklist.study, checklist.criteria.names
    kept = [*_FLAGS, *_OF_MEMBERS, *DEFLECTIONS, *names]
    kept += ["utilisation", "rule"] * checklist.has_checks
    arrays = {name: np.empty(study.shape) for name in kept}
    needed = [*DEFLECTIONS, *names_in(tests), *checklist.names]
    needed = [name for name in dict.fromkeys(needed) if name not in ("depth", "span_to_depth")]
    question = partial(_Judge(checklist, tests, Router(study, interpolates=False)).ask, kept)
    for slices, found in ask_each_block(study, needed, question, CASES_A_BLOCK, workers):
        for name, whole in arrays.items():
            whole[slices] = found.get(name, np.nan)
    shape = (-1, len(checklist.checks), *study.shape[1:])
    return _joined(checklist, {name: whole.reshape(shape) for name, whole in arrays.items()})


def _joined(checklist: Checklist, each: Answers) -> Answers:
    """The checks lie along the second axis. A NaN is the greatest utilisation."""
    values: Answers = {}
    others = [name for name in checklist.criteria.names if name not in DEFLECTIONS]
    for check, deflects in enumerate(checklist.deflecting):
        names = [*others, *DEFLECTIONS * deflects]
        values = greatest(values, {name: each[name][:, check] for name in names})
    if checklist.has_checks:
        worst = each["utilisation"].argmax(axis=1, keepdims=True)
        values |= {n: np.take_along_axis(each[n], worst, 1)[:, 0] for n in ("utilisation", "rule")}
    values |= {name: each[name][:, 0] for name in _OF_MEMBERS}
    return values | {name: (each[name] == 1).all(axis=1) for name in _FLAGS}


@dataclass(frozen=True)
class _Judge:
    checklist: Checklist
    tests: Sequence[Comparison]
    router: Router

    def ask(self, names: Sequence[str], cases: Cases) -> Answers:
        """Flat answers for a block."""
        parts = [(self._one_check(one), one.shape) for one in cases.beam_by_beam()]
        return {
            name: np.concatenate([np.broadcast_to(p[name], s).ravel() for p, s in parts]) * 1.0
            for name in names
        }

    def _one_check(self, cases: Cases) -> Answers:
        stop_if_cancelled()
        checklist, criteria, spans = self.checklist, self.checklist.criteria, cases.of_spans()
        index = cases.beams.check_index[cases.chosen.start]
        check = cases.beams.checks[index] if index >= 0 else NO_CHECK
        names = [*_OF_MEMBERS, *DEFLECTIONS, "bending_deflection", *criteria.names]
        found = self._values(cases, [*names, *names_in(self.tests)])
        sizes = [test for test in criteria.tests if test.name == "depth"]
        allowed = meeting([*self.tests, *sizes], found, spans)
        passes = allowed & criteria.met(found, spans)
        if checklist.has_checks:
            found |= self._rated(check, cases, found)
            passes = passes & (found["utilisation"] <= 1)
        if not checklist.has_checks and set(criteria.names) <= {"deflection", "depth"}:
            without = criteria.met(found | {"deflection": found["bending_deflection"]}, spans)
        else:
            rigid = replace(cases, members=cases.members.rigid())
            ratios = self._ratios(check, rigid, self._values(rigid, criteria.names))
            without = np.asarray((ratios <= 1).all(axis=0))
        own = cases.members.properties
        needed = [STRESSES[name][1] if name in STRESSES else name for name in criteria.names]
        lacks = [np.isnan(cases.of_members(n)) for n in ("mass_per_length", *needed) if n in own]
        flags = passes, allowed & without, ~np.any(lacks, axis=0)
        return found | dict(zip(_FLAGS, map(np.asarray, flags), strict=True))

    def _values(self, cases: Cases, names: Sequence[str]) -> Answers:
        solved = {name for name in names if name in CASE_VARIABLES}
        found = solve_variables(self.router, cases, solved) if solved else {}
        if "span_to_depth" in names:
            found["span_to_depth"] = cases.of_spans() / cases.of_members("depth")
        return found | {name: cases.of_members(name) for name in names if name not in found}

    def _ratios(self, check: Check, cases: Cases, values: Answers) -> Array:
        """Demand over allowance for each of the check's rules."""
        ratios = limit_ratios(self.router, cases) if check.limits else []
        ratios += [values[t.name] / t.limit(cases.of_spans()) for t, _ in self.checklist.options]
        return np.array(ratios).reshape(-1, *cases.shape)

    def _rated(self, check: Check, cases: Cases, values: Answers) -> Answers:
        ratios, checklist = self._ratios(check, cases, values), self.checklist
        if not len(ratios):
            return {"utilisation": np.array(-np.inf), "rule": np.array(-1)}
        first = next(n for n, rule in enumerate(checklist.rules) if rule.check == check.name)
        rules = first + ratios.argmax(axis=0)
        if checklist.named.has_causes(rules).any():
            codes = [np.empty(0)] * first + limit_causes(self.router, cases)
            rules = checklist.named.with_causes(rules, codes)
        return {"utilisation": ratios.max(axis=0), "rule": rules}
