"""A picture of one section: its shear-stress field, the mean at each height, its form factors."""

import math
import os
import textwrap
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from sweep.answers.section.geometry import Geometry
from sweep.display.figures import new_figure, picture_format, save_figure
from sweep.display.text import figure, printable, quantity
from sweep.study.regions import flattened
from sweep.units.kinds import KINDS
from sweep_kernels.sections import codes

_INK, _FILL, _ACCENT = "#1f4e79", "#8fa9c4", "#e0a147"
_MOST_NUMBERS = 30
_COLOURED_AREA = 0.999  # the rest, at sharp corners, is beyond the colour scale


class Figures(NamedTuple):
    """What the picture shows of a section's report."""

    label: str
    material: str | None
    area: float
    shear_force: float
    models: pd.DataFrame


class _Scale(NamedTuple):
    """How stresses are shown: those of a unit force times `factor`, under `label`."""

    factor: float
    label: str
    unit: str


def save_picture(
    report: Figures, geometry: Geometry, path: str | os.PathLike[str], system: str, overwrite: bool
) -> None:
    """Write the picture to `path`, in the format that its suffix names."""
    picture_format(path)
    save_figure(draw_picture(report, geometry, system), path, overwrite)


def draw_picture(report: Figures, geometry: Geometry, system: str) -> Figure:
    """The three panels."""
    page = new_figure(12, 4.8)
    title = report.label + (f" in {report.material}" if report.material else "")
    page.suptitle(textwrap.fill(printable(title)[:200], 100), parse_math=False)
    outline, stress, factors = page.subplots(1, 3, width_ratios=(1.5, 1, 1))
    for axes in page.axes:
        axes.spines[["top", "right"]].set_visible(False)
    scale = _stress_scale(report, system)
    _draw_outline(outline, geometry, system)
    _draw_field(outline, geometry, scale, system)
    _number_regions(outline, geometry, system)
    _draw_stress(stress, geometry, scale, system)
    _draw_factors(factors, report)
    return page


def _stress_scale(report: Figures, system: str) -> _Scale:
    if math.isnan(report.shear_force):
        return _Scale(report.area, "shear stress over V/A", "V/A")
    unit, force = KINDS["stress"].unit(system), quantity(report.shear_force, "force", system)
    factor = report.shear_force / KINDS["stress"].scale(system)
    return _Scale(factor, f"shear stress [{unit}] for V = {force}", unit)


def _height_axis(axes: Axes, geometry: Geometry, system: str) -> float:
    """Label the heights and mark the centroid. Return the length of the unit shown."""
    length, profile = KINDS["size"].scale(system), geometry.profile
    axes.set_ylabel(f"height [{KINDS['size'].unit(system)}]")
    axes.set_ylim(-0.04 * profile.depth / length, 1.04 * profile.depth / length)
    axes.axhline(profile.centroid / length, color="0.35", linewidth=0.8, linestyle="-.")
    return length


def _draw_outline(axes: Axes, geometry: Geometry, system: str) -> None:
    length, regions = _height_axis(axes, geometry, system), geometry.regions
    rings = [flattened(rows) for region in range(len(regions)) for rows in regions.rings(region)]
    for points in rings:
        closed = (np.vstack([points, points[:1]]) - (0, geometry.bottom)) / length
        axes.plot(*closed.T, color="0.15", linewidth=0.35)
    # A slab drawn to scale would be a sliver.
    to_scale = np.ptp(np.concatenate(rings)[:, 0]) <= 4 * geometry.profile.depth
    if to_scale:
        axes.set_aspect("equal", adjustable="datalim")
        axes.autoscale()
        axes.margins(0.04)
    axes.set_xlabel(
        f"width [{KINDS['size'].unit(system)}]" + ("" if to_scale else ", not to scale")
    )
    axes.set_title("Section and centroid", fontsize=10)


