"""A section from a DXF drawing: x is across and y is up."""

import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ezdxf.lldxf.const import DXFError

from sweep.display.counts import counted
from sweep.display.text import figure
from sweep.errors import SweepError, SweepWarning
from sweep.inputs.outlines import doubts
from sweep.inputs.outlines.assembly import Assembly, Reading
from sweep.inputs.outlines.drawing_units import metres_in
from sweep.inputs.outlines.dxf_entities import read_contents
from sweep.inputs.outlines.dxf_file import open_dxf
from sweep.inputs.outlines.left_out import on_layers
from sweep.inputs.outlines.nesting import Solid, regions_of
from sweep.inputs.outlines.separate_parts import Part
from sweep.study.regions import Regions


@dataclass(frozen=True)
class DrawnSection:
    """Checked regions in metres, the unit in which they were drawn, and what was read."""

    regions: Regions
    unit: str
    notes: list[str]


def read_drawing(
    path: Path | str,
    unit: str | None = None,
    layers: Sequence[str] | None = None,
    *,
    materials: Sequence[Sequence[str]] = (),
    part: int | None = None,
    spans: Sequence[float] = (),
    scales: Sequence[float] = (1.0,),
) -> DrawnSection:
    """The section in a drawing, on some of its layers, or in one of its separate parts.

    `unit` is needed if the drawing states none, and overrides one that it states. `materials` has
    the layers of material 0, 1 and so on; all other layers are of the next. `spans` and `scales`
    only serve to judge the size. Errors leave the file's name to the caller.
    """
    document, stated = open_dxf(Path(path))
    try:
        contents = read_contents(document, layers, [name for own in materials for name in own])
    except (DXFError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise SweepError(f"the drawing has a damaged entity ({error}); export it again") from None
    chosen = unit or stated
    if not chosen:
        raise SweepError('the drawing does not state its unit; give one, such as unit = "mm"')
    reading = Assembly(contents, chosen, materials, part, may_be_framed=not layers).read()
    solids, name = reading.part.solids, Path(path).name
    _check_materials(solids, materials)
    for caution in (
        *_size_doubts(reading.part, unit, stated, spans, scales),
        *doubts.mixed_layers(solids, is_chosen=bool(layers)),
        *doubts.doubtful_lines(solids, contents, reading.left_out),
        *doubts.surroundings(reading.part, contents, metres_in(chosen)),
        *reading.cautions,
    ):
        warnings.warn(f"{name}: {caution}", SweepWarning, stacklevel=2)
    notes = [f"{name}: {note}" for note in _account(reading, unit, stated, part)]
    return DrawnSection(regions_of(solids, len(materials)), chosen, notes)


def _check_materials(solids: Sequence[Solid], materials: Sequence[Sequence[str]]) -> None:
    used = {solid.outline.material for solid in solids}
    for number, layers in enumerate(materials):
        if number not in used:
            raise SweepError(
                f"the section has no region on {on_layers(layers)}; leave out regions[{number + 1}]"
            )


def _size_doubts(
    part: Part,
    given: str | None,
    stated: str | None,
    spans: Sequence[float],
    scales: Sequence[float],
) -> list[str]:
    """A unit that overrides the file's is in doubt only where the file's would make sense."""
    unit = given or stated or ""

    def oddness(times: float, is_given: bool) -> str:
        sizes = [(times * one * part.depth, times * one * part.width) for one in scales]
        found = [doubts.odd_size(*size, spans, is_given) for size in sizes]
        return found[0] if all(found) else ""

    if odd := oddness(1.0, bool(given)):
        scaled = f" at a scale of {figure(scales[0])}" * (scales[0] != 1)
        source = "as asked" if given else "as the drawing states"
        other = "in" if unit == "mm" else "mm"
        return [
            f'read in "{unit}", {source}, the section is {part.size_text(unit)}, which{scaled} is '
            f'{odd}; give the unit that it was drawn in, as in unit = "{other}"'
        ]
    times = metres_in(stated or unit) / metres_in(unit)
    if times != 1 and not oddness(times, False):
        return [f'it states its unit as "{stated}", and was read in "{given}" as asked']
    return []


def _account(
    reading: Reading, given: str | None, stated: str | None, number: int | None
) -> list[str]:
    """What was taken, and what was left out."""
    unit, solids = given or stated or "", reading.part.solids
    source = "as the drawing states" if not given else "as asked"
    if stated and metres_in(stated) != metres_in(unit):
        source += f', in place of its "{stated}"'
    regions = Counter(solid.outline.layer for solid in solids)
    holes = Counter(hole.layer for solid in solids for hole in solid.holes)
    layers = dict.fromkeys(c.layer for s in solids for loop in s.loops for c in loop.curves)
    loops = [
        " and ".join(
            counted(count[layer], noun)
            for count, noun in ((regions, "region"), (holes, "hole"))
            if count[layer]
        )
        or "edges"
        for layer in layers
    ]
    taken = "; ".join(f'{one} on layer "{name}"' for one, name in zip(loops, layers, strict=True))
    which = f"part {number} of {reading.parts}" if number else "the section"
    notes = [f'read in "{unit}", {source}, {which} is {reading.part.size_text(unit)}: {taken}']
    return notes + [f"left out {reading.left_out}"] * bool(reading.left_out.counts)
