"""The shipped sections and materials as tables."""

import numpy as np
import pandas as pd

from sweep.display.frames import described
from sweep.errors import SweepError
from sweep.inputs.catalogues.data_files import read_data
from sweep.inputs.catalogues.shipped import all_materials, all_sections, section_column, us_sections
from sweep.study.materials import Materials
from sweep.study.name_patterns import in_catalogue, near_names
from sweep.study.sections import Sections
from sweep.study.shapes import WITHOUT_FORMULA, is_among
from sweep.units.kinds import Coordinate

_KINDS = {"form_factor": "number", "EI": "rigidity", "GA": "force"}


def catalogue(pattern: str = "*") -> pd.DataFrame:
    """The shipped sections and materials that `pattern` chooses, in SI.

    `pattern` is a name with * and ? as wildcards, or a family such as "IPE" or "glulam". The
    column `kind` is "section" or "material"; columns that no row has are left out.
    """
    if not isinstance(pattern, str):
        raise SweepError('the pattern is text, such as "IPE*"')
    sections, families, library = all_sections(), section_column("family"), read_data("materials")
    section_rows = np.flatnonzero(in_catalogue(pattern, sections.labels, families))
    material_rows = np.flatnonzero(in_catalogue(pattern, library["name"], library["family"]))
    groups = []
    if len(section_rows):
        groups.append(_section_columns(sections.take(section_rows), families[section_rows]))
    if len(material_rows):
        groups.append(_material_columns(material_rows))
    if not groups:
        hint = near_names(pattern, [*sections.labels, *library["name"]])
        hint = hint or "; `sweep list` shows the families"
        raise SweepError(f'no section or material "{pattern}"{hint}')
    frames = [pd.DataFrame({key: one.values for key, one in group.items()}) for group in groups]
    frame = pd.concat(frames, ignore_index=True).dropna(axis="columns", how="all")
    kinds = {key: one.kind for group in groups for key, one in group.items()}
    return described(frame, kinds, "us" if set(frame["name"]) <= us_sections() else "si")


def families() -> pd.DataFrame:
    """One row a family: its kind, how many entries it has, and its first and last."""
    library = read_data("materials")
    sections = {"name": section_column("name"), "family": section_column("family")}
    entries = pd.concat(
        pd.DataFrame({"family": data["family"], "name": data["name"], "kind": kind})
        for kind, data in (("section", sections), ("material", library))
    )
    groups = entries.groupby(["family", "kind"], sort=False)["name"]
    return described(groups.agg(["count", "first", "last"]).reset_index(), {}, "si")


def _texts(**columns: np.ndarray) -> dict[str, Coordinate]:
    return {key: Coordinate(values, "text", key) for key, values in columns.items()}


def _section_columns(sections: Sections, family: np.ndarray) -> dict[str, Coordinate]:
    """An angle has no form factor here, since that depends on `lateral`."""
    from sweep.mechanics.sections.properties import SectionProperties, outline_properties

    whole, plain = slice(None), np.flatnonzero(~is_among(sections.shape, WITHOUT_FORMULA))
    solved = SectionProperties(sections.take(plain), Materials.of(["none"]), ["energy"])
    found = solved.block(whole, whole, whole)
    computed = dict(zip(("area", "second_moment"), outline_properties(sections), strict=True))
    for key in ("form_factor", "EI", "GA"):
        computed[key] = np.full(len(sections), np.nan)
        computed[key][plain] = getattr(found, key).ravel()
    kind = np.full(len(sections), "section", dtype=object)
    columns = _texts(name=sections.labels, kind=kind, family=family) | sections.coordinates()
    return columns | {
        key: Coordinate(row, _KINDS.get(key, key), key) for key, row in computed.items()
    }


def _material_columns(rows: np.ndarray) -> dict[str, Coordinate]:
    library = {key: values[rows] for key, values in read_data("materials").items()}
    kind = np.full(len(rows), "material", dtype=object)
    return (
        _texts(name=library["name"], kind=kind, family=library["family"])
        | all_materials().take(rows).coordinates()
        | _texts(strength_basis=library["strength_basis"], source=library["source"])
    )