def _number_regions(axes: Axes, geometry: Geometry, system: str) -> None:
    """As the tables of shear flow number them."""
    regions, length = geometry.regions, KINDS["size"].scale(system)
    if geometry.batch.sections.shape[0] != codes.OUTLINE or not 1 < len(regions) <= _MOST_NUMBERS:
        return
    plate = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0, "alpha": 0.8}
    for region in range(len(regions)):
        outline, *holes = map(flattened, regions.rings(region))
        inside = shapely.Polygon(outline, holes).representative_point()
        place = inside.x / length, (inside.y - geometry.bottom) / length
        axes.text(*place, str(region + 1), ha="center", va="center", fontsize=8, bbox=plate)


def _draw_field(axes: Axes, geometry: Geometry, scale: _Scale, system: str) -> None:
    if (field := geometry.field()) is None:
        return
    points = (field.points - (0, geometry.bottom)) / KINDS["size"].scale(system)
    stresses = np.hypot(*field.stress.T) * scale.factor
    top = max(_nearly_largest(points, field.triangles, stresses), geometry.peak[0] * scale.factor)
    shown: dict[str, Any] = {"cmap": "YlOrRd", "vmin": 0, "vmax": top, "rasterized": True}
    mesh = Triangulation(points[:, 0], points[:, 1], field.triangles)
    colours = axes.tripcolor(mesh, stresses, shading="gouraud", **shown)
    beyond = "max" if stresses.max() > 1.01 * top else "neither"
    axes.figure.colorbar(colours, ax=axes, label=scale.label, extend=beyond)
    axes.set_title("Shear stress by elasticity, and centroid", fontsize=10)


def _nearly_largest(points: Any, triangles: Any, stresses: Any) -> float:
    """The stress that all but a sliver of the area stays under."""
    (across, up), values = np.diff(points[triangles], axis=1).T, stresses[triangles].mean(axis=1)
    order = np.argsort(values)
    areas = np.abs(across[0] * up[1] - across[1] * up[0])[order].cumsum()
    return float(values[order[areas.searchsorted(_COLOURED_AREA * areas[-1])]])


def _draw_stress(axes: Axes, geometry: Geometry, scale: _Scale, system: str) -> None:
    length, profile = _height_axis(axes, geometry, system), geometry.profile
    heights, _, _, stresses = profile.at(profile.landmarks(400)).T
    largest, height = geometry.peak[0] * scale.factor, geometry.peak[1]
    axes.fill_betweenx(heights / length, stresses * scale.factor, color=_FILL, alpha=0.35, lw=0)
    axes.plot(stresses * scale.factor, heights / length, color=_INK)
    if math.isnan(height):
        axes.axvline(largest, color=_INK, linewidth=0.8, linestyle="--")
        where = "through any wall"
    else:
        axes.plot(largest, height / length, "o", color=_INK)
        where = f"at {quantity(height, 'size', system)}"
    axes.set_xlim(
        min(0, stresses.min() * scale.factor), 1.08 * max(largest, stresses.max() * scale.factor)
    )
    axes.set_xlabel(scale.label)
    axes.locator_params(axis="x", nbins=5)  # stresses in psi have long labels
    peak = f"Largest: {figure(largest)} {scale.unit} {where}"
    axes.set_title(f"Mean over the width\n{peak}", fontsize=10)


def _draw_factors(axes: Axes, report: Figures) -> None:
    names, values = report.models["shear_model"], report.models["form_factor"]
    colours = [_ACCENT if name == "elasticity" else _FILL for name in names]
    bars = axes.barh(names, values, height=0.6, color=colours)
    axes.bar_label(bars, [figure(value) for value in values], padding=3)
    for exact in values[names == "elasticity"]:
        axes.axvline(exact, color=_ACCENT, linewidth=0.8, zorder=0)
    axes.set_ylim(max(len(names), 4) - 0.5, -0.5)
    axes.margins(x=0.18)
    axes.set_xlabel("form factor: area over shear area")
    axes.set_title("Shear models", fontsize=10)
