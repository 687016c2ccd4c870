"""The radii of a reading: the file's, and the usual ones where the file leaves them open."""

import math
from dataclasses import dataclass, field

import numpy as np

from sweep.inputs.readers.sections.moments import moments
from sweep.inputs.readers.sections.options import COLD_FORMED, CORNER_CHOICES, HOT_FINISHED
from sweep.inputs.readers.sections.sizes import SizeReader
from sweep.inputs.readers.tables.table_reader import Floats, Mask

_BOX_RULES = (HOT_FINISHED, COLD_FORMED, "2t", "2.5t", "3t", "1.5t")
_BEND_RULES = ("1t", "1.5t", "2.5t", "3t", "4t")
_FILLETS = {"i": 4, "tee": 2, "channel": 2, "angle": 1}
_LARGEST_FILLET = 4.0  # web thicknesses; the lightest wide flanges come near it
_SQUARE = (
    "no column gives their corner_radius, so the corners were taken as square, which makes a "
    f"hollow section of steel up to 20% too stiff; set corner_radius to {CORNER_CHOICES}"
)


@dataclass(frozen=True)
class Corners:
    """`sizes` replace the reader's. `caution` is a warning, as is `assumed` if not borne out."""

    sizes: dict[str, Floats] = field(default_factory=dict)
    remark: str = ""
    assumed: str = ""
    caution: str = ""


def corner_choices(reader: SizeReader, rule: str | float | None) -> list[Corners]:
    """The likeliest first. The user's `rule` holds for the rows that have no radius."""
    if reader.shape == "box":
        return _bends(reader, reader.family.corners or None if rule is None else rule)
    if reader.shape in ("cee", "zed"):
        return _bends(reader, rule)
    if reader.shape not in _FILLETS:
        return [Corners()]
    is_given = "root_radius" in reader.sizes and "root_radius" not in reader.table.options.columns
    if is_given and (reader.family.tapered or reader.shape == "channel"):
        # The slope of a flange takes away about what its fillets add.
        plain = {"root_radius": np.zeros(len(reader.rows))}
        return [_fillets(reader), Corners(plain, "the fillets left out, for sloping flanges")]
    return [_fillets(reader)]


def _by_rule(rule: str | float, wall: Floats) -> tuple[Floats, Floats]:
    """The outer radius, and the inner one or NaN. The named rules are EN 10210-2 and EN 10219-2."""
    if rule == HOT_FINISHED:
        return 1.5 * wall, wall
    if rule == COLD_FORMED:
        outer = wall * np.select([wall <= 0.006001, wall <= 0.010001], [2.0, 2.5], 3.0)
    else:
        outer = wall * float(rule[:-1]) if isinstance(rule, str) else np.full(len(wall), rule)
    return outer, np.full(len(wall), np.nan)


def _bends(reader: SizeReader, rule: str | float | None) -> list[Corners]:
    is_box, sizes = reader.shape == "box", reader.sizes
    wall = (
        np.maximum(sizes["web_thickness"], sizes["flange_thickness"])
        if is_box
        else sizes["thickness"]
    )
    absent = np.full(len(wall), np.nan)
    given = reader.taken.get("inner_radius") or reader.optional("inner_radius")
    inner = given.numbers if given and (given.numbers > 0).any() else absent
    outer = sizes.get("corner_radius", absent)
    is_bare = "corner_radius" in reader.taken and _is_bare(reader, "corner_radius")
    if is_bare and not is_box:  # tables of cold-formed sections give the inner radius
        return [
            _radii(reader, outer + wall, absent, "the radius as the inner one"),
            _radii(reader, outer, absent),
        ]
    remark = (
        "corner_radius as the inner one plus the wall" if np.isnan(outer).all() and given else ""
    )
    outer = np.where(np.isnan(outer), inner + wall, outer)
    if rule is not None:
        return [_filled(reader, outer, inner, rule, wall, np.isnan(outer))]
    first = _radii(reader, outer, inner, remark, _assumption(reader, outer))
    if (lacking := ~(outer > 0)).any():
        rules = _BOX_RULES if is_box else _BEND_RULES
        return [first, *(_filled(reader, outer, inner, one, wall, lacking) for one in rules)]
    if not is_box or (given and not remark):
        return [first]
    if remark:
        return [first, _radii(reader, 1.5 * inner, inner, f"{HOT_FINISHED} corners")]
    others = [_radii(reader, outer, np.minimum(wall, outer), "inner_radius equal to the wall")]
    others += [_radii(reader, outer + wall, absent, "the radius as the inner one")] * is_bare
    return [first, *others]


