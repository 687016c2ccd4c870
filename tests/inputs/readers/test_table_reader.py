"""The forms that one table takes. Each gives the same numbers, or a message with the cause."""

import contextlib
import datetime
import warnings

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from sweep import SweepError, SweepWarning
from sweep.inputs.readers.formats import grid_rows, grids, workbooks

HEADER = "name,width [mm],depth [mm]\n"
CLEAN = HEADER + "A,90.5,1250\nB,140,300\n"
ROWS = [["name", "width [mm]", "depth [mm]"], ["A", 90.5, 1250], ["B", 140, 300]]


def plain(groups):
    (group,) = groups
    return group.names, group.sizes["width"].tolist(), group.sizes["depth"].tolist()


FORMS = {
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "code page": ("Größen\r\n" + CLEAN).encode("cp1252"),
    "decimal commas": "sep=;\nname;width [mm];depth [mm]\nA;90,5;1.250\nB;140;300\n",
    "quoted thousands": HEADER + 'A, 90.5, "1,250"\nB, 140, 300',
    "quoted decimal commas": HEADER + 'A,"90,5",1\xa0250\nB,140,300',
    "titles": f"Depth and width\nRev,3\n,,\n{CLEAN}",
    "footers": CLEAN + "\n,,\nT\nh = depth; b = width\n# end, 2024",
    "repeated header": HEADER + "A,90.5,1250\n\n" + HEADER + "B,140,300\n",
    "units below": "name,B,H\n-,[mm],(cm)\nA,90.5,125\nB,140,30\n",
    "units above": ",mm,m\nname,b,h\nA,90.5,1.25\nB,140,0.3\n",
    "units in cells": 'name,b,h\nA,90.5 mm,"1,25 m"\nB,14cm,300 mm\n',
    "a cell's unit wins": HEADER + "A,90.5,1.25 m\nB,140,300\n",
    "units as endings": "name,b_mm,Depth in mm\nA,90.5,1250\nB,140,300\n",
    "commas in headings": "name;Width, mm;Depth h/mm\nA;90,5;1250\nB;140;300\n",
    "line breaks in headings": 'name,"Width\n(mm)","Depth\n(mm)"\nA,90.5,1250\nB,140,300\n',
    "words over symbols": "Name,Width,Depth\n,b,h\n,mm,mm\nA,90.5,1250\nB,140,300\n",
    "a scale": "name,b [mm],h [x10^3 mm]\nA,90.5,1.25\nB,140,0.3\n",
    "two units that agree": "name,b [mm],h [mm],h [in]\nA,90.5,1250,49.2\nB,140,300,11.8\n",
    "markdown": "| name | b (mm) | h (mm) |\n|---|---|---|\n| A | 90.5 | 1250 |\n|B|140|300|\n",
    "workbook": {"Read me": [["Depth", "is overall"]], "Data": [["Title"], [], *ROWS]},
    "workbook of text": {"Data": [ROWS[0], ["A", "90,5", 1250], ["B", " 140", "300 mm"]]},
}


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_same_floats(sections, content):
    assert plain(sections(content)) == (["A", "B"], [0.0905, 0.14], [1.25, 0.3])


def test_name_goes_before_each_row_s(sections):
    assert plain(sections(CLEAN + ",1,2", name="old"))[0] == ["old A", "old B", "old line 4"]


def test_inch_fractions(sections):
    found = sections('name,b,d\nA,1  3/4 ,11⅞\nB,5-1/2",1/2\n', unit="in")
    assert plain(found) == (["A", "B"], [0.04445, 0.1397], [0.301625, 0.0127])


