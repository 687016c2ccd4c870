"""Sentences on all of a study's materials and sections."""

import math
import re
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from sweep.answers.design.descriptions.materials import material_text
from sweep.answers.design.descriptions.sections import section_phrases
from sweep.display.text import stated
from sweep.mechanics.members import MemberProperties, Members, crept
from sweep.mechanics.sections.layering import KIND, SOURCE
from sweep.study.layering import WARPING
from sweep.study.shapes import WITHOUT_FORMULA, is_among
from sweep.study.study import Study
from sweep.study.variables import STRESSES
from sweep.units.kinds import KINDS

MOST_DESCRIBED = 300  # materials, or sections
MOST_RIGIDITIES = 4  # pairs of a shear model and a material, for which a section's are stated
# How a section's stress follows from its force, and the kind of that force.
_PER_STRESS = {"bending_stress": ("moment", "moment"), "shear_stress": ("shear", "force")}
_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def material_sentences(study: Study, system: str, used: Collection[str]) -> Iterator[str]:
    """A sentence for each material."""
    materials = study.materials
    picks, note = _described(len(materials), "material")
    for index in picks:
        if text := material_text(materials, index, system, used):
            name = "Properties" if len(materials) == 1 else f'Material "{materials.labels[index]}"'
            yield f"{name}: {text}."
    yield from note


def section_sentences(study: Study, system: str, used: Collection[str]) -> Iterator[str]:
    """A sentence for each section whose label does not say it all."""
    picks, note = _described(len(study.sections), "section")
    study = study.take(section=picks)
    rigidities = _Rigidities(study, system, used)
    for index, label in enumerate(study.sections.labels):
        phrases = section_phrases(study.sections, index, system, used) + rigidities.of(index)
        if len(phrases) > 1 or not _says(label, phrases[0]):
            yield f'Section "{label}": {"; ".join(phrases)}.'
        else:
            note = []
    yield from note


def _described(count: int, noun: str) -> tuple[Sequence[int], list[str]]:
    if count <= MOST_DESCRIBED:
        return range(count), []
    return [0, count - 1], [
        f"Those are the first and the last of {count:,} {noun}s. With at most {MOST_DESCRIBED}, "
        "as chosen by --where, each is described."
    ]


def _says(label: str, sizes: str) -> bool:
    """Whether a label such as "rectangle 100x400 mm" has the shape and all of its sizes."""
    shape, unit = sizes.partition(",")[0], sizes.rpartition(" ")[2]
    same = sorted(_NUMBER.findall(label)) == sorted(_NUMBER.findall(sizes))
    return same and label.startswith(f"{shape} ") and label.endswith(f" {unit}")


class _Rigidities:
    """What the section solve gives, for sections that no handbook covers."""

    def __init__(self, study: Study, system: str, used: Collection[str]) -> None:
        self.study, self.system, self.used = study, system, used
        solved = is_among(study.sections.shape, WITHOUT_FORMULA)
        self.drawn = is_among(study.sections.shape, ("outline",))
        self.wanted = solved | (study.sections.layer_count > 0)
        self.wanted |= "elasticity" in study.shear_models
        self.wanted &= math.prod(study.shape[1:3]) <= MOST_RIGIDITIES
        self.members = Members({})
        if self.wanted.any():
            source = MemberProperties(study, [name for name in STRESSES if name in used])
            self.members = source.block(*(slice(0, n) for n in study.shape[1:4]))[1]

    def of(self, section: int) -> list[str]:
        """A phrase for each shear model and material."""
        if not self.wanted[section]:
            return []
        labels, phrases = self.study.labels(), []
        for place in np.ndindex(self.study.shape[1:3]):
            axes = zip(("shear_model", "material"), place, strict=True)
            which = ", ".join(labels[axis][n] for axis, n in axes if len(labels[axis]) > 1)
            member = self.members[np.ravel_multi_index((*place, section), self.study.shape[1:4])]
            texts = self._texts(member, self.drawn[section])
            phrases.append(f"{f'with {which}' if which else 'so'} {', '.join(texts)}")
        return phrases

    def _texts(self, member: Members, drawn: bool) -> Iterator[str]:
        known = {name: float(value) for name, value in member.properties.items() if name != SOURCE}
        if warps := known.get(KIND) == WARPING:  # so that no GA or unit stress describes it
            yield f"EI = {stated(known['EI'], 'rigidity', self.system)} without warping or slip"
        else:
            yield from self._stiffness(known, 0)
        if "mass_per_length" in self.used and math.isfinite(known["mass_per_length"]):
            yield stated(known["mass_per_length"], "mass_per_length", self.system)
        if warps:
            return
        for name, (force, kind) in _PER_STRESS.items():
            if (per_force := known.get(STRESSES[name][1], math.nan)) > 0:
                unit = KINDS[kind].scale(self.system)
                stress = stated(per_force * unit, "stress", self.system)
                yield f"{stress} for a {force} of {stated(unit, kind, self.system)}"
        for level in member.levels[1:] if drawn and math.isnan(known.get("creep", 0)) else []:
            later = " and ".join(self._stiffness(known, level))
            yield f"{later} for loads of which {level:.6g} is sustained"

    def _stiffness(self, known: dict[str, float], level: float) -> Iterator[str]:
        for name, kind in (("EI", "rigidity"), ("GA", "force")):
            if math.isfinite(value := known[crept(name, level)]):
                yield f"{name} = {stated(value, kind, self.system)}"
