"""The small drawings of a calculation: the beam with all its loads, and the section."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from sweep.answers.beam.placed_beam import PlacedBeam, place_beam
from sweep.answers.beam.sketch import sketch_beam
from sweep.answers.section.geometry import Geometry
from sweep.display.figures import new_figure
from sweep.mechanics.members import GRAVITY, Floats
from sweep.mechanics.sections.strips import Batch
from sweep.study.beams import Beams
from sweep.study.regions import flattened
from sweep.study.shapes import STATED, is_among
from sweep.study.study import Study
from sweep.units.kinds import KINDS
from sweep_kernels import items as it

MOST_TIERS = 10
_FILLS = ("#c9d7e6", "#ecd3a9", "#c8e0cb", "#e3cfe0", "#dddddd")


def loaded_beam(study: Study, placed: PlacedBeam, mass: float, system: str) -> Figure:
    """The loads of all checks, each once and without its factor. A moving one is in the middle."""
    items, names = _with_train(_each_once(study.beams), placed.length), study.beams.case_names
    cases = {n: names[int(case)] for n, case in enumerate(items[:, it.CASE]) if case >= 0}
    figure = new_figure(8.5, 2)
    axes = figure.subplots()
    beam = place_beam(items, placed.span, mass * GRAVITY, placed.depth)
    figure.set_figheight(0.6 + 0.5 * sketch_beam(axes, beam, cases, (), system, MOST_TIERS))
    axes.set_axis_on()
    axes.yaxis.set_visible(False)
    axes.spines[["left", "top", "right"]].set_visible(False)
    axes.tick_params(labelsize=9)
    axes.set_xlabel(f"Distance from the left end [{KINDS['span'].unit(system)}]", fontsize=9)
    return figure


def _each_once(beams: Beams) -> Floats:
    items = beams.items.copy()
    items[:, [it.FACTOR, it.SUSTAINED]] = 1, 0
    rows = {(key, row.tobytes()): row for key, row in zip(beams.keys, items, strict=True)}
    return np.array(list(rows.values()))


def _with_train(items: Floats, length: float) -> Floats:
    """The axles as point loads, as many as the beam has room for."""
    axles, behind = items[:, it.KIND] == it.AXLE, items[:, it.END_METRES].copy()
    first = max(0.0, length - behind[axles].max(initial=0.0)) / 2
    items[axles, it.KIND], items[axles, it.END_METRES] = it.POINT, 0.0
    items[axles, it.START_METRES] = first + behind[axles]
    return items[~axles | (behind <= length)]


def section_outline(study: Study, system: str) -> Figure | None:
    """The section's regions, shaded by material; None if it is known only by its properties."""
    if is_among(study.sections.shape, STATED)[0]:
        return None
    regions = Geometry(Batch.of_one(study.sections, study.materials)).regions
    scale, unit = KINDS["size"].scale(system), KINDS["size"].unit(system)
    rings = [[flattened(ring) / scale for ring in regions.rings(n)] for n in range(len(regions))]
    points = np.concatenate([outer for outer, *_ in rings])
    (width, depth), corner = np.ptp(points, axis=0), points.min(axis=0)
    figure = new_figure(float(np.clip(0.9 + 1.2 * width / depth, 1.8, 6.5)), 1.7)
    axes, materials = figure.subplots(), regions.materials()
    for region in np.argsort([-np.ptp(outer, axis=0).prod() for outer, *_ in rings]):
        for number, ring in enumerate(rings[region]):
            fill = "white" if number else _FILLS[int(materials[region]) % len(_FILLS)]
            axes.add_patch(Polygon(ring - corner, facecolor=fill, edgecolor="0.15", linewidth=0.5))
    axes.set(xticks=[0, width], yticks=[0, depth], aspect="equal" if width < 12 * depth else "auto")
    axes.set(xticklabels=["", f"{width:.5g} {unit}"], yticklabels=["0", f"{depth:.5g} {unit}"])
    axes.autoscale()
    axes.tick_params(labelsize=8)
    axes.spines[:].set_visible(False)
    return figure