@pytest.mark.parametrize(
    ("content", "message", "cure", "depth"),
    [
        ("b,h\n90,300\n", r'no unit .* unit = "mm"', {"unit": "mm"}, 0.3),
        ("b [mm],h\n90,30\n", '"h" states no unit', {"unit": "cm"}, 0.3),
        ("b [mm],h [mm]\n90,\"1,250\"\n", 'line 2: "1,250" is ambiguous', {"decimal": "."}, 1.25),
        ("b [mm];h [mm]\n90;1.250\n", 'decimal = ","', {"decimal": ","}, 1.25),
        ("b [mm];h [m]\n9.5;1,250\n9,5;1\n", "ambiguous", {"decimal": ","}, 1.25),
        ("b [m],h [m],d [m]\n1,2,3\n", 'could be "h .*" or "d', {"columns": {"depth": "d"}}, 3),
        ("b [m],h [m],h [m]\n1,2,3\n", "column 2 or column 3", {"columns": {"depth": 3}}, 3),
        ("b [m],h [m],h [mm]\n1,2,2\n", "they differ", {"columns": {"depth": "h [m]"}}, 2),
        ("b [m],Hoehe [m]\n1,2\n", "columns = { depth", {"columns": {"depth": "hoehe"}}, 2),
        ("b [m],h [mtr]\n1,2\n", '"mtr" is not a unit', {"columns": {"depth": 2}, "unit": "m"}, 2),
        ({"One": ROWS, "Two": ROWS[::2]}, 'choose "One" or "Two"', {"sheet": "two"}, 0.3),
    ],
)  # fmt: skip
def test_what_is_open_is_asked_and_the_named_key_settles_it(
    sections, content, message, cure, depth
):
    with pytest.raises(SweepError, match=f"^mill: .*{message}"):
        sections(content, shape="rectangle")
    assert plain(sections(content, shape="rectangle", **cure))[2][0] == depth


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "empty"),
        (HEADER, {}, "no row can be used"),
        (CLEAN + "name,depth [mm],width [mm]\nC,1,2\n", {}, "line 4 starts another table"),
        ("b,h\nmm,mm\n90,300\nin,in\n4,12\n", {}, "line 4 starts another table"),
        (HEADER + '"A,90,300\nB,90,400\n', {}, "line 2: a quote"),
        ("b [mm],h [kg]\n90,300\n", {"unit": "mm", "columns": {"depth": 2}}, "not a unit of"),
        ("b [mm],h x 10^-3 [mm]\n90,0.3\n", {"shape": "rectangle"}, "not taken as depth"),
        (CLEAN, {"columns": {"dept": "x"}}, 'did you mean "depth"'),
        (CLEAN, {"columns": {"depth": "deph [mm]"}}, "has no column"),
        (CLEAN, {"unit": "kN"}, "unit: .*not a length"),
        (CLEAN, {"sheet": "Data"}, "only a workbook"),
        ({"Data": ROWS}, {"sheet": "Date"}, 'did you mean "Data"'),
        (b"PK\x03\x04broken", {}, "damaged"),
        (b"\xd0\xcf\x11\xe0old", {}, "save it as .xlsx"),
    ],
)
def test_refusals(sections, content, options, message):
    with pytest.raises(SweepError, match=message):
        sections(content, **options)


def test_unusable_rows_are_reported_by_line(sections):
    bad = 'C,–,300\n"D\nd",90,tbd\nE,90,5,300\nF,0,300\nG,90,3 kN\nH,90,200-300\nTotal,230,1550\n'
    with pytest.warns(SweepWarning) as caught:
        found = sections(CLEAN + bad + "I,1,2\n")
    assert found[0].lines.tolist() == [2, 3, 12]
    assert str(caught[0].message).splitlines() == [
        "mill: left out 7 rows:",
        "  line 4: width is empty",
        '  line 5: depth "tbd" is not a length',
        "  line 7: more cells than the header; quote a cell that holds the delimiter",
        "  line 8: width must be above zero",
        '  line 9: depth "3 kN" is not a length',
        '  line 10: depth "200-300" is not a length',
        '  line 11: "Total" sums up other rows',
    ]


def test_dates_and_unsaved_formulas_in_a_workbook_are_not_numbers(sections):
    rows = [*ROWS, ["C", datetime.date(2024, 3, 4), 300], ["D", 90, "=C2*2"]]
    with pytest.warns(SweepWarning, match=r'(?s)line 4: width "2024.*line 5: depth "=C2'):
        assert plain(sections({"Data": rows}))[0] == ["A", "B"]


def test_a_workbook_number_is_never_ambiguous(sections):
    assert plain(sections({"Data": [["b [m]", "h [m]"], ["0,5", 1.125]]}))[1:] == ([0.5], [1.125])


def test_the_notes_say_what_was_taken(sections, context):
    sections("Profile,B (cm),h\nA,9,300\nend of list\n", unit="mm")
    assert context.notes == [
        "mill: skipped the text on line 3",
        'mill: "B (cm)" states its unit, so mm does not apply',
        'mill: 1 row of shape "rectangle": name from "Profile", width from "B (cm)" (cm), '
        'depth from "h" (mm)',
    ]


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("FILE_BYTES", CLEAN),
        ("ROWS", CLEAN),
        ("ROWS", {"Data": ROWS}),
        ("CELLS", {"Data": ROWS}),
        ("UNPACKED_BYTES", {"Data": ROWS}),
    ],
)
def test_limits(sections, monkeypatch, limit, content):
    owner = next(module for module in (grids, grid_rows, workbooks) if hasattr(module, limit))
    monkeypatch.setattr(owner, limit, 2)
    with pytest.raises(SweepError, match="than the limit"):
        sections(content)


CELLS = ["h", "b", "d", "t", "tw", "tf", "r", "A", "Iy", "n", "type", "mm", "[in]", "h [mm]", "HSS"]
CELLS += ["", "-", "0", "1", "90", "2286", "1.250", "1/2", "-5", "1e400", "3 m", '"', "x10^3", "é"]


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.lists(st.sampled_from(CELLS), min_size=4, max_size=5), max_size=4), st.booleans()
)
def test_any_table_gives_positive_sizes_or_a_sweep_error(sections, rows, headed):
    text = "h;b;tw;tf;A\n" * headed + "\n".join(map(";".join, rows))
    with contextlib.suppress(SweepError), warnings.catch_warnings(action="error"):
        warnings.simplefilter("ignore", SweepWarning)
        for group in sections(text, unit="mm"):
            assert (group.sizes.get("depth", group.sizes.get("diameter")) > 0).all()
