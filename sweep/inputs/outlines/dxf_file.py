"""Opening a DXF file, text or binary, and finding the unit that it states."""

import io
import re
from pathlib import Path

import ezdxf
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from ezdxf.tools.codepage import toencoding

from sweep.errors import SweepError
from sweep.inputs.outlines.drawing_units import STATED_UNITS
from sweep.inputs.outlines.limits import MOST_DRAWING_BYTES
from sweep.inputs.readers.formats.text import decode, read_bytes

_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(\w+)")


def open_dxf(path: Path) -> tuple[Drawing, str | None]:
    """The document, and its unit if it states one. A damaged file is refused, not repaired."""
    if path.is_file() and path.stat().st_size > MOST_DRAWING_BYTES:
        raise SweepError(
            f"the drawing is larger than the limit of {MOST_DRAWING_BYTES / 1e6:g} MB; export the "
            "section alone"
        )
    content = read_bytes(path, MOST_DRAWING_BYTES)
    if re.match(rb"AC10\d\d", content):
        raise SweepError("this is a DWG file; save it as DXF")
    if content.startswith(b"AutoCAD Binary DXF"):
        loader = binary_tags_loader(content)
    else:
        lines = [line.strip() + "\n" for line in _text(content).strip().split("\n")]
        loader = ascii_tags_loader(io.StringIO("".join(lines) if lines[1:] else ""))
    try:
        tags = list(loader)
        if (0, "SECTION") not in tags:
            raise ezdxf.DXFStructureError("it has no sections")
        document = Drawing.load(iter(tags))
        # ezdxf supplies metres where the file is silent, so ask the file.
        stated = [tags[at + 1] for at, tag in enumerate(tags) if tag == (9, "$INSUNITS")]
        return document, STATED_UNITS.get(int(stated[0].value)) if stated else None
    except Exception as error:  # the parser reports damage through errors of many kinds
        raise SweepError(
            f"cannot read this as a DXF drawing ({' '.join(str(error).split()).rstrip('.'):.120}); "
            "export it again"
        ) from None


def _text(content: bytes) -> str:
    """Drawings before 2007 are in the code page that they name."""
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        if named := _CODE_PAGE.search(content):
            content = content.decode(toencoding(named[1].decode()), "replace").encode()
    return decode(content)
