"""From the curves of a drawing to one checked part, with what that leaves out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from sweep.errors import SweepError
from sweep.inputs.outlines.checks import check_regions
from sweep.inputs.outlines.drawing_units import metres_in
from sweep.inputs.outlines.dxf_entities import Contents, Curve
from sweep.inputs.outlines.frames import is_frame
from sweep.inputs.outlines.left_out import LeftOut, Reason
from sweep.inputs.outlines.loops import Loop, loops_by_material, vanished_arcs
from sweep.inputs.outlines.nesting import Solid, nested, regions_of
from sweep.inputs.outlines.separate_parts import Part, chosen_part, offer, separate_parts
from sweep.inputs.outlines.strays import is_clear_of, stray_groups

_MOST_FRAMES = 3  # the edge of the paper, and borders inside it


@dataclass(frozen=True)
class Reading:
    """`part` is one of `parts`, and `left_out` has every entity that is not in it."""

    part: Part
    parts: int
    left_out: LeftOut
    cautions: list[str]


@dataclass(frozen=True)
class Assembly:
    """`materials` has the layers of each, and `number` is that of the part that the user chose.

    A frame is looked for only where `may_be_framed`, and left out only if a part was chosen.
    """

    contents: Contents
    unit: str
    materials: Sequence[Sequence[str]]
    number: int | None
    may_be_framed: bool

    def read(self) -> Reading:
        """Dashed lines are edges if they make a section with the others, and else hidden edges."""
        try:
            return self._past_strays()
        except SweepError as refusal:
            dashed = [curve for curve in self.contents.curves if curve.is_dashed]
            if len(dashed) in (0, len(self.contents.curves)):
                raise
            try:
                return self._without(dashed, Reason.DASHED)._past_strays()
            except SweepError:
                raise refusal from None

    def _without(self, curves: Iterable[Curve], reason: Reason) -> "Assembly":
        dropped, left_out = {id(curve): curve for curve in curves}, self.contents.left_out.copy()
        for curve in dropped.values():
            left_out.add(reason, curve.kind, curve.layer)
        rest = [curve for curve in self.contents.curves if id(curve) not in dropped]
        return replace(self, contents=replace(self.contents, curves=rest, left_out=left_out))

    def _past_strays(self) -> Reading:
        """Lines that make no loop are refused, unless they are clear of a part that was chosen."""
        try:
            return self._joined()
        except SweepError as refusal:
            if not (groups := stray_groups(self.contents.curves)):
                raise
            rest = self._without((curve for group in groups for curve in group), Reason.STRAY)
            try:
                reading = replace(rest, number=self.number or 1)._joined()
            except SweepError:
                raise refusal from None
            if not all(is_clear_of(reading.part, one, metres_in(self.unit)) for one in groups):
                raise
            if self.number is None:
                raise SweepError(
                    f"{refusal}. To read only the largest closed part, which is "
                    f"{reading.part.size_text(self.unit)}, give drawing_part = 1"
                ) from None
            return reading

    def _joined(self) -> Reading:
        curves, left_out = self.contents.curves, self.contents.left_out
        loops = loops_by_material(curves, self.unit, self.materials)
        if not loops:
            raise SweepError(
                "the drawing has no outline in model space; draw it with continuous polylines, "
                "circles, lines or arcs (a hatch is not read)"
                + (f". Left out: {left_out}" if left_out.counts else "")
            )
        solids = nested(loops, self.unit)
        inner, frames = self._inside_frames(solids)
        parts = separate_parts(inner)
        part = self._checked(solids, parts)
        framing = [] if self.number is None else frames
        rest = self._without(_curves(framing), Reason.FRAME)
        others = [loop for s in inner if self.number and s not in part.solids for loop in s.loops]
        rest = rest._without(_curves(others), Reason.OTHER_PART)
        taken = set(map(id, _curves(loop for solid in part.solids for loop in solid.loops)))
        rest = rest._without(
            (c for c in rest.contents.curves if id(c) not in taken), Reason.REPEATED
        )
        cautions = [self._frame_caution(frame) for frame in frames[:1]] + [
            f"{arc.name} ends where it starts, and is left out; draw a whole turn as a closed curve"
            for arc in vanished_arcs(curves, loops, metres_in(self.unit))[:1]
        ]
        return Reading(part, len(parts), rest.contents.left_out, cautions)

    def _inside_frames(self, solids: list[Solid]) -> tuple[list[Solid], list[Loop]]:
        """The regions as they are without the frames of a sheet, and those frames."""
        frames: list[Loop] = []
        for _ in range(_MOST_FRAMES if self.may_be_framed else 0):
            scale = metres_in(self.unit)
            unnamed = (solid for solid in solids if solid.outline.material is None)
            found = [s.outline for s in unnamed if is_frame(s, self.contents.texts, scale)]
            if not found:
                break
            frames += found
            loops = [loop for solid in solids for loop in solid.loops]
            solids = nested([x for x in loops if not any(x is one for one in found)], self.unit)
        return solids, frames

    def _checked(self, solids: list[Solid], parts: list[Part]) -> Part:
        """All of `solids`, or the one of `parts` that the user chose."""
        number = self.number
        part = Part.of(solids) if number is None else chosen_part(parts, number, self.unit)
        names = [loop.name for solid in part.solids for loop in solid.loops]
        try:
            check_regions(regions_of(part.solids), self.unit, names)
        except SweepError as error:
            if number is None and (len(parts) > 1 or parts[0].solids != solids):
                raise SweepError(f"{error}{offer(parts, self.unit)}") from None
            raise
        return part

    def _frame_caution(self, frame: Loop) -> str:
        if self.number is None:
            return (
                f"{frame.name} is read as the outline, but looks like the frame of a sheet; if it "
                "is one, give drawing_part = 1, and if not, name its layer in drawing_layers"
            )
        return (
            f"{frame.name} is left out as the frame of a sheet; if it is the outline, name its "
            "layer in drawing_layers"
        )


def _curves(loops: Iterable[Loop]) -> list[Curve]:
    return [curve for loop in loops for curve in loop.curves]
