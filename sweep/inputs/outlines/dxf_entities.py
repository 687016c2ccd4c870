"""Sorting a drawing's entities into the curves of its section and what is left out."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ezdxf.document import Drawing

from sweep.errors import SweepError, either, located, suggestion
from sweep.inputs.outlines.dxf_curves import Chain, chain_of
from sweep.inputs.outlines.dxf_walk import Shown, Walk, layer_of
from sweep.inputs.outlines.left_out import LeftOut, Reason
from sweep.inputs.outlines.limits import check_vertex_count
from sweep.inputs.outlines.line_types import LineTypes, Stroke

# fmt: off
_ANNOTATIONS = {
    "ACAD_TABLE", "ARC_DIMENSION", "ATTDEF", "ATTRIB", "DGNUNDERLAY", "DIMENSION", "DWFUNDERLAY",
    "HATCH", "IMAGE", "LARGE_RADIAL_DIMENSION", "LEADER", "LIGHT", "MLEADER", "MTEXT",
    "MULTILEADER", "OLE2FRAME", "OLEFRAME", "PDFUNDERLAY", "POINT", "RAY", "RTEXT", "SHAPE", "TEXT",
    "TOLERANCE", "VIEWPORT", "WIPEOUT", "XLINE", "ARCALIGNEDTEXT", "PDFREFERENCE",
}
# fmt: on
_FILLS = {"SOLID", "TRACE"}  # most are the heads of arrows
_TEXT_PLACES = {"TEXT": "insert", "MTEXT": "insert", "DIMENSION": "text_midpoint"}
_CENTRE_LAYERS = re.compile(r"cent(er|re)[ _-]?(line|mark)|mittellinie", re.IGNORECASE)
_MOST_PHANTOMS = 200


@dataclass(frozen=True)
class Curve:
    """An entity's chain, in the drawing's unit, and how a user can find the entity."""

    chain: Chain
    kind: str
    name: str
    layer: str
    is_dashed: bool = False


@dataclass
class Contents:
    """A drawing's curves, and what else tells how it was meant.

    `phantoms` are closed curves among the centre lines. `texts` has the kind and the place of each
    text and dimension.
    """

    curves: list[Curve] = field(default_factory=list)
    left_out: LeftOut = field(default_factory=LeftOut)
    phantoms: list[Curve] = field(default_factory=list)
    texts: list[tuple[str, complex]] = field(default_factory=list)
    clipped: list[Curve] = field(default_factory=list)


def read_contents(
    document: Drawing, layers: Sequence[str] | None, also: Sequence[str] = ()
) -> Contents:
    """The curves on `layers`, or on all that are shown, and on the layers in `also`."""
    walk, contents, types = Walk(document), Contents(), LineTypes(document)
    asked = [*(layers or ()), *also]
    named = {name.casefold() for name in asked}
    found: dict[str, str] = {}
    edges, centres = [], []
    for shown in walk.entities(document.modelspace()):
        kind, is_named = shown.entity.dxftype(), shown.layer.casefold() in named
        reason = _reason_by_kind(shown)
        if reason is None:
            found[shown.layer.casefold()] = shown.layer
        if not is_named and (layers or walk.is_hidden(shown.layer)):
            reason = Reason.HIDDEN if walk.is_hidden(shown.layer) else Reason.NOT_CHOSEN
        if kind in _TEXT_PLACES and reason is not Reason.HIDDEN:
            contents.texts += _text_place(shown)
        if reason:
            contents.left_out.add(reason, kind, shown.layer)
        elif types.stroke(shown.line_type) is Stroke.CHAIN or (
            not is_named and _CENTRE_LAYERS.search(shown.layer)
        ):
            centres.append(shown)
        else:
            edges.append(shown)
    _check_layers(asked, found, is_all_hidden=not edges and not centres)
    if layers and not edges:  # the user asks for these layers, and they hold nothing else
        edges, centres = centres, []
    _take(edges, types, contents)
    _leave_out_centres(centres, contents)
    _count_paper_space(document, contents.left_out)
    return contents


def _reason_by_kind(shown: Shown) -> Reason | None:
    if shown.is_invisible:
        return Reason.HIDDEN
    if shown.entity.dxftype() in _ANNOTATIONS or shown.is_in_note:
        return Reason.ANNOTATION
    return Reason.FILL if shown.entity.dxftype() in _FILLS else None


def _text_place(shown: Shown) -> list[tuple[str, complex]]:
    kind = shown.entity.dxftype()
    place = shown.entity.dxf.get(_TEXT_PLACES[kind])
    return [] if place is None else [(kind, complex(*shown.placing.transform(place).vec2))]


def _check_layers(asked: Iterable[str], found: dict[str, str], is_all_hidden: bool) -> None:
    for name in asked:
        if name.casefold() not in found:
            raise SweepError(
                f'nothing is drawn on layer "{name}"{suggestion(name, found.values())}'
            )
    if is_all_hidden and found:
        raise SweepError(
            f"all lines are on hidden layers; name {either(found.values())} in drawing_layers"
        )


def _curve(shown: Shown, is_dashed: bool = False) -> Curve:
    entity = shown.entity
    name = f'{entity.dxftype()} {entity.dxf.handle} on layer "{shown.layer}"'
    with located(name):
        if entity.dxftype() == "INSERT":
            raise SweepError(f'the block "{entity.dxf.name}" is not in this file; bind it')
        chain = chain_of(entity, shown.placing)
    return Curve(chain, entity.dxftype(), name, shown.layer, is_dashed)


def _take(edges: Iterable[Shown], types: LineTypes, contents: Contents) -> None:
    vertices = 0
    for shown in edges:
        curve = _curve(shown, types.stroke(shown.line_type) is Stroke.DASHED)
        contents.curves.append(curve)
        contents.clipped += [curve] * shown.is_clipped
        vertices += max(len(curve.chain) - 1, 1)
        check_vertex_count(vertices)


def _leave_out_centres(centres: Sequence[Shown], contents: Contents) -> None:
    for shown in centres:
        contents.left_out.add(Reason.CENTRE, shown.entity.dxftype(), shown.layer)
    for shown in [one for one in centres if one.entity.dxftype() != "LINE"][:_MOST_PHANTOMS]:
        try:
            curve = _curve(shown)
        except SweepError:  # what is left out need not be readable
            continue
        points = [point for point, _ in curve.chain]
        if points[2:] and abs(points[-1] - points[0]) <= 1e-3 * abs(points[1] - points[0]):
            contents.phantoms.append(curve)


def _count_paper_space(document: Drawing, left_out: LeftOut) -> None:
    for layout in document.layouts:
        for entity in () if layout.is_modelspace else layout:
            if entity.dxftype() != "VIEWPORT":
                left_out.add(Reason.PAPER, entity.dxftype(), layer_of(entity))
