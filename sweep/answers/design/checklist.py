"""All that a beam must pass: the limits of each of its checks, and those given as options."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from sweep.answers.design.beam_text import combination_text
from sweep.answers.design.criteria import Criteria
from sweep.answers.design.members import BeamMembers, sound_at
from sweep.answers.design.rules import NamedRules, Rule
from sweep.answers.query.conditions import Comparison
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.mechanics.members import Members
from sweep.mechanics.utilisation import limit_causes, limit_ratios
from sweep.study.causes import Causes
from sweep.study.checks import Check
from sweep.study.study import Study

NO_CHECK = Check("", (), (), ())  # stands in for the checks of a config that has none


def by_base_label(study: Study) -> Study:
    """The study with one label for all checks of a beam, so that no condition on it drops one."""
    return replace(study, beams=replace(study.beams, labels=study.beams.base_labels))


@dataclass(frozen=True, eq=False)
class Checklist:
    """The beams of `study` stand once for each of `checks`, and `criteria` hold in every one."""

    study: Study
    criteria: Criteria

    @cached_property
    def checks(self) -> list[Check]:
        """Those that conditions have left."""
        beams = self.study.beams
        return [beams.checks[n] if n >= 0 else NO_CHECK for n in np.unique(beams.check_index)]

    @property
    def has_checks(self) -> bool:
        """Whether the config has any."""
        return bool(self.study.beams.checks)

    @cached_property
    def joined(self) -> Study:
        """The study with each beam once, for its labels."""
        return self.study.take(beam=np.arange(0, len(self.study.beams), len(self.checks)))

    @cached_property
    def options(self) -> list[tuple[Comparison, Rule]]:
        """The criteria on a case's results, as opposed to those on a section's depth."""
        given = zip(self.criteria.tests, self.criteria.typed, strict=True)
        return [
            (test, Rule("", name, text, test.per_span or test.name != name))
            for test, (name, text) in given
            if name != "depth"
        ]

    @cached_property
    def rules(self) -> list[Rule]:
        """Every limit, check by check, in the order of `Designs.ratios_at`."""
        return [rule for check in self.checks for rule in self.rules_of(check)]

    def rules_of(self, check: Check) -> list[Rule]:
        """A check's own limits, and then the options."""
        own = [Rule.of(check, limit) for limit in check.limits]
        return own + [replace(rule, check=check.name) for _, rule in self.options]

    @cached_property
    def deflecting(self) -> list[bool]:
        """Which checks give a design its deflection: those that limit it, or else all."""
        limited = [any(one.variable == "deflection" for one in c.limits) for c in self.checks]
        return limited if any(limited) else [True] * len(limited)

    @property
    def names(self) -> list[str]:
        """The variables that members must be ready for."""
        return [*self.criteria.names, *["utilisation"] * any(c.limits for c in self.checks)]

    def require_limit(self) -> None:
        """Refuse a list without a limit, since there is no default."""
        if not self.rules:
            raise SweepError(
                'give a deflection limit, such as --deflection-limit L/360 or "20 mm", or a limit '
                "on stress, or give the config a [[check]] with limits"
            )

    def about(self) -> list[str]:
        """Sentences that state every check's factors and limits."""
        sentences = []
        for check in self.checks if self.has_checks else []:
            limits = "; ".join(rule.phrase for rule in self.rules_of(check)[: len(check.limits)])
            sentences.append(
                f'Check "{check.name}": {combination_text(check)}; {limits or "no limit"}.'
            )
        if self.criteria.typed:
            given = "; ".join(Rule("", *typed, False).phrase for typed in self.criteria.typed)
            sentences.append(f"Limits{' in every check' * self.has_checks}: {given}.")
        return sentences

    def beams_of(self, beam: int) -> range:
        """Where the checks of a beam of `joined` stand in `study`."""
        return range(beam * len(self.checks), (beam + 1) * len(self.checks))

    def items_of(self, beam: int) -> Array:
        """The parts of a beam of `joined`, in all its checks."""
        beams, own = self.study.beams, self.beams_of(beam)
        return beams.items[beams.offsets[own.start] : beams.offsets[own.stop]]

    @cached_property
    def named(self) -> NamedRules:
        """The rules, and each again with every part, sign and combination that may govern it."""
        options = [None] * len(self.options)
        each = ([*((check, one) for one in check.limits), *options] for check in self.checks)
        return NamedRules(self.rules, [one for own in each for one in own], Causes(self.study))

    def rule_names(self) -> list[str]:
        """A short name for each of `named.all`, and last an empty one for the index -1."""
        return [*self.named.names(), ""]

    def governing(self, rules: Array) -> tuple[Array, Array]:
        """The check and the limit for indices into `named.all`, in words; None for -1."""
        checks = np.array([*(rule.check or None for rule in self.named.all), None], dtype=object)
        limits = np.array([*(rule.phrase for rule in self.named.all), None], dtype=object)
        return checks[rules], limits[rules]

    def worded(self, values: dict[str, Array]) -> dict[str, Array]:
        """Values of some picks, with "rule" in words. It is NaN where nothing was picked."""
        if "rule" not in values:
            return values
        checks, limits = self.governing(np.nan_to_num(values["rule"], nan=-1).astype(int))
        named = {name: own for name, own in values.items() if name != "rule"}
        return named | {"governs": checks, "limit": limits}


