"""Workbooks and JSON."""

import io
import json
import re
import struct
import zipfile

import openpyxl
import pytest

from sweep import SweepError

ROWS = [["name", "h [mm]", "b [mm]", "tw [mm]", "tf [mm]"], ["W210x20", 210, 100, 5, 8]]
RECORD = {"name": "W210x20", "depth_mm": 210, "width_mm": 100, "tw_mm": 5, "tf_mm": 8}
SIZES = {key: value for key, value in RECORD.items() if key != "name"}
STRICT = {
    rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/": rb"purl.oclc.org/ooxml/\1/"
}


def archive(parts):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as packed:
        for name, content in parts.items():
            packed.writestr(name, content)
    return stream.getvalue()


def xlsx(rows, cells=(), merged=(), replacing=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for place, value in dict(cells).items():
        book.active[place] = value
    for places in merged:
        book.active.merge_cells(places)
    book.save(stream := io.BytesIO())
    with zipfile.ZipFile(stream) as packed:
        parts = {name: packed.read(name) for name in packed.namelist()}
    for old, new in dict(replacing).items():
        assert any(re.search(old, content) for content in parts.values())
        parts = {name: re.sub(old, new, content) for name, content in parts.items()}
    return archive(parts)


def ods(rows, after=""):
    def cell(value):
        kind = 'string"' if isinstance(value, str) else f'float" office:value="{value}"'
        text = f"<text:p>{value}</text:p>"
        return f'<table:table-cell office:value-type="{kind}>{text}</table:table-cell>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="s">{body}{after}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return archive(
        {"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content}
    )


def xls(rows):
    """BIFF8 records in a compound file of one FAT sector, one directory sector and one stream."""

    def record(code, data=b""):
        return struct.pack("<HH", code, len(data)) + data

    def cell(row, column, value):
        place = struct.pack("<3H", row, column, 0)
        if isinstance(value, str):
            return record(
                0x204, place + struct.pack("<HB", len(value), 1) + value.encode("utf-16le")
            )
        return record(0x203, place + struct.pack("<d", value))

    def entry(name, kind, child, start, size):
        text = (name + "\0").encode("utf-16le")
        return struct.pack("<64sHBB3i36xiQ", text, len(text), kind, 1, -1, -1, child, start, size)

    def start(kind):
        return record(0x809, struct.pack("<HH12x", 0x600, kind))

    cells = [cell(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row)]
    book = start(5) + record(0x85, struct.pack("<IHBB", 37, 0, 1, 0) + b"s") + record(10)
    stream = (book + start(16) + b"".join(cells) + record(10)).ljust(4096, b"\0")
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H10x8i109i", 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, -2, 0, -2, 0, 0, *[-1] * 108
    )
    sectors = struct.pack("<128i", -3, -2, *range(3, 10), -2, *[-1] * 118)
    directory = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)
    return header + sectors + directory.ljust(512, b"\0") + stream


FORMS = {
    "ODS": lambda: ods(ROWS),
    "XLS": lambda: xls(ROWS),
    "strict XLSX": lambda: xlsx(ROWS, replacing=STRICT),
    "a cell in the far corner": lambda: xlsx(ROWS, {"XFD1048576": "note"}),
    "strict, with far cells": lambda: xlsx(ROWS, {"XFD9": "a", "B999999": "b"}, replacing=STRICT),
    "merged headings": lambda: xlsx(
        [["name", "d", "bf", "ESPESSURA"], [None] * 3 + ["tw", "tf"], ["-", *["mm"] * 4], ROWS[1]],
        merged=["A1:A2", "B1:B2", "C1:C2", "D1:E1"],
    ),
    "records": lambda: json.dumps([RECORD], indent=1),
    "records after a comment": lambda: "// beams\n" + json.dumps([RECORD]),
    "records under a key": lambda: json.dumps({"version": 2, "sections": [RECORD]}),
    "records by name": lambda: json.dumps({"W210x20": SIZES}),
    "nested records": lambda: json.dumps([{"name": "W210x20", "sizes": SIZES}]),
    "columns": lambda: json.dumps({key: [value] for key, value in RECORD.items()}),
    "columns by index": lambda: json.dumps({key: {"0": value} for key, value in RECORD.items()}),
    "lists": lambda: json.dumps(ROWS),
    "values with units": lambda: json.dumps(
        [{"name": "W210x20", "h": {"value": 21, "unit": "cm"}, "b": "100 mm"}
         | {"web": {"thickness_mm": 5}, "flange": {"thickness_mm": 8}}]
    ),
}  # fmt: skip


@pytest.mark.parametrize("make", FORMS.values(), ids=FORMS)
def test_every_kind_of_file_gives_the_same_section(load, make):
    found = load(make())
    assert (found.labels, found.warned) == (["W210x20"], "")
    assert found.cm4 == pytest.approx([1937.2], abs=0.05)


def test_json_lines_and_the_number_of_a_faulty_record(load):
    found = load("\n".join(map(json.dumps, [RECORD, RECORD | {"tw_mm": None}, RECORD])))
    assert (len(found.labels), "line 2: web_thickness is empty" in found.warned) == (2, True)


def test_a_formula_whose_result_is_empty_is_an_empty_cell(load):
    rows = [[*ROWS[0], "r [mm]"], [*ROWS[1], '=IF(1,"",9)'], [*ROWS[1], 9]]
    found = load(xlsx(rows, replacing={rb'<c r="F2">': b'<c r="F2" t="str">'}))
    assert (found.size("root_radius"), found.warned) == ([0, 9], "")


def test_an_error_in_a_cell_is_not_an_empty_cell(load):
    rows = [[*ROWS[0], "r [mm]"], [*ROWS[1], "#REF!"], [*ROWS[1], 9]]
    assert 'line 2: root_radius "#REF!"' in load(xlsx(rows)).warned


def test_a_cell_merged_down_holds_for_each_row(load):
    rows = [*ROWS, ["W210x24", None, 100, 6, 9]]
    assert load(xlsx(rows, merged=["B2:B3"])).size("depth") == [210, 210]


FAR = (
    '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row>'
    '<table:table-row><table:table-cell table:number-columns-repeated="16000"/>'
    '<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[{"name": "A",\n "depth_mm": }]', "line 2: not valid JSON"),
        ("[]", "holds no records"),
        ("[" * 100_000, "nested too deeply"),
        ("<html><table><tr><td>1", "web page"),
        (archive({"xl/workbook.bin": ""}), "xlsb"),
        (xls(ROWS)[:700], "damaged"),
        (ods(ROWS, FAR), "damaged|limit"),
    ],
    ids=range(7),
)
def test_refusals(load, content, message):
    with pytest.raises(SweepError, match=message):
        load(content)
