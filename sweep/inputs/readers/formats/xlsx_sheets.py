"""Mending what calamine would lose in an XLSX sheet, or could not hold.

It reads an error, or a formula with no saved result, as an empty cell. It also keeps the whole
rectangle around a sheet's cells, so one note in the far corner would ask for 500 GB.
"""

import io
import re
import zipfile

from sweep.inputs.readers.formats.grid_rows import check_cells

_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml", re.IGNORECASE)
# Each pattern allows a namespace prefix, as in <x:c>.
_CELL = re.compile(rb"<((?:\w+:)?)c\b([^<>]*)(?<!/)>([^<]*(?:<(?!/?\1c\b)[^<]*)*)</\1c>")
_FILLED = re.compile(rb"""<(?:\w+:)?c\b[^<>]*?\br=["']([A-Z]+)(\d+)["'][^<>]*(?<!/)>""")
_FAR = re.compile(rb"""r=["'](?:[A-Z]{3}|[A-Z]+\d{5})""")
_PLACE = re.compile(rb"""\br=["']([A-Z]+)(\d+)["']""")
_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^<>]*>([^<]*)")
_RESULT = re.compile(rb"<(?:\w+:)?v>[^<]")
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_ROOMY = 2_000_000  # cells; a rectangle up to this size is not worth shrinking
_GAP = 1000  # empty rows or columns that set stray cells apart from the table


def prepared(archive: zipfile.ZipFile) -> bytes | None:
    """A mended copy of the workbook, or None if it needs no mending."""
    mended = {}
    for name in filter(_SHEET.fullmatch, archive.namelist()):
        original = archive.read(name)
        sheet = _without_strays(original) if _FAR.search(original) else original
        if any(sign in sheet for sign in (b"<f", b":f", b't="e"')):
            sheet = _CELL.sub(_with_faults_as_text, sheet)
        if sheet != original:
            mended[name] = sheet
    if not mended:
        return None
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, mended.get(name) or archive.read(name))
    return stream.getvalue()


def _with_faults_as_text(cell: re.Match[bytes]) -> bytes:
    """A formula of type "str" has a result even if that is empty, as from =IF(A1, A1, "")."""
    prefix, attributes, content = cell.groups()
    kind = found[1] if (found := _TYPE.search(attributes)) else b"n"
    formula = _FORMULA.search(content)
    if formula and kind not in (b"str", b"inlineStr") and not _RESULT.search(content):
        content = b"<%sv>=%s</%sv>" % (prefix, formula[1], prefix)
    elif kind != b"e":
        return cell[0]
    return b'<%sc%s t="str">%s</%sc>' % (prefix, _TYPE.sub(b"", attributes), content, prefix)


def _without_strays(sheet: bytes) -> bytes:
    """Drop lone cells far below or beside all others. None can be part of the table."""
    places = _FILLED.findall(sheet)
    numbers = {letters: _column_number(letters) for letters in {one for one, _ in places}}
    rows, columns = sorted(int(row) for _, row in places), sorted(numbers[c] for c, _ in places)
    if not places or rows[-1] * columns[-1] <= _ROOMY:
        return sheet
    last_row, last_column = _last_near(rows), _last_near(columns)
    check_cells(last_row * last_column)
    if (last_row, last_column) == (rows[-1], columns[-1]):
        return sheet

    def kept(cell: re.Match[bytes]) -> bytes:
        place = _PLACE.search(cell[2])
        is_far = place and (int(place[2]) > last_row or _column_number(place[1]) > last_column)
        return b"" if is_far else cell[0]

    return _CELL.sub(kept, sheet)


def _last_near(places: list[int]) -> int:
    """The last of sorted `places` but for those, at the end, that hold one cell after a gap."""
    end = len(places)
    for index in range(len(places) - 1, 0, -1):
        if places[index] - places[index - 1] > _GAP:
            end = index
        elif places[index] == places[index - 1]:
            break
    return places[end - 1]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters[:4])))
