"""The sections of a study in order of mass, for each shear model and material, and their checks."""

import threading
from dataclasses import dataclass, replace

import numpy as np

from sweep.answers.design.checklist import Checklist, Designs, by_base_label
from sweep.answers.design.criteria import Criteria
from sweep.answers.design.members import BeamMembers, MemberSource, meeting, names_in
from sweep.answers.query.conditions import Where
from sweep.answers.query.selection import narrow
from sweep.engine.plan import Slices
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.study.study import Study

MASS_BITS = 36  # masses that agree in so many bits, about 11 digits, are equal
DEFLECTIONS = ("deflection", "shear_fraction")


@dataclass(frozen=True)
class Ranked:
    """Arrays by (model and material, place): the lightest first, and of equals the stiffest.

    `sections` are indices on the section axis. `masses` are rounded, so that equals compare equal.
    """

    designs: Designs
    sections: Array
    masses: Array


@dataclass(frozen=True)
class Judgement:
    """Arrays that broadcast to (the designs' axes, span), over all the checks.

    `allowed` is where the conditions hold, and `passes` where the limits do too. With checks,
    `values` include "utilisation" and "rule", the index of the limit that sets it.
    """

    values: dict[str, Array]
    allowed: Array
    passes: Array


class Candidates:
    """What `where` leaves of a study, with each beam once. Each case must meet `tests`."""

    def __init__(self, study: Study, where: Where, criteria: Criteria, workers: int | None) -> None:
        study, self.tests = narrow(by_base_label(study), where)
        self.criteria, self.checklist = criteria, Checklist(study, criteria)
        self.study = self.checklist.joined
        self._source = MemberSource(study, [*names_in(self.tests), *self.checklist.names], workers)
        self._latest = threading.local()

    @property
    def rated(self) -> list[str]:
        """What a judgement holds because the config has checks."""
        return ["utilisation", "rule"] if self.checklist.has_checks and self.checklist.rules else []

    def judge(self, designs: Designs, spans: Array, also: tuple[str, ...] = ()) -> Judgement:
        """Solve `designs` at `spans`, for the variables in `also` too.

        A variable is the greatest of any check. The deflection and its share of shear are those
        of the check that deflects most, of the checks that limit it if there are any.
        """
        values: dict[str, Array] = {}
        allowed = met = np.array(True)
        for members, deflects in zip(designs.each_check(), self.checklist.deflecting, strict=True):
            shown = (*DEFLECTIONS, *also) if deflects else ()
            found = members.over(spans, {*shown, *names_in(self.tests), *self.criteria.names})
            allowed = allowed & meeting(self.tests, found, spans)
            met = met & self.criteria.met(found, spans)
            kept = {*shown, *(name for name in self.criteria.names if name not in DEFLECTIONS)}
            values = greatest(values, {name: found[name] for name in kept})
        if self.rated:
            ratios = designs.ratios_over(spans)
            rules = designs.explained(ratios.argmax(axis=0), spans, paired=False)
            values |= {"utilisation": ratios.max(axis=0), "rule": rules}
            met = met & (values["utilisation"] <= 1)
        return Judgement(values, allowed, allowed & met)

    def passes_without_shear(self, designs: Designs, spans: Array, real: Judgement) -> Array:
        """Where `designs` keep the limits if rigid in shear. `real` has "bending_deflection"."""
        criteria, rigid = self.criteria, replace(designs, members=designs.members.rigid())
        if not self.checklist.has_checks and set(criteria.names) <= {"deflection", "depth"}:
            values = real.values | {"deflection": real.values["bending_deflection"]}
            return real.allowed & criteria.met(values, spans)
        sizes = [test for test in criteria.tests if test.name == "depth"]
        fits = meeting(sizes, real.values, spans)
        return real.allowed & fits & (rigid.ratios_over(spans).max(axis=0) <= 1)

    def ranked(self, slices: Slices) -> Ranked:
        """All sections, for the beam, models and materials of a block."""
        if getattr(self._latest, "slices", None) != slices[1:3]:
            self._latest.ranked, self._latest.slices = self._rank(slices), slices[1:3]
        ranked: Ranked = self._latest.ranked
        return replace(ranked, designs=replace(ranked.designs, beam=slices[0].start))

    def _rank(self, slices: Slices) -> Ranked:
        count = len(self.study.sections)
        members = self._source.block((*slices[:3], slice(0, count), slices[4]))
        self._check_masses(members, self.study.materials.labels[slices[2]])
        self.criteria.check_defined(members, self.study.sections.labels)
        order, masses = by_mass(members.properties, count)
        places = order + count * np.arange(len(order))[:, None]
        return Ranked(Designs(members[places], self.checklist, 0), order, masses.flat[places])

    def _check_masses(self, members: BeamMembers, materials: Array) -> None:
        lacking = np.flatnonzero(np.isnan(members.properties["mass_per_length"]))
        if lacking.size:
            group, section = divmod(lacking[0], len(self.study.sections))
            is_swept = self.study.sections.has_swept_material()[section]
            made_of = f' in material "{materials[group % len(materials)]}"' if is_swept else ""
            raise SweepError(
                f'section "{self.study.sections.labels[section]}" has no mass{made_of}; give each '
                "material a density, or the section its density or mass_per_length, or leave it "
                "out with --where"
            )


def by_mass(properties: dict[str, Array], count: int) -> tuple[Array, Array]:
    """For each run of `count` members, their order as `Ranked` has it; and their rounded masses."""
    mantissa, exponent = np.frexp(properties["mass_per_length"].reshape(-1, count))
    masses = np.ldexp(np.round(mantissa * 2.0**MASS_BITS), exponent)
    return np.lexsort((-properties["EI"].reshape(-1, count), masses)), masses


def greatest(values: dict[str, Array], found: dict[str, Array]) -> dict[str, Array]:
    """The greater of each variable. The share of shear goes with the greater deflection."""
    merged = values | found
    for name in values.keys() & found.keys():
        ruling = "deflection" if name == "shear_fraction" else name
        merged[name] = np.where(found[ruling] > values[ruling], found[name], values[name])
    return merged
