"""From the curves of a drawing to one checked part, with what that leaves out."""

from collections.abc import Sequence
from dataclasses import dataclass

from sweep.errors import SweepError
from sweep.inputs.outlines.checks import check_regions
from sweep.inputs.outlines.drawing_units import metres_in
from sweep.inputs.outlines.dxf_entities import Contents, Curve
from sweep.inputs.outlines.left_out import LeftOut, Reason
from sweep.inputs.outlines.loops import loops_by_material, vanished_arcs
from sweep.inputs.outlines.nesting import Solid, nested, regions_of
from sweep.inputs.outlines.separate_parts import Part, chosen_part, offer, separate_parts
from sweep.inputs.outlines.strays import is_clear_of, stray_groups


@dataclass(frozen=True)
class Reading:
    """`part` is one of `parts`, and `left_out` has every entity that is not in it."""

    part: Part
    parts: int
    left_out: LeftOut
    cautions: list[str]


def assemble(
    contents: Contents, unit: str, materials: Sequence[Sequence[str]], part: int | None
) -> Reading:
    """Dashed lines are edges if they make a section with the others, and else hidden edges."""
    try:
        return _without_strays(contents.curves, contents.left_out.copy(), unit, materials, part)
    except SweepError as refusal:
        plain, left_out = [c for c in contents.curves if not c.is_dashed], contents.left_out.copy()
        if len(plain) in (0, len(contents.curves)):
            raise
        _leave_out([c for c in contents.curves if c.is_dashed], Reason.DASHED, left_out)
        try:
            return _without_strays(plain, left_out, unit, materials, part)
        except SweepError:
            raise refusal from None


def _without_strays(
    curves: list[Curve],
    left_out: LeftOut,
    unit: str,
    materials: Sequence[Sequence[str]],
    number: int | None,
) -> Reading:
    """Lines that make no loop are refused, unless they are clear of a part that was chosen."""
    try:
        return _assembled(curves, left_out.copy(), unit, materials, number)
    except SweepError as refusal:
        groups = stray_groups(curves)
        strays = {id(curve): curve for group in groups for curve in group}
        rest = [curve for curve in curves if id(curve) not in strays]
        if not strays or not rest:
            raise
        _leave_out([*strays.values()], Reason.STRAY, left_out)
        try:
            reading = _assembled(rest, left_out, unit, materials, number or 1)
        except SweepError:
            raise refusal from None
        if not all(is_clear_of(reading.part, group, metres_in(unit)) for group in groups):
            raise
        if number is None:
            raise SweepError(
                f"{refusal}. To read only the largest closed part, which is "
                f"{reading.part.size_text(unit)}, give drawing_part = 1"
            ) from None
        return reading


def _assembled(
    curves: list[Curve],
    left_out: LeftOut,
    unit: str,
    materials: Sequence[Sequence[str]],
    number: int | None,
) -> Reading:
    loops = loops_by_material(curves, unit, materials)
    if not loops:
        raise SweepError(
            "the drawing has no outline in model space; draw it with continuous polylines, "
            "circles, lines or arcs (a hatch is not read)"
            + (f". Left out: {left_out}" if left_out.counts else "")
        )
    solids = nested(loops, unit)
    parts = separate_parts(solids)
    part = Part.of(solids) if number is None else chosen_part(parts, number, unit)
    try:
        names = [loop.name for solid in part.solids for loop in solid.loops]
        check_regions(regions_of(part.solids), unit, names)
    except SweepError as error:
        if number is None and len(parts) > 1:
            raise SweepError(f"{error}{offer(parts, unit)}") from None
        raise
    drawn = _used(solids)
    elsewhere = drawn - _used(part.solids)
    _leave_out([c for c in curves if id(c) in elsewhere], Reason.OTHER_PART, left_out)
    _leave_out([c for c in curves if id(c) not in drawn], Reason.REPEATED, left_out)
    cautions = [
        f"{curve.name} ends where it starts, and is left out; if it is a whole turn, draw it closed"
        for curve in vanished_arcs(curves, loops, metres_in(unit))[:1]
    ]
    return Reading(part, len(parts), left_out, cautions)


def _used(solids: Sequence[Solid]) -> set[int]:
    return {id(curve) for solid in solids for loop in solid.loops for curve in loop.curves}


def _leave_out(curves: Sequence[Curve], reason: Reason, left_out: LeftOut) -> None:
    for curve in curves:
        left_out.add(reason, curve.kind, curve.layer)