def _is_bare(reader: SizeReader, key: str) -> bool:
    """Whether the heading leaves open if the radius is the inner or the outer one."""
    named = key in reader.table.options.columns
    return not named and reader.taken[key].column.symbol.lower() in ("r", "radius", "bendradius")


def _assumption(reader: SizeReader, outer: Floats) -> str:
    """A box whose walls differ is built of plates, and its corners are square."""
    sizes = reader.sizes
    if reader.shape != "box" or "corner_radius" in reader.table.options.columns:
        return ""
    is_bent = sizes["web_thickness"] == sizes["flange_thickness"]
    return _SQUARE if (np.isnan(outer) & is_bent).any() else ""


def _filled(
    reader: SizeReader, outer: Floats, inner: Floats, rule: str | float, wall: Floats, rows: Mask
) -> Corners:
    usual = _by_rule(rule, wall)
    text = f"{rule} corners" if rule in (HOT_FINISHED, COLD_FORMED) else "corner_radius as given"
    if isinstance(rule, str) and rule.endswith("t"):
        text = (
            "corner_radius as twice the wall"
            if rule == "2t"
            else f"corner_radius as {rule[:-1]} walls"
        )
    radii = (np.where(rows, new, old) for new, old in zip(usual, (outer, inner), strict=True))
    return _radii(reader, next(radii), next(radii), text if rows.any() else "")


def _radii(
    reader: SizeReader, outer: Floats, inner: Floats, remark: str = "", assumed: str = ""
) -> Corners:
    sizes = {"corner_radius": outer} | ({"inner_radius": inner} if reader.shape == "box" else {})
    if np.isnan(outer).all():
        remark = "square corners" if reader.shape == "box" else "corner_radius as twice the wall"
    given = {
        key: one for key, one in sizes.items() if key in reader.sizes or not np.isnan(one).all()
    }
    return Corners(given, remark, assumed)


def _fillets(reader: SizeReader) -> Corners:
    sizes = reader.sizes
    flange = sizes.get("flange_thickness", sizes.get("thickness"))
    assert flange is not None
    # Angles are listed with toe radii a little larger than their thinnest legs.
    found = {"toe_radius": np.minimum(sizes["toe_radius"], flange)} if "toe_radius" in sizes else {}
    if "root_radius" in sizes:
        return Corners(found)
    # AISC works out its angles, like its sloping flanges, nearly as if they had no fillets.
    if not reader.family.tapered and reader.shape != "angle" and (toe := reader.optional("kdes")):
        found["root_radius"] = np.maximum(toe.numbers - flange, 0)
        return Corners(found, "root_radius as kdes less the flange")
    return Corners(found, "no root_radius")


def fillets_from_area(reader: SizeReader, area: Floats) -> Corners | None:
    """For a table that gives no root radius, the one that makes up its `area`."""
    is_known = any(
        key in reader.table.options.columns or reader.columns(key)
        for key in ("root_radius", "kdes")
    )
    if reader.shape not in _FILLETS or reader.family.tapered or is_known:
        return None
    plain = moments(reader.shape, reader.sizes)
    assert plain is not None
    per_square = _FILLETS[reader.shape] * (1 - math.pi / 4)
    radius = np.sqrt(np.maximum(area - plain.area, 0) / per_square)
    web = reader.sizes.get("web_thickness", reader.sizes.get("thickness", area))
    room = np.minimum(reader.sizes["width"] - web, reader.sizes["depth"] / 2) / 2
    fits = radius <= np.minimum(_LARGEST_FILLET * web, room)
    return Corners({"root_radius": np.where(fits, radius, 0)}, "root_radius from the file's area")
