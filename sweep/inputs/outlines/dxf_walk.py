"""Every entity of a drawing's model space as it is shown, with the blocks put in place."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import ezdxf
from ezdxf.document import Drawing
from ezdxf.math import Matrix44
from ezdxf.xclip import XClip

from sweep.errors import SweepError
from sweep.inputs.outlines.limits import MOST_ENTITIES

_DEEPEST = 32  # blocks within blocks
# Blocks in which programs keep the lines of a dimension, a table, an old hatch or a symbol.
_NOTE_BLOCKS = re.compile(
    r"\*[DTX]\d*$|SW_(CENTERMARK|CENTERLINE|NOTE|TABLE|DATUM|GTOL|SFSYMBOL|WELD)", re.IGNORECASE
)


@dataclass(frozen=True)
class Shown:
    """An entity, with what it takes from the blocks around it. `line_type` is in capitals."""

    entity: Any
    layer: str
    line_type: str
    placing: Matrix44
    is_invisible: bool = False
    is_in_note: bool = False
    is_clipped: bool = False
    frozen_layer: str = ""  # freezing a block's layer hides all of it, whatever layers it holds


class Walk:
    """Goes through a layout and the blocks in it, and stops if they expand without end."""

    def __init__(self, document: Drawing) -> None:
        self._layers = {_spelled(layer.dxf.name).casefold(): layer for layer in document.layers}
        self._count = 0

    def is_hidden(self, name: str) -> bool:
        """Whether the layer `name` is off or frozen."""
        layer = self._layers.get(name.casefold())
        is_off = layer is not None and (layer.is_off() or layer.is_frozen())
        return is_off or name.casefold() == "defpoints"

    def entities(self, layout: Iterable[Any]) -> Iterator[Shown]:
        """An INSERT among them is one whose block is missing, or is itself invisible."""
        return self._inside(layout, Shown(None, "0", "CONTINUOUS", Matrix44()), 0)

    def _inside(self, layout: Iterable[Any], host: Shown, depth: int) -> Iterator[Shown]:
        for entity in layout:
            self._spend(1, depth)
            shown = self._shown(entity, host)
            block = entity.block() if entity.dxftype() == "INSERT" else None
            if block is None or block.block_record.is_xref or shown.is_invisible:
                yield shown
                continue
            self._spend(abs(entity.dxf.row_count * entity.dxf.column_count), depth)
            yield from self._inside(entity.attribs, replace(host, layer=shown.layer), depth)
            shown = self._as_host(shown)
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                placed = replace(shown, placing=copy.matrix44() * host.placing)
                yield from self._inside(block, placed, depth + 1)

    def _shown(self, entity: Any, host: Shown) -> Shown:
        layer = layer_of(entity)
        layer = host.frozen_layer or (host.layer if layer == "0" else layer)
        line_type = _attribute(entity, "linetype", "BYLAYER").upper()
        if line_type == "BYBLOCK":
            line_type = host.line_type
        elif line_type == "BYLAYER" and layer.casefold() in self._layers:
            line_type = self._layers[layer.casefold()].dxf.linetype.upper()
        is_invisible = bool(_attribute(entity, "invisible", 0))
        return replace(
            host, entity=entity, layer=layer, line_type=line_type, is_invisible=is_invisible
        )

    def _as_host(self, insert: Shown) -> Shown:
        layer, clip = self._layers.get(insert.layer.casefold()), XClip(insert.entity)
        return replace(
            insert,
            is_in_note=insert.is_in_note or bool(_NOTE_BLOCKS.match(insert.entity.dxf.name)),
            is_clipped=insert.is_clipped or (clip.has_clipping_path and clip.is_clipping_enabled),
            frozen_layer=insert.layer if layer is not None and layer.is_frozen() else "",
        )

    def _spend(self, count: int, depth: int) -> None:
        self._count += count
        if depth > _DEEPEST:
            raise SweepError("a block contains itself; explode the section's block")
        if self._count > MOST_ENTITIES:
            raise SweepError(
                f"the drawing has more than the limit of {MOST_ENTITIES:,} entities; export the "
                "section alone"
            )


def layer_of(entity: Any) -> str:
    """The layer that an entity itself names."""
    return _spelled(_attribute(entity, "layer", "0"))


def _attribute(entity: Any, key: str, default: Any) -> Any:
    """Of an entity that ezdxf knows, or of one whose tags it merely keeps."""
    if hasattr(entity, "graphic_properties") and not entity.dxf.is_supported(key):
        return entity.graphic_properties().get(key, default)
    return entity.dxf.get(key, default) if entity.dxf.is_supported(key) else default


def _spelled(name: str) -> str:
    return ezdxf.decode_dxf_unicode(name).strip()
