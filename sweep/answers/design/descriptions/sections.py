"""Sections in words: every size, and the materials of their own parts."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from sweep.answers.design.descriptions.materials import KINDS as CONSTANT_KINDS
from sweep.answers.design.descriptions.materials import Used, constant_texts
from sweep.display.text import STATED_DIGITS, figure, joined, stated
from sweep.engine.source import Array
from sweep.study import regions
from sweep.study.sections import DESIGN_VALUES, GAP, LAYER_KEYS, STATED_MASS, Sections
from sweep.study.shapes import KEYS, LATERAL, SHAPE_NAMES, SHAPES, size_keys, with_default
from sweep.units.kinds import KINDS
from sweep_kernels.sections import codes

MOST_VERTICES = 80  # that are listed, of an outline


def section_text(sections: Sections, index: int, system: str, used: Used = None) -> str:
    """One section: "rectangle, width 100 mm, depth 400 mm; size_factor = 1.1"."""
    return "; ".join(section_phrases(sections, index, system, used))


def section_phrases(sections: Sections, index: int, system: str, used: Used = None) -> list[str]:
    """The shape and its sizes, then each part, then the values that the section states."""
    one = sections.take([index])
    shape = SHAPE_NAMES[int(one.shape[0])]
    phrases = [", ".join([shape, *_sizes(one, shape, system, used)])]
    if shape == "stack":
        phrases = [_layer_sizes(one.layers, system), *_made_of("layer", one, system, used)]
        phrases += _joints(one, system, used)
    elif shape == "outline":
        phrases += _outline(one, system, used)
    elif len(one.layers):
        phrases.append(f"web of {_own_material(one, 0, system, used)}")
    return [*phrases, *_stated_values(one, shape, system, used)]


def _sizes(one: Sections, shape: str, system: str, used: Used) -> Iterator[str]:
    for name in size_keys(SHAPES[shape]):
        value = float(one.sizes[0, KEYS[name].column])
        unused = name == "mass_per_length" and used is not None and name not in used
        if math.isnan(value) or unused:
            continue
        if name == "lateral":
            yield f"laterally {LATERAL[int(value)]}"
        else:
            yield f"{name.replace('_', ' ')} {stated(value, KEYS[name].kind, system)}"


def _lengths(values: Array, system: str) -> str:
    """Sizes in a row with their unit once, or one size if all are equal."""
    shown = [figure(value / KINDS["size"].scale(system), STATED_DIGITS) for value in values]
    return f"{shown[0] if len(set(shown)) == 1 else ' / '.join(shown)} {KINDS['size'].unit(system)}"


def _layer_sizes(layers: Array, system: str) -> str:
    widths, tops = layers[:, codes.LAYER_WIDTH], layers[:, codes.TOP_WIDTH]
    text = f"stack of {len(layers)} layer{'s' * (len(layers) > 1)} from the bottom up, "
    text += f"{_lengths(layers[:, codes.THICKNESS], system)} thick, {_lengths(widths, system)} wide"
    tops = np.where(np.isnan(tops), widths, tops)
    tapered = not np.array_equal(tops, widths)
    return text + (f" at their bottoms and {_lengths(tops, system)} at their tops" * tapered)


def _joints(one: Sections, system: str, used: Used) -> Iterator[str]:
    for layer in np.flatnonzero(~np.isnan(one.joints[:, GAP])).tolist():
        modulus, spacing, gap, creep = one.joints[layer].tolist()
        texts = [
            "rigid"
            if math.isnan(modulus)
            else f"slip modulus {stated(modulus, 'slip_modulus', system)}"
        ]
        texts += [f"connectors at {stated(spacing, 'size', system)}"] if spacing > 0 else []
        texts += [f"gap {stated(gap, 'size', system)}"] if gap else []
        texts += (
            [f"creep = {creep:.6g}"] if creep >= 0 and (used is None or "creep" in used) else []
        )
        yield f"a joint between layers {layer} and {layer + 1}: {', '.join(texts)}"


def _own_material(one: Sections, layer: int, system: str, used: Used) -> str:
    row = dict(zip(LAYER_KEYS, one.layers[layer].tolist(), strict=True))
    values = {name: value for name, value in row.items() if name in CONSTANT_KINDS}
    texts = constant_texts(values, system, used)
    texts += ["insulating"] * bool(one.insulating[layer])
    return ", ".join(["the study's material"] * math.isnan(row["E"]) + texts)


def _made_of(
    part: str, one: Sections, system: str, used: Used, layers: Sequence[int] | None = None
) -> Iterator[str]:
    """What the parts are made of, with those of one material together."""
    numbers: dict[str, list[str]] = {}
    for number, layer in enumerate(layers or range(len(one.layers)), 1):
        numbers.setdefault(_own_material(one, layer, system, used), []).append(str(number))
    for material, own in numbers.items():
        yield f"{part}{'s' * (len(own) > 1)} {joined(own, 'and')} of {material}"


def _outline(one: Sections, system: str, used: Used) -> Iterator[str]:
    drawn = one.regions_of(int(one.outline[0]))
    if len(drawn.table) > MOST_VERTICES:
        scale = with_default(one.sizes, "scale")[0]
        width, depth = (_lengths(np.array([size]), system) for size in _extent(drawn) * scale)
        yield f"as drawn with {len(drawn.table):,} vertices, {width} wide and {depth} deep"
    else:
        for region in range(len(drawn)):
            outer, *holes = (_ring(ring, system) for ring in drawn.rings(region))
            corners = f"region {region + 1} with corners in {KINDS['size'].unit(system)} at {outer}"
            yield ", less a hole at ".join([corners, *holes])
    if len(one.layers):
        yield from _made_of("region", one, system, used, drawn.materials().tolist())


def _extent(drawn: regions.Regions) -> Array:
    outers = [regions.flattened(drawn.rings(region)[0]) for region in range(len(drawn))]
    return np.ptp(np.concatenate(outers), axis=0)


def _ring(ring: Array, system: str) -> str:
    """Points across and up. An arc is named by the angle that it turns, anticlockwise."""
    texts = []
    for *point, bulge in ring.tolist():
        place = (figure(round(v / KINDS["size"].scale(system), 9), STATED_DIGITS) for v in point)
        turn = figure(math.degrees(4 * math.atan(bulge)), STATED_DIGITS)
        texts.append(f"({', '.join(place)})" + f" arc of {turn}°" * bool(bulge))
    return " ".join(texts)


def _stated_values(one: Sections, shape: str, system: str, used: Used) -> Iterator[str]:
    if shape == "rigidity":
        factors = one.sizes[0, [codes.GIVEN_CREEP, codes.GIVEN_SHEAR_CREEP]].tolist()
        yield from constant_texts({"creep": factors[0], "shear_creep": factors[1]}, system, used)
    kinds = DESIGN_VALUES | {name: name for name in STATED_MASS}
    values = [*one.design_values[0].tolist(), *one.stated_mass[0].tolist()]
    for (name, kind), value in zip(kinds.items(), values, strict=True):
        if math.isfinite(value) and (used is None or name in used):
            yield f"{name} = {stated(value, kind, system)}"
