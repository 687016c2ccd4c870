"""The sections of a study in order of mass, for each shear model and material."""

import threading
from dataclasses import dataclass, replace

import numpy as np

from sweep.answers.design.criteria import Criteria
from sweep.answers.design.members import BeamMembers, MemberSource, names_in
from sweep.answers.query.conditions import Where
from sweep.answers.query.selection import narrow
from sweep.engine.plan import Slices
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.study.study import Study

MASS_BITS = 36  # masses that agree in so many bits, about 11 digits, are equal


@dataclass(frozen=True)
class Ranked:
    """Arrays by (model and material, place): the lightest first, and of equals the stiffest.

    `sections` are indices on the section axis. `masses` are rounded, so that equals compare equal.
    """

    members: BeamMembers
    sections: Array
    masses: Array


class Candidates:
    """What `where` leaves of a study. `tests` are the conditions that each case must meet."""

    def __init__(self, study: Study, where: Where, criteria: Criteria) -> None:
        self.study, self.tests = narrow(study, where)
        self.criteria = criteria
        self.names = ["deflection", *names_in(self.tests), *criteria.names]
        self._source = MemberSource(self.study, self.names)
        self._latest = threading.local()

    def ranked(self, slices: Slices) -> Ranked:
        """All sections, for the beam, models and materials of a block."""
        if getattr(self._latest, "slices", None) != slices[1:3]:
            self._latest.ranked, self._latest.slices = self._rank(slices), slices[1:3]
        ranked: Ranked = self._latest.ranked
        return replace(ranked, members=replace(ranked.members, beam=slices[0].start))

    def _rank(self, slices: Slices) -> Ranked:
        count = len(self.study.sections)
        members = self._source.block((*slices[:3], slice(0, count), slices[4]))
        self._check_masses(members, self.study.materials.labels[slices[2]])
        self.criteria.check_defined(members, self.study.sections.labels)
        mantissa, exponent = np.frexp(members.properties["mass_per_length"])
        masses = np.ldexp(np.round(mantissa * 2.0**MASS_BITS), exponent)
        order = np.lexsort(
            (-members.properties["EI"].reshape(-1, count), masses.reshape(-1, count))
        )
        places = order + count * np.arange(len(order))[:, None]
        return Ranked(members[places], order, masses[places])

    def _check_masses(self, members: BeamMembers, materials: Array) -> None:
        lacking = np.flatnonzero(np.isnan(members.properties["mass_per_length"]))
        if lacking.size:
            group, section = divmod(lacking[0], len(self.study.sections))
            is_swept = self.study.sections.has_swept_material()[section]
            made_of = f' in material "{materials[group % len(materials)]}"' if is_swept else ""
            raise SweepError(
                f'section "{self.study.sections.labels[section]}" has no mass{made_of}; give each '
                "material a density and each rigidity section a mass_per_length, or leave it out "
                "with --where"
            )