@dataclass(frozen=True)
class Designs:
    """Members on one beam of `checklist.joined`, under all its checks."""

    members: Members
    checklist: Checklist
    beam: int

    def __len__(self) -> int:
        return len(self.members)

    def __getitem__(self, index: Any) -> Self:
        return replace(self, members=self.members[index])

    def each_check(self) -> Iterator[BeamMembers]:
        """The members under the loads of each check."""
        for beam in self.checklist.beams_of(self.beam):
            yield BeamMembers(self.members.properties, self.checklist.study, beam)

    def sound_at(self, spans: Array) -> Array:
        """At which of `spans` every check can be solved."""
        beams = self.checklist.beams_of(self.beam)
        return np.all([sound_at(self.checklist.study, beam, spans) for beam in beams], axis=0)

    def ratios_at(self, spans: Array) -> Array:
        """Demand over allowance by (rule, member), each member at a sound span of its own."""
        return self._ratios(spans, paired=True)

    def ratios_over(self, spans: Array) -> Array:
        """Demand over allowance by (rule, the members' axes, span)."""
        return self._ratios(spans, paired=False)

    def _ratios(self, spans: Array, paired: bool) -> Array:
        tests, ratios = [test for test, _ in self.checklist.options], []
        for check, members in zip(self.checklist.checks, self.each_check(), strict=True):
            ratios += members.ask(limit_ratios, spans, paired) if check.limits else []
            values = (members.at if paired else members.over)(spans, {t.name for t in tests})
            ratios += [values[test.name] / test.limit(spans) for test in tests]
        return np.array(ratios)

    def explained(self, rules: Array, spans: Array, paired: bool = True) -> Array:
        """`rules` that govern at `spans`, as indices into `checklist.named.all` with their causes.

        They are by flat member, each at its own span, or else laid out as `ratios_over` has them.
        """
        named = self.checklist.named
        wanted = named.has_causes(rules) & (np.isfinite(spans) if paired else True)
        if not wanted.any():
            return rules
        if not paired:
            return named.with_causes(rules, self._causes(spans, paired))
        found = rules.copy()
        found[wanted] = named.with_causes(
            rules[wanted], self[wanted]._causes(spans[wanted], paired)
        )
        return found

    def _causes(self, spans: Array, paired: bool) -> list[Array]:
        codes, options = [], [np.empty(0)] * len(self.checklist.options)
        for check, members in zip(self.checklist.checks, self.each_check(), strict=True):
            codes += members.ask(limit_causes, spans, paired) if check.limits else []
            codes += options
        return codes

    def excess_over(self, spans: Array) -> Array:
        """The utilisation less one, for every member at each of `spans`."""
        return self.ratios_over(spans).max(axis=0) - 1

    def excess_at(self, spans: Array) -> Array:
        """The same for each member at its own span; NaN where the beam is not sound."""
        sound, found = self.sound_at(spans), np.full(len(spans), np.nan)
        found[sound] = self[sound].ratios_at(spans[sound]).max(axis=0) - 1
        return found


def with_and_without_shear(members: Members) -> Members:
    """Flat members, followed by the same rigid in shear."""
    rigid = members.rigid().properties
    return Members({n: np.concatenate([own, rigid[n]]) for n, own in members.properties.items()})
