"""Signs that a drawing was not read as it was meant. Each function gives a warning, or none."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from sweep.display.text import figure
from sweep.inputs.outlines.dxf_entities import Contents, Curve
from sweep.inputs.outlines.frames import polygon
from sweep.inputs.outlines.left_out import LeftOut, Reason, listed, on_layers
from sweep.inputs.outlines.nesting import Solid
from sweep.inputs.outlines.separate_parts import Part

# The largest depth and the least size in metres, and the least and the largest span over them. A
# unit that the user gave is doubted later than one that the file states.
_USUAL = {False: (4.0, 2e-3, 2, 250), True: (20.0, 5e-4, 1, 2000)}
_DEEPEST = 20.0


def odd_size(depth: float, width: float, spans: Sequence[float], is_unit_given: bool) -> str:
    """What is odd about a section of this size in metres, on any of `spans` if there are some."""
    deepest, least, stocky, slender = _USUAL[is_unit_given]
    size = max(depth, width)
    if len(spans) and depth * stocky > max(spans):
        return f"very deep for a span of {figure(max(spans))} m"
    if len(spans) and size * slender < min(spans):
        return f"very small for a span of {figure(min(spans))} m"
    if max(depth, width / 10) > (_DEEPEST if len(spans) else deepest):
        return "very large for a beam"
    return "very small for a beam" if size < least and not len(spans) else ""


def mixed_layers(solids: Sequence[Solid], is_chosen: bool) -> Iterator[str]:
    """Layers often stand for materials. Holes may be on any layer that the user has chosen."""
    loops = [loop for solid in solids for loop in ([solid.outline] if is_chosen else solid.loops)]
    layers = list(dict.fromkeys(loop.layer for loop in loops if loop.material is None))
    solid_layers = {solid.outline.layer for solid in solids}
    hollow = [layer for layer in layers if layer not in solid_layers]
    example = f'regions = [{{ layer = "{(hollow or layers or [""])[-1]}", material = "NAME" }}]'
    if len(layers) > 1:
        yield (
            f"the loops on {on_layers(layers)} are all taken as one material"
            + (f", those on {listed(hollow)} as holes" if hollow else "")
            + f"; choose layers with drawing_layers, or give each its material, as in {example}. "
            f'If they are one, say so with regions = [{{ layer = ["{layers[0]}", "{layers[1]}"'
            f"{', ...' * (len(layers) > 2)}] }}]"
        )
    elif hollow:
        yield (
            f"the loops on {on_layers(hollow)} are taken as holes; if they are solid, give them "
            f"a material, as in {example}, and if not, add the layer to the region around them"
        )


def doubtful_lines(solids: Sequence[Solid], contents: Contents, left: LeftOut) -> Iterator[str]:
    """What was read and may be no edge, and what was left out and may be one."""
    curves = [curve for solid in solids for loop in solid.loops for curve in loop.curves]
    if (dashed := [c for c in curves if c.is_dashed]) and len(dashed) < len(curves):
        yield (
            f"dashed lines, such as {dashed[0].name}, are read as edges; if they are hidden edges, "
            "delete them or leave their layer out with drawing_layers"
        )
    if entities := left.entities(Reason.DASHED):
        yield (
            f"dashed lines are left out as hidden edges ({entities}), since they make no section "
            "with the others; draw any that is an edge as a continuous line"
        )
    if entities := left.entities(Reason.FILL):
        yield (
            f"filled areas are left out ({entities}); if one is part of the section, draw its "
            "outline, and if not, delete it or leave its layer out with drawing_layers"
        )
    if contents.clipped:
        yield (
            f"{contents.clipped[0].name} is in a clipped block, which is read whole; explode the "
            "block and trim it"
        )


def surroundings(part: Part, contents: Contents, scale: float) -> Iterator[str]:
    """An outline that was taken for a centre line."""
    whole = shapely.union_all([polygon(solid.outline.ring) for solid in part.solids])
    for curve in contents.phantoms:
        if _encloses(curve, scale, whole):
            yield (
                f"{curve.name} goes round the section, but is left out as a centre line; if it "
                "is the outline, draw it as a continuous line"
            )
            break


def _encloses(curve: Curve, scale: float, whole: shapely.Geometry) -> bool:
    ring = np.array([(scale * at.real, scale * at.imag, bulge) for at, bulge in curve.chain])
    around = polygon(ring)
    return bool(around.contains(whole) and around.area > 1.02 * whole.area)
