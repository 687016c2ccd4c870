"""One section in detail: its properties, every shear model, and its shear stresses."""

import math
import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from sweep import units
from sweep.answers.section.flows import flow_tables
from sweep.answers.section.geometry import Geometry
from sweep.answers.section.report import KNOWN_BY, SectionReport
from sweep.answers.section.section_choice import Choice, MaterialChoice, Source, choose, is_config
from sweep.display.frames import described
from sweep.display.text import quantity
from sweep.errors import SweepError, SweepWarning, located
from sweep.inputs.keys.swept_values import read_one
from sweep.mechanics.sections.profile import Profile
from sweep.mechanics.sections.properties import Properties, SectionProperties
from sweep.mechanics.sections.strips import Batch
from sweep.study.materials import Materials
from sweep.study.shapes import SHAPE_NAMES, STATED, WITHOUT_FORMULA, with_default
from sweep.study.shear_models import models_for
from sweep_kernels.sections import codes

_MODEL_KINDS = {"form_factor": "number", "shear_area": "area", "GA": "force"}
_STRESS_KINDS = {
    "height": "size",
    "width": "size",
    "shear_flow": "line_load",
    "shear_stress": "stress",
}


def section(
    source: Source,
    label: str | None = None,
    *,
    material: MaterialChoice = None,
    shear_force: str | None = None,
    heights: str | Sequence[str] | None = None,
    lateral: str | None = None,
) -> SectionReport:
    """Examine one section.

    `source` is a catalogue name, a dict like a [[section]] table, or a config; `label` picks one
    of several sections. `material` is a name, or a dict like a [[material]] table of constants;
    a config's first is the default. With `shear_force`, such as "100 kN", the report has the
    stresses, at `heights` above the bottom if those are given. `lateral`, "restrained" or "free",
    is for a source that is not a config.
    """
    choice = choose(source, label, material, lateral)
    force, system = math.nan, choice.units
    if shear_force is not None:
        with located("shear_force"):
            force, unit = read_one(shear_force, "force", "positive")
        system = system if is_config(source) else units.system_of(unit) or system
    shape = SHAPE_NAMES[int(choice.section.shape[0])]
    unit_material = choice.material or Materials.of(["any"], E=1, G=1)
    geometry = None if shape in STATED else Geometry(Batch.of_one(choice.section, unit_material))
    stresses = _stress_table(geometry, shape, force, heights, system)
    stress, height = geometry.peak if geometry else (math.nan, math.nan)
    found = _properties(choice, [])
    models, elasticity = _model_tables(choice, shape, system)
    regions, joints = flow_tables(geometry, shape, force, system)
    lateral_of = choice.section.coordinates().get("lateral")
    return SectionReport(
        label=choice.section.labels[0],
        shape=shape,
        material=choice.material.labels[0] if choice.material else None,
        depth=float(choice.section.sizes[0, codes.DEPTH]),
        area=found.area.item(),
        second_moment=found.second_moment.item(),
        centroid=geometry.profile.centroid if geometry else _stated_centroid(choice, shape),
        EI=found.EI.item(),
        mass_per_length=found.mass_per_length.item(),
        web_share=_web_share(geometry, shape),
        shear_force=force,
        shear_stress=force * stress,
        shear_stress_height=height,
        models=models,
        stresses=stresses,
        elasticity=elasticity,
        lateral=lateral_of.values[0] if lateral_of else None,
        regions=regions,
        joints=joints,
        notes=choice.notes,
        _geometry=geometry,
    )


def _stated_centroid(choice: Choice, shape: str) -> float:
    return (
        with_default(choice.section.sizes, "centroid").item() if shape == "properties" else math.nan
    )


def _web_share(geometry: Geometry | None, shape: str) -> float:
    if (
        geometry
        and isinstance(geometry.profile, Profile)
        and shape in ("i", "tee", "channel", "box")
    ):
        return geometry.profile.web_share()
    return math.nan


def _properties(choice: Choice, models: list[str]) -> Properties:
    solved = SectionProperties(choice.section, choice.material or Materials.of(["none"]), models)
    return solved.block(slice(None), slice(None), slice(None))


def _model_tables(choice: Choice, shape: str, system: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The report's `models` and `elasticity`."""
    names = [name for name in models_for(choice.section) if name not in ("none", "elasticity")]
    if shape not in STATED and _solves(choice, shape):
        names.append("elasticity")
    found = _properties(choice, names)
    columns = {key: getattr(found, key).ravel() for key in _MODEL_KINDS}
    frame = pd.DataFrame({"shear_model": names} | columns)
    is_exact = frame["shear_model"] == "elasticity"
    frame["from_elasticity"] = frame["shear_area"] / frame["shear_area"][is_exact].max() - 1
    frame = described(frame, _MODEL_KINDS | {"from_elasticity": "fraction"}, system)
    is_listed = shape in WITHOUT_FORMULA or "elasticity" in choice.models
    return frame if is_listed else frame[~is_exact], frame[is_exact].reset_index(drop=True)


def _solves(choice: Choice, shape: str) -> bool:
    """A shape that has formulas keeps its report where the solve fails."""
    if "elasticity" not in models_for(choice.section):
        return False
    try:
        _properties(choice, ["elasticity"])
    except SweepError as error:
        if shape in WITHOUT_FORMULA:
            raise
        warnings.warn(f'"elasticity" is left out: {error}', SweepWarning, stacklevel=4)
        return False
    return True


def _stress_table(
    geometry: Geometry | None,
    shape: str,
    force: float,
    heights: str | Sequence[str] | None,
    system: str,
) -> pd.DataFrame | None:
    if math.isnan(force):
        if heights is not None:
            raise SweepError('stresses at a height need a shear force, such as "100 kN"')
        return None
    if geometry is None:
        raise SweepError(
            f"a section known only by {KNOWN_BY[shape]} has no stresses; drop the force"
        )
    profile = geometry.profile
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
