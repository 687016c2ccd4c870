"""A picture of one section: its outline, its shear stress, and its form factors."""

import math
import os
import textwrap
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from sweep.display.figures import new_figure, picture_format, save_figure
from sweep.display.text import figure, printable, quantity
from sweep.mechanics.section_profile import Profile
from sweep.study.sections import Sections
from sweep.units.kinds import KINDS
from sweep_kernels.sections import codes
from sweep_kernels.sections.strips import half_chord, width_at

_INK, _FILLS = "#1f4e79", ("#8fa9c4", "#e0c187", "#a3c49b", "#c9a0b8")


class Figures(NamedTuple):
    """What the picture shows of a section's report."""

    label: str
    material: str | None
    area: float
    shear_force: float
    shear_stress: float
    models: pd.DataFrame


def save_picture(
    report: Figures,
    section: Sections,
    profile: Profile,
    path: str | os.PathLike[str],
    system: str,
    overwrite: bool,
) -> None:
    """Write the picture to `path`, in the format that its suffix names."""
    picture_format(path)
    page = new_figure(11, 4.6)
    title = report.label + (f" in {report.material}" if report.material else "")
    page.suptitle(textwrap.fill(printable(title)[:200], 100), parse_math=False)
    outline, stress, factors = page.subplots(1, 3)
    _draw_outline(outline, section, profile, system)
    _draw_stress(stress, report, profile, system)
    _draw_factors(factors, report)
    for axes in page.axes:
        axes.spines[["top", "right"]].set_visible(False)
    save_figure(page, path, overwrite)


def _height_axis(axes: Axes, profile: Profile, system: str) -> float:
    """Label the heights and mark the centroid. Return the length of the unit shown."""
    scale = KINDS["size"].scale(system)
    axes.set_ylabel(f"height [{KINDS['size'].unit(system)}]")
    axes.set_ylim(-0.04 * profile.depth / scale, 1.04 * profile.depth / scale)
    axes.axhline(profile.centroid / scale, color="0.35", linewidth=0.8, linestyle="-.")
    return scale


def _draw_outline(axes: Axes, section: Sections, profile: Profile, system: str) -> None:
    scale = _height_axis(axes, profile, system)
    moduli = list(dict.fromkeys(profile.strips[["E", "G"]].tolist()))
    shape, overall = section.shape[0], section.sizes[0, codes.WIDTH]
    widest = 0.0
    for strip in profile.strips:
        heights = np.interp(
            -np.cos(np.linspace(0, np.pi, 41)), [-1, 1], strip[["bottom", "top"]].item()
        )
        widths = np.array([width_at(strip, height) for height in heights])
        walls = [(0 * widths, widths) if shape == codes.CHANNEL else (-widths / 2, widths / 2)]
        if shape in (codes.BOX, codes.TUBE):
            edge = np.array([half_chord(strip["radius"], y - strip["centre"]) for y in heights])
            edge += (overall / 2 - strip["radius"]) if shape == codes.BOX else 0
            walls = [(-edge, widths / 2 - edge), (edge - widths / 2, edge)]
        colour = _FILLS[moduli.index(strip[["E", "G"]].item()) % len(_FILLS)]
        for left, right in walls:
            axes.fill_betweenx(heights / scale, left / scale, right / scale, color=colour, lw=0.4)
        widest = max(widest, widths.max())
    # A slab drawn to scale would be a sliver, and its heights would not line up with the stresses.
    to_scale = widest <= 1.5 * profile.depth
    if to_scale:
        axes.set_aspect("equal", adjustable="datalim")
        axes.autoscale()
        axes.margins(0.04)
    axes.set_xlabel(f"width [{KINDS['size'].unit(system)}]")
    axes.set_title("Section and centroid" + ("" if to_scale else " (not to scale)"), fontsize=10)


def _draw_stress(axes: Axes, report: Figures, profile: Profile, system: str) -> None:
    scale = _height_axis(axes, profile, system)
    heights, _, _, stresses = profile.at(profile.landmarks(400)).T
    largest, height = profile.peak()
    if math.isnan(report.shear_force):
        factor, peak = report.area, f"{figure(largest * report.area)} V/A"
        axes.set_xlabel("shear stress over V/A")
    else:
        factor = report.shear_force / KINDS["stress"].scale(system)
        peak = quantity(report.shear_stress, "stress", system)
        force = quantity(report.shear_force, "force", system)
        axes.set_xlabel(f"shear stress [{KINDS['stress'].unit(system)}] for V = {force}")
    axes.fill_betweenx(heights / scale, stresses * factor, color=_FILLS[0], alpha=0.35, lw=0)
    axes.plot(stresses * factor, heights / scale, color=_INK)
    axes.plot(largest * factor, height / scale, "o", color=_INK)
    axes.set_xlim(0, 1.08 * largest * factor)
    axes.locator_params(axis="x", nbins=5)  # stresses in psi have long labels
    axes.set_title(f"Largest: {peak} at {quantity(height, 'size', system)}", fontsize=10)


def _draw_factors(axes: Axes, report: Figures) -> None:
    values = report.models["form_factor"]
    bars = axes.barh(report.models["shear_model"], values, height=0.6, color=_FILLS[0])
    axes.bar_label(bars, [figure(value) for value in values], padding=3)
    axes.invert_yaxis()
    axes.margins(x=0.18)
    axes.set_xlabel("form factor: area over shear area")
    axes.set_title("Shear models", fontsize=10)
