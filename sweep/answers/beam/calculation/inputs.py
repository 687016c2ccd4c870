"""What a calculation rests on, in enough digits to reproduce its numbers."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from sweep.answers.beam.calculation.drawings import loaded_beam, section_outline
from sweep.answers.beam.checked_case import CheckedCase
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
from sweep.study.beams import creep_alone_in
from sweep.study.layering import WARPING, member_kinds
from sweep.study.parts import NAMING, PARTS, UNIT_STRESSES, part_name, part_property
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
    "clockwise, and moments sagging. The stress at the bottom or top of a part is positive in "
    "tension. Peaks are magnitudes. Positions count from the left end.",
    "A utilisation is the demand over what is allowed, or the inverse for a least value. "
    'At most 1 passes. "Without shear" is the same beam, made rigid in shear.',
)
_MOVING = "Each peak is the worst over all places of the axles. Impact is only that in the factor."
_CREEP_ALONE = (
    "A case that is sustained but has no factor gives only its creep: it acts once as it creeps, "
    "and once reversed without creep."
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
    tables = [_stiffness(verdict, system), _part_stresses(verdict, system)]
    caption = ""
    if _warps(study):  # so that no GA or stress of a unit force describes it
        tables, caption = [tables[0].filter(["share_sustained", "EI"])], "Without warping or slip"
    blocks = [joined([picture, html_pairs(pairs)])]
    blocks += [html_table(table, system, caption, digits=STATED_DIGITS) for table in tables]
    return joined(element("div", block, class_="whole") for block in blocks)


def _warps(study: Study) -> bool:
    return bool((member_kinds(study) == WARPING).any())


def _properties(study: Study, system: str) -> Iterator[str]:
    whole = slice(0, 1)
    found = SectionProperties(study.sections, study.materials, study.shear_models)
    properties = found.block(whole, whole, whole)
    for name, variable in SECTION_VARIABLES.items():
        if _warps(study) and name in ("shear_area", "form_factor"):
            continue
        if 0 < (value := getattr(properties, name).item()) < math.inf:
            yield f"{name.replace('_', ' ')} {stated(value, variable.kind, system)}"


def _levels(verdict: Verdict) -> dict[float, CheckedCase]:
    """Each share of a load that is sustained in some check, rising, with such a check."""
    found = {level: case for case in verdict.cases for level in case.cases.members.levels.tolist()}
    return dict(sorted(found.items()))


def _per_unit(name: str, value: float, system: str) -> tuple[str, float]:
    """A stress per moment or per force under its heading, in the units shown."""
    stress, (what, _, per) = KINDS["stress"], name.partition("_per_")
    heading = f"{what} [{stress.unit(system)} per {KINDS[per].unit(system)}]"
    return heading, value * KINDS[per].scale(system) / stress.scale(system)


def _known(rows: list[dict[str, Any]]) -> pd.DataFrame:
    """Without the columns that say nothing."""
    table = pd.DataFrame(rows).replace(np.inf, np.nan)
    return table.loc[:, table.notna().any() & (table != 0).any()]


def _stiffness(verdict: Verdict, system: str) -> pd.DataFrame:
    """EI, GA and the largest stresses of unit forces, at each level of creep."""
    rows = []
    for level, case in _levels(verdict).items():
        row = {name: case.member(crept(name, level)) for name in ("EI", "GA")}
        for _, name in STRESSES.values():
            row.update([_per_unit(name, case.member(crept(name, level)), system)])
        rows.append({"share_sustained": level} | row)
    return described(_known(rows), {"EI": "rigidity", "GA": "force"}, system)


def _part_stresses(verdict: Verdict, system: str) -> pd.DataFrame:
    """The stresses of unit forces in each part that a limit holds to its own strength."""
    rows = []
    for level, case in _levels(verdict).items():
        known = case.cases.members.properties
        count = int(case.member(PARTS)) if PARTS in known else 1
        for part in range(count if count > 1 else 0):
            row = {"part": part_name(int(case.member(NAMING)), part), "share_sustained": level}
            for name in UNIT_STRESSES:
                if (key := crept(part_property(name, part), level)) in known:
                    row.update([_per_unit(name, case.member(key), system)])
            rows.append(row)
    return _known(rows)


def assumptions(verdict: Verdict) -> Markup:
    """The theory, the conventions that this member's terms need, and how its files were read."""
    study = verdict.study
    terms = [_PATTERNS] * bool(study.beams.items[:, it.PATTERN].any())
    terms += ['"Without shear" also means without warping or slip.'] * _warps(study)
    terms += [_MOVING] * bool(study.beams.having(it.AXLE).any())
    terms += [_CREEP_ALONE] * bool(creep_alone_in(study.beams.items).any())
    conventions = convention_sentences(study, constants_used(study))
    return html_list([model_of(study).theory, *_ALWAYS, *terms, *conventions, *study.notes])
