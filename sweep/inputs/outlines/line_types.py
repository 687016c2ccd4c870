"""What a line type means in a technical drawing: an edge, a hidden edge or a centre line."""

import re
from enum import Enum, auto

from ezdxf.document import Drawing


class Stroke(Enum):
    """A `CHAIN` has long dashes between short ones or dots: an axis, a pitch circle, a phantom."""

    CONTINUOUS = auto()
    DASHED = auto()
    CHAIN = auto()


# The numbers are those of ISO 128, as in ACAD_ISO04W100.
_CHAIN = re.compile(
    r"CENT(ER|RE)|DASH.?DOT|DOT.?DASH|PHANTOM|DIVIDE|CHAIN|MITTE|STRICH.?PUNKT"
    r"|ISO.?(0[45689]|1[0-5])(?!\d)|JIS.?0[89]"
)
_DASHED = re.compile(r"HIDDEN|DASH|DOT|VERDECKT|STRICHL|ISO.?0[237](?!\d)|JIS.?02")
_DASH_LENGTH = 49  # the group code; a gap is negative, and a dot is 0


class LineTypes:
    """Those of one drawing. A type is known by its name, or else by its pattern."""

    def __init__(self, document: Drawing) -> None:
        self._patterns = {
            kind.dxf.name.upper(): [
                float(tag.value) for tag in kind.pattern_tags.tags if tag.code == _DASH_LENGTH
            ]
            for kind in document.linetypes
        }

    def stroke(self, name: str) -> Stroke:
        """The meaning of the type `name`, in capitals."""
        own = re.split(r"\||\$\d+\$", name)[-1]  # without the file that it was bound from
        pattern = self._patterns.get(name, [])
        dashes = [length for length in pattern if length >= 0]
        has_gaps = len(dashes) < len(pattern)
        if _CHAIN.search(own) or (has_gaps and dashes and min(dashes) < 0.8 * max(dashes)):
            return Stroke.CHAIN
        is_dashed = has_gaps or (not pattern and _DASHED.search(own))
        return Stroke.DASHED if is_dashed else Stroke.CONTINUOUS
