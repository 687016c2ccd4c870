"""What is known of one section, and how it is shown in a notebook or saved as a picture."""

import math
import os
from dataclasses import dataclass, field

import pandas as pd

from sweep.answers.section.geometry import Geometry
from sweep.display.text import quantity
from sweep.errors import SweepError

# The kind of each number in a report.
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
KNOWN_BY = {"rigidity": "its rigidities", "properties": "its properties"}


@dataclass(frozen=True, eq=False)
class SectionReport:
    """One section, in SI, with NaN for what is unknown. Heights are from the bottom.

    `shear_stress` is the largest under `shear_force`, and `web_share` the part of that force
    carried between the flanges. `stresses` has a row for each height, and two at a step in width,
    the lower side first; it is None without a shear force.

    `models` has a row for each shear model that applies, and `elasticity` the one row of that
    model, or none if the section has no geometry. `models` has it too where the shape has no
    formula or the config uses it. `from_elasticity` is a model's GA over that row's, less 1.

    With a shear force, an outline of several regions has `regions`, with the shear flow that each
    takes from all its neighbours together, and `joints`, with that through each bond between two.

    `notes` say what was read from a drawing or a table, and what was left out.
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
    elasticity: pd.DataFrame
    lateral: str | None
    regions: pd.DataFrame | None
    joints: pd.DataFrame | None
    notes: tuple[str, ...]
    _geometry: Geometry | None = field(repr=False)

    def compared(self) -> pd.DataFrame:
        """`models`, with the row of `elasticity` last."""
        others = self.models[self.models["shear_model"] != "elasticity"]
        return pd.concat([others, self.elasticity], ignore_index=True)

    def _summary(self, system: str) -> dict[str, str]:
        """The names and the known properties, in words."""
        names = {"section": self.label, "shape": self.shape, "material": self.material}
        lines = names | {"lateral": self.lateral}
        for key, kind in PROPERTY_KINDS.items():
            if not math.isnan(getattr(self, key)):
                lines[key] = quantity(getattr(self, key), kind, system)
        return {key: text for key, text in lines.items() if text}

    def _tables(self) -> dict[str, pd.DataFrame]:
        """By caption. Stresses run from the top down."""
        tables = {"Shear models": self.compared().dropna(axis="columns", how="all")}
        if self.stresses is not None:
            tables["On level cuts"] = self.stresses.sort_values("height", kind="stable")[::-1]
        if self.regions is not None:
            tables["Into each region, from all its neighbours"] = self.regions
        if self.joints is not None:
            tables["Through each joint"] = self.joints
        return tables

    def _repr_html_(self) -> str:
        from sweep.answers.section.picture import Figures, draw_picture
        from sweep.display.markup import element, html_list, html_pairs, html_picture, html_table

        system = self.models.attrs["unit_system"]
        pairs = {key.replace("_", " "): text for key, text in self._summary(system).items()}
        parts = [html_pairs(pairs), html_list(self.notes)]
        parts += [html_table(table, system, caption) for caption, table in self._tables().items()]
        if self._geometry is not None:
            shown = Figures(self.label, self.material, self.area, self.shear_force, self.compared())
            picture = draw_picture(shown, self._geometry, system)
            parts.append(html_picture(picture, f"{self.label}: shear stresses and form factors"))
        return str(element("div", *parts))

    def save(
        self, path: str | os.PathLike[str], *, units: str | None = None, overwrite: bool = False
    ) -> None:
        """Draw the section, its stresses and its form factors in a PNG, SVG or PDF file."""
        from sweep.answers.section.picture import Figures, save_picture

        if self._geometry is None:
            raise SweepError(
                f'"{self.label}" is known only by {KNOWN_BY[self.shape]}; it has no picture'
            )
        if units not in (None, "si", "us"):
            raise SweepError(f'units is "si" or "us", not {units!r}')
        system = units or self.models.attrs["unit_system"]
        figures = Figures(self.label, self.material, self.area, self.shear_force, self.compared())
        save_picture(figures, self._geometry, path, system, overwrite)
