"""What a calculation rests on, in enough digits to reproduce its numbers."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from sweep.answers.beam.calculation.drawings import loaded_beam, section_outline
from sweep.answers.beam.design_choice import Design
from sweep.answers.beam.detail import Detail
from sweep.answers.beam.verdict import Verdict
from sweep.answers.design.descriptions.beams import beam_sentences
from sweep.answers.design.descriptions.conventions import convention_sentences
from sweep.answers.design.descriptions.materials import constants_used, material_text
from sweep.answers.design.descriptions.sections import section_phrases
from sweep.display.frames import described
from sweep.display.markup import (
    Markup,
    element,
    html_list,
    html_pairs,
    html_picture,
    html_table,
    joined,
)
from sweep.display.text import STATED_DIGITS, stated
from sweep.mechanics.members import crept
from sweep.mechanics.models.registry import model_of
from sweep.mechanics.sections.properties import SectionProperties
from sweep.study.shear_models import SHEAR_MODELS
from sweep.study.study import Study
from sweep.study.variables import SECTION_VARIABLES, STRESSES
from sweep.units.kinds import KINDS
from sweep_kernels import items as it

_ALWAYS = (
    "The member is linear elastic and its deflections are small. It is held against buckling and "
    "twisting, and has no axial force. Neither buckling, bearing nor fire is checked.",
    "No design code is applied: every factor and limit is as given here.",
    "Loads and deflections are positive downward, reactions upward, couples and rotations "
    "clockwise, and moments sagging. Peaks are magnitudes. Positions count from the left end.",
    "A utilisation is the demand over what is allowed, or the inverse for a least value. "
    'At most 1 passes. "Without shear" is the same beam, made rigid in shear.',
)
_PATTERNS = (
    'A case "on the worst bays" acts on any subset of the bays, which count from 1 at the left. '
    "Each peak is the worst over all subsets."
)


def beam_and_loads(verdict: Verdict, detail: Detail, design: Design, system: str) -> Markup:
    """The sketch, the layout and every load, before any factor."""
    placed, beams = detail.placed, verdict.study.beams
    pairs = {"Beam": beams.base_labels[0], "Span, L": stated(placed.span, "span", system)}
    pairs["Parameters"] = "; ".join(f"{name} = {text}" for name, text in design.values.items())
    if len(detail.bays) > 1 or placed.length != placed.span:
        pairs["Bays"] = ", ".join(stated(end - start, "span", system) for start, end in detail.bays)
    for sentence in beam_sentences(beams, system):
        name, _, text = sentence.removesuffix(".").partition(": ")
        pairs[name] = html_list(text.split("; ")) if "; " in text else text
    sketch = loaded_beam(verdict.study, placed, detail.case.member("mass_per_length"), system)
    return joined([html_picture(sketch, "The beam with every load", "svg"), html_pairs(pairs)])


def section_and_materials(verdict: Verdict, system: str) -> Markup:
    """The section's sizes and materials, and the properties that follow from them."""
    study, used = verdict.study, constants_used(verdict.study)
    used |= {"density", "mass_per_length"}
    material = material_text(study.materials, 0, system, used)
    model = study.shear_models[0]
    pairs = {
        "Section": study.sections.labels[0],
        "Made as": html_list(section_phrases(study.sections, 0, system, used)),
        "Material": f"{study.materials.labels[0]}: {material}" if material else "",
        "Shear model": f"{model}: {SHEAR_MODELS[model].summary}",
        "Properties": "; ".join(_properties(study, system)),
    }
    drawn = section_outline(study, system)
    picture = html_picture(drawn, "The section", "svg") if drawn else ""
    stiffness = html_table(_stiffness(verdict, system), system, digits=STATED_DIGITS)
    return element("div", picture, html_pairs(pairs), stiffness, class_="whole")


def _properties(study: Study, system: str) -> Iterator[str]:
    whole = slice(0, 1)
    found = SectionProperties(study.sections, study.materials, study.shear_models)
    properties = found.block(whole, whole, whole)
    for name, variable in SECTION_VARIABLES.items():
        if 0 < (value := getattr(properties, name).item()) < math.inf:
            yield f"{name.replace('_', ' ')} {stated(value, variable.kind, system)}"


def _stiffness(verdict: Verdict, system: str) -> pd.DataFrame:
    """EI, GA and the largest stresses of unit forces, at each level of creep that a check has."""
    stress, rows = KINDS["stress"], {}
    for case in verdict.cases:
        for level in case.cases.members.levels.tolist():
            row = {"share_sustained": level}
            row |= {name: case.member(crept(name, level)) for name in ("EI", "GA")}
            for name, (force, per_force) in STRESSES.items():
                kind = KINDS["moment" if force == "bending_moment" else "force"]
                header = f"{name} [{stress.unit(system)} per {kind.unit(system)}]"
                per_unit = kind.scale(system) / stress.scale(system)
                row[header] = case.member(crept(per_force, level)) * per_unit
            rows[level] = row
    table = pd.DataFrame([rows[level] for level in sorted(rows)]).replace(np.inf, np.nan)
    table = table if len(table) > 1 else table.drop(columns="share_sustained")
    return described(table.dropna(axis="columns"), {"EI": "rigidity", "GA": "force"}, system)


def assumptions(verdict: Verdict) -> Markup:
    """The theory, the conventions that this member's terms need, and how its files were read."""
    study = verdict.study
    patterns = [_PATTERNS] * bool(study.beams.items[:, it.PATTERN].any())
    conventions = convention_sentences(study, constants_used(study))
    return html_list([model_of(study).theory, *_ALWAYS, *patterns, *conventions, *study.notes])
