"""One section in detail: its properties, every shear model, and its shear stresses."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from sweep import units
from sweep.answers.section.section_choice import Choice, MaterialChoice, Source, choose, is_config
from sweep.display.frames import described
from sweep.display.text import quantity
from sweep.errors import SweepError, located
from sweep.inputs.keys.swept_values import read_one
from sweep.mechanics.section_profile import Profile
from sweep.mechanics.section_properties import Properties, SectionProperties
from sweep.study.materials import Materials
from sweep.study.shapes import SHAPE_NAMES
from sweep.study.shear_models import models_for
from sweep_kernels.sections import codes

# The kind of each number in a report and of each column in its tables.
PROPERTY_KINDS = {
    "depth": "size",
    "area": "area",
    "second_moment": "second_moment",
    "centroid": "size",
    "EI": "rigidity",
    "mass_per_length": "mass_per_length",
    "web_share": "fraction",
    "shear_force": "force",
    "shear_stress": "stress",
    "shear_stress_height": "size",
}
_MODEL_KINDS = {"form_factor": "number", "shear_area": "area", "GA": "force"}
_STRESS_KINDS = {
    "height": "size",
    "width": "size",
    "shear_flow": "line_load",
    "shear_stress": "stress",
}


@dataclass(frozen=True, eq=False)
class SectionReport:
    """One section, in SI, with NaN for what is unknown. Heights are from the bottom.

    `shear_stress` is the largest under `shear_force`, and `web_share` the part of that force
    carried between the flanges. `models` has a row for each shear model that applies.
    `stresses` has one for each height, and two at a step in width, the lower side first; it is
    None without a shear force.
    """

    label: str
    shape: str
    material: str | None
    depth: float
    area: float
    second_moment: float
    centroid: float
    EI: float
    mass_per_length: float
    web_share: float
    shear_force: float
    shear_stress: float
    shear_stress_height: float
    models: pd.DataFrame
    stresses: pd.DataFrame | None
    _choice: Choice = field(repr=False)
    _profile: Profile | None = field(repr=False)

    def save(
        self, path: str | os.PathLike[str], *, units: str | None = None, overwrite: bool = False
    ) -> None:
        """Draw the section, its stresses and its form factors in a PNG, SVG or PDF file."""
        from sweep.answers.section.picture import Figures, save_picture

        if self._profile is None:
            raise SweepError(f'"{self.label}" is known only by its rigidities; it has no picture')
        if units not in (None, "si", "us"):
            raise SweepError(f'units is "si" or "us", not {units!r}')
        system = units or self.models.attrs["unit_system"]
        figures = Figures(*(getattr(self, name) for name in Figures._fields))
        save_picture(figures, self._choice.section, self._profile, path, system, overwrite)


def section(
    source: Source,
    label: str | None = None,
    *,
    material: MaterialChoice = None,
    shear_force: str | None = None,
    heights: str | Sequence[str] | None = None,
) -> SectionReport:
    """Examine one section.

    `source` is a catalogue name, a dict like a [[section]] table, or a config; `label` picks one
    of several sections. `material` is a name, or a dict like a [[material]] table of constants;
    a config's first is the default. With `shear_force`, such as "100 kN", the report has the
    stresses, at `heights` above the bottom if those are given.
    """
    choice = choose(source, label, material)
    force, system = math.nan, choice.units
    if shear_force is not None:
        with located("shear_force"):
            force, unit = read_one(shear_force, "force", "positive")
        system = system if is_config(source) else units.system_of(unit) or system
    profile = _profile(choice)
    names = [name for name in models_for(choice.section) if name != "none"]
    found = _properties(choice, names)
    stress, height = profile.peak() if profile else (math.nan, math.nan)
    return SectionReport(
        label=choice.section.labels[0],
        shape=SHAPE_NAMES[int(choice.section.shape[0])],
        material=choice.material.labels[0] if choice.material else None,
        depth=float(choice.section.sizes[0, codes.DEPTH]),
        area=found.area.item(),
        second_moment=found.second_moment.item(),
        centroid=profile.centroid if profile else math.nan,
        EI=found.EI.item(),
        mass_per_length=found.mass_per_length.item(),
        web_share=profile.web_share() if profile and _has_web(choice) else math.nan,
        shear_force=force,
        shear_stress=force * stress,
        shear_stress_height=height,
        models=_model_table(names, found, system),
        stresses=_stress_table(profile, force, heights, system),
        _choice=choice,
        _profile=profile,
    )


def _has_web(choice: Choice) -> bool:
    return choice.section.shape[0] in (codes.I_SHAPE, codes.TEE, codes.CHANNEL, codes.BOX)


def _profile(choice: Choice) -> Profile | None:
    if choice.section.shape[0] == codes.RIGIDITY:
        return None
    material = choice.material or Materials.of(["any"], E=1, G=1)
    return Profile.of(choice.section, (material.E[0], material.G[0], material.density[0]))


def _properties(choice: Choice, models: list[str]) -> Properties:
    solved = SectionProperties(choice.section, choice.material or Materials.of(["none"]), models)
    return solved.block(slice(None), slice(None), slice(None))


def _model_table(names: list[str], found: Properties, system: str) -> pd.DataFrame:
    columns = {key: getattr(found, key).ravel() for key in _MODEL_KINDS}
    return described(pd.DataFrame({"shear_model": names} | columns), _MODEL_KINDS, system)


def _stress_table(
    profile: Profile | None, force: float, heights: str | Sequence[str] | None, system: str
) -> pd.DataFrame | None:
    if math.isnan(force):
        if heights is not None:
            raise SweepError('stresses at a height need a shear force, such as "100 kN"')
        return None
    if profile is None:
        raise SweepError("a section known only by its rigidities has no stresses; drop the force")
    if heights is None:
        levels = profile.landmarks(10)
    else:
        listed = heights if isinstance(heights, list | tuple | np.ndarray) else [heights]
        levels = np.array([_height(raw, profile.depth, system) for raw in listed])
    rows = profile.at(levels) * [1, 1, force, force]
    return described(pd.DataFrame(rows, columns=list(_STRESS_KINDS)), _STRESS_KINDS, system)


def _height(raw: object, depth: float, system: str) -> float:
    with located("height"):
        height, _ = read_one(raw, "length", "not negative")
        if height > depth * (1 + 1e-10):
            raise SweepError(f"{raw} is above the top ({quantity(depth, 'size', system)})")
    return height
