"""The curves that a drawing shows in model space, with its blocks put in place."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import ezdxf
from ezdxf.document import Drawing
from ezdxf.math import Matrix44

from sweep.errors import SweepError, either, located, suggestion
from sweep.inputs.outlines.dxf_curves import Chain, chain_of
from sweep.inputs.outlines.limits import MOST_ENTITIES, check_vertex_count

# fmt: off
_ANNOTATIONS = {
    "ACAD_TABLE", "ARC_DIMENSION", "ATTDEF", "ATTRIB", "DGNUNDERLAY", "DIMENSION", "DWFUNDERLAY",
    "HATCH", "IMAGE", "LARGE_RADIAL_DIMENSION", "LEADER", "LIGHT", "MLEADER", "MTEXT",
    "MULTILEADER", "OLE2FRAME", "OLEFRAME", "PDFUNDERLAY", "POINT", "RAY", "TEXT", "TOLERANCE",
    "VIEWPORT", "WIPEOUT", "XLINE",
}
# fmt: on
_DEEPEST = 32  # blocks within blocks


@dataclass(frozen=True)
class Curve:
    """An entity's chain, in the drawing's unit, and how a user can find the entity."""

    chain: Chain
    name: str
    layer: str


def read_curves(document: Drawing, layers: Sequence[str] | None) -> list[Curve]:
    """The curves on `layers`, or on all that are shown. Notes and centre lines are left out."""
    walk, curves, vertices = _Walk(document), [], 0
    wanted = {name.casefold() for name in layers or ()}
    found: dict[str, str] = {}
    for entity, layer, placing in walk.entities(document.modelspace(), "0", Matrix44(), 0):
        found[layer.casefold()] = layer
        if layer.casefold() not in wanted if wanted else walk.is_hidden(layer):
            continue
        name = f'{entity.dxftype()} {entity.dxf.handle} on layer "{layer}"'
        with located(name):
            if entity.dxftype() == "INSERT":
                raise SweepError(f'the block "{entity.dxf.name}" is not in this file; bind it')
            curves.append(Curve(chain_of(entity, placing), name, layer))
        vertices += max(len(curves[-1].chain) - 1, 1)
        check_vertex_count(vertices)
    for name in layers or ():
        if name.casefold() not in found:
            raise SweepError(
                f'nothing is drawn on layer "{name}"{suggestion(name, found.values())}'
            )
    if not curves and found:
        raise SweepError(
            f"all lines are on hidden layers; name {either(found.values())} in drawing_layers"
        )
    return curves


class _Walk:
    """Goes through a layout and the blocks in it, and stops if they expand without end."""

    def __init__(self, document: Drawing) -> None:
        self._layers = {_spelled(layer.dxf.name).casefold(): layer for layer in document.layers}
        self._count = 0

    def is_hidden(self, name: str) -> bool:
        layer = self._layers.get(name.casefold())
        is_off = layer is not None and (layer.is_off() or layer.is_frozen())
        return is_off or name.casefold() == "defpoints"

    def entities(
        self, layout: Iterable[Any], host_layer: str, placing: Matrix44, depth: int
    ) -> Iterator[tuple[Any, str, Matrix44]]:
        """Each entity with its layer and its placing. An INSERT is one whose block is missing."""
        for entity in layout:
            self._spend(1, depth)
            if entity.dxftype() in _ANNOTATIONS or _attribute(entity, "invisible", 0):
                continue
            layer = _spelled(_attribute(entity, "layer", "0"))
            layer = host_layer if layer == "0" else layer
            block = entity.block() if entity.dxftype() == "INSERT" else None
            if block is None or block.block_record.is_xref:
                if not self._is_centre_line(entity, layer):
                    yield entity, layer, placing
                continue
            self._spend(abs(entity.dxf.row_count * entity.dxf.column_count), depth)
            # Freezing a block's layer hides all of it, whatever layers it has inside.
            host = self._layers.get(layer.casefold())
            is_frozen = host is not None and host.is_frozen()
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                inner = self.entities(block, layer, copy.matrix44() * placing, depth + 1)
                yield from ((part, layer if is_frozen else own, at) for part, own, at in inner)

    def _is_centre_line(self, entity: Any, layer: str) -> bool:
        linetype = _attribute(entity, "linetype", "BYLAYER").upper()
        if linetype == "BYLAYER" and layer.casefold() in self._layers:
            linetype = self._layers[layer.casefold()].dxf.linetype.upper()
        return entity.dxftype() == "LINE" and linetype.startswith(("CENTER", "DASHDOT"))

    def _spend(self, count: int, depth: int) -> None:
        self._count += count
        if depth > _DEEPEST:
            raise SweepError("a block contains itself; explode the section's block")
        if self._count > MOST_ENTITIES:
            raise SweepError(
                f"the drawing has more than the limit of {MOST_ENTITIES:,} entities; export the "
                "section alone"
            )


def _attribute(entity: Any, key: str, default: Any) -> Any:
    """Of an entity that ezdxf knows, or of one whose tags it merely keeps."""
    if hasattr(entity, "graphic_properties") and not entity.dxf.is_supported(key):
        return entity.graphic_properties().get(key, default)
    return entity.dxf.get(key, default) if entity.dxf.is_supported(key) else default


def _spelled(name: str) -> str:
    return ezdxf.decode_dxf_unicode(name).strip()
