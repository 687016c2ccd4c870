"""Lines that make no loop, as in another view or a title block, beside a part that was chosen."""

from collections.abc import Sequence

import numpy as np
import shapely

from sweep.inputs.outlines.dxf_entities import Curve
from sweep.inputs.outlines.loops import JOIN
from sweep.inputs.outlines.separate_parts import Part
from sweep.mechanics.sections.elasticity.boundary import clusters
from sweep.study.regions import flattened


def stray_groups(curves: Sequence[Curve]) -> list[list[Curve]]:
    """Each set of curves that are joined end to end, and have a loose end or a branch."""
    drawn = [curve for curve in curves if curve.chain]
    if not drawn:
        return []
    points = np.array([point for curve in drawn for point, _ in curve.chain])
    ends = np.array([(curve.chain[0][0], curve.chain[-1][0]) for curve in drawn])
    size = max(np.ptp(points.real), np.ptp(points.imag))
    nodes = clusters(ends.ravel(), JOIN * size).reshape(-1, 2)
    is_open = nodes[:, 0] != nodes[:, 1]
    counts, groups = np.bincount(nodes[is_open].ravel()), np.arange(nodes.size)
    for pair in nodes[is_open]:
        low, high = sorted(groups[pair])
        groups[groups == high] = low
    owners = np.where(is_open, groups[nodes[:, 0]], -1)
    return [
        [drawn[index] for index in np.flatnonzero(owners == group)]
        for group in np.unique(groups[np.flatnonzero((counts != 0) & (counts != 2))])
    ]


def is_clear_of(part: Part, group: Sequence[Curve], scale: float) -> bool:
    """Whether `group` keeps out of the part's box, and so is not its broken outline or hole."""
    points = []
    for curve in group:
        rows = [(at.real, at.imag, bulge) for at, bulge in curve.chain]
        points.append(flattened(np.array([*rows[:-1], (*rows[-1][:2], 0.0)])))
    reach = shapely.multipoints(scale * np.concatenate(points)).envelope
    slack = JOIN * max(part.width, part.depth)
    low = part.corner + complex(slack, slack)
    high = part.corner + complex(part.width - slack, part.depth - slack)
    return not reach.intersects(shapely.box(low.real, low.imag, high.real, high.imag))
