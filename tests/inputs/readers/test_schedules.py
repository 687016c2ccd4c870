"""Schedules as people keep them, and as arrays."""

import re

import numpy as np
import openpyxl
import pandas as pd
import pint
import pytest
import xarray as xr
from pydantic import TypeAdapter

from sweep import SweepError
from sweep.inputs.catalogues.shipped import catalogue_sections, library_materials
from sweep.inputs.keys.context import Context
from sweep.inputs.readers.schedules import Rows, read_schedule

NAN, FOOT, POUND = np.nan, 0.3048, 4.4482216152605
KEPT = """\
Beam schedule, level 2;;;;;
Checked 12.03.2024;;;;;

Mark;Section;Span [m];Back span [m];Dead (G) [kN/m];Notes
East wing;;;;;
B1;IPE 300;6,5;-;4,25;see drawing 12
B2;HE 200 B;5500 mm;2;tbc;
B2;IPE 300;6,5;;4,25;
B4;;;;;
Total;;18,5;;;
Note: loads are unfactored, and spans are between centres;;;;;
"""


@pytest.fixture
def read(tmp_path):
    def call(content, used=(), **options):
        if isinstance(content, str):
            (tmp_path / "beams.csv").write_text(content, encoding="utf-8")
            content = {"file": "beams.csv"} | options
        return read_schedule(TypeAdapter(Rows).validate_python(content), Context(tmp_path), used)

    return call


def test_a_schedule_as_it_is_kept(read):
    schedule = read(KEPT, ["section", "span"])
    assert schedule.parameters == ("mark", "section", "span", "back_span", "dead", "notes")
    assert list(schedule.names) == ["B1", "B2", "B2", "B4"]
    assert list(schedule.column("section").values) == ["IPE 300", "HE 200 B", "IPE 300", ""]
    np.testing.assert_array_equal(schedule.column("span").values, [6.5, 5.5, 6.5, NAN])
    assert list(schedule.column("back_span").empty) == [True, False, True, True]
    dead = schedule.column("dead")
    np.testing.assert_array_equal(dead.values, [4250, NAN, 4250, NAN])
    assert (dead.exponents.name, list(np.flatnonzero(dead.faulty))) == ("force_per_length", [1])
    assert schedule.place(1) == "line 7 (B2)"
    assert '"tbc" is not a force per length' in dead.fault(1)


def test_names_with_spaces_are_found():
    assert list(catalogue_sections(["IPE 300", "he 200 b"]).labels) == ["IPE300", "HEB200"]
    assert list(library_materials(["GL 24h", "s 355"]).labels) == ["GL24h", "S355"]


@pytest.mark.parametrize(
    ("header", "cell", "name", "value", "dimension"),
    [
        ("Span (ft)", "12'-6\"", "span", 12.5 * FOOT, "length"),
        ("span_m", "4", "span", 4, "length"),
        ("span_mm", "4", "span_mm", 0.004, "length"),
        ("Live load kN/m2", "2", "live_load", 2000, "pressure"),
        ("gamma_m", "1.3", "gamma_m", 1.3, "number"),
        ("E [GPa]", "11", "E", 11e9, "pressure"),
        ("I [10^6 mm4]", "8", "i", 8e-6, "second_moment"),
        ("Load (roof) [plf]", "40", "load_roof", 40 * POUND / FOOT, "force_per_length"),
        ("Density [lb/ft3]", "35", "density", 35 * 0.45359237 / FOOT**3, "density"),
        ("Weight [kN/m3]", "25", "weight", 25e3, None),
        ("Heat [°F]", "18", "heat", 10, "temperature"),
        ("Share [%]", "30", "share", 0.3, "number"),
        ("Share [-]", "30%", "share", 0.3, "number"),
        ("Bay 2", "2.5 m", "bay_2", 2.5, "length"),
        ("Höhe [cm]", "20", "höhe", 0.2, "length"),
    ],
)
def test_headings(read, header, cell, name, value, dimension):
    cell = cell.replace('"', '""')
    column = read(f'Mark,{header}\nB1,"{cell}"\n', [name]).column(name)
    assert (column.values[0], column.exponents.name) == (pytest.approx(value), dimension)


def test_a_header_of_several_rows(read):
    text = "Mark,Span,Loads,\n,,Dead,Live\n,m,kN/m,kN/m\nB1,4,1,2\nB2,5,3,4\n"
    schedule = read(text, ["span", "dead", "live"])
    found = [list(schedule.column(name).values) for name in ("span", "dead", "live")]
    assert found == [[4, 5], [1000, 3000], [2000, 4000]]


def test_one_column_of_samples_with_decimal_commas(read):
    values = read("E [GPa]\n11,5\n11,5\n9,25\n", ["e"]).column("e").values
    assert list(values) == [11.5e9, 11.5e9, 9.25e9]


def test_bad_cells_and_rows_keep_their_places(read):
    text = "Mark,Span,n\nA,4 m,1\nB,5,2\nC,3 kN,#N/A\nD,4,5 m,3\nE,0,1e40\nF,2 m,4\n"
    schedule = read(text, ["span", "n"])
    span, count = schedule.column("span"), schedule.column("n", "number")
    np.testing.assert_array_equal(span.values, [4, NAN, NAN, NAN, 0, 2])
    assert list(np.flatnonzero(count.faulty)) == [2, 3, 4]
    assert list(schedule.faults) == [3]
    assert "lacks a unit" in span.fault(1)


def test_a_workbook(read, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Joists"], ["No.", "Span [m]"], [1, 1.125], [2, "=A1/0"], [3, None], [4, 2]):
        book.active.append(row)
    book.save(tmp_path / "beams.xlsx")
    schedule = read({"file": "beams.xlsx", "name": "No."}, ["span"])
    span = schedule.column("span")
    np.testing.assert_array_equal(span.values, [1.125, NAN, NAN, 2])
    assert (list(schedule.names), list(span.faulty)) == (list("1234"), [0, 1, 0, 0])


def test_settings_settle_what_the_file_leaves_open(read):
    options = {"columns": {"span": "Länge"}, "unit": {"span": "mm"}, "decimal": ","}
    assert list(read("Pos;Länge\nA;1.250\n", **options).column("span").values) == [1.25]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Mark,Span\nA,4\n", 'states no unit that is known; write it like "Span [m]"'),
        ("Mark,Span [furlong]\nA,4\n", "states no unit that is known"),
        ("Mark,Span [K N/M]\nA,4\n", "mend the unit"),
        ("Mark,Spam [m]\nA,4\n", 'no column "span"; did you mean "spam"?'),
        ("Span [m],Span [ft]\n4,5\n", "say which, as in columns = { span = 1 }"),
        ("Mark;Span [mm]\nA;1,250\n", 'line 2 (A): "1,250" is ambiguous'),
        ("Mark,Span [m]\n", "no rows"),
        ("Span [m]\n" + "4\n" * 500_001, "limit of 500,000 rows"),
    ],
    ids=lambda text: text[:20],
)
def test_mistakes(read, content, words):
    with pytest.raises(SweepError, match=re.escape(words)):
        read(content, ["span"]).column("span", "length")


def test_arrays_of_every_kind(read):
    millimetres = np.array([1300.0, NAN, 1300, np.inf])
    frame = pd.DataFrame({"own": millimetres / 1000})
    frame.attrs["units"] = {"own": "m"}
    given = {
        "a [mm]": millimetres,
        "b": pint.UnitRegistry().Quantity(millimetres, "mm"),
        "c": xr.DataArray(millimetres, attrs={"units": "mm"}),
        "d": {"values": millimetres, "unit": "mm"},
        "e": ["1.3 m", None, "1300 mm", "far"],
        "f_mm": [1300, None, 1300, 1e30],
        "g [mm]": pd.array([1300, None, 1300, 1e30], dtype="Float64"),
        "h": frame["own"],
    }
    schedule = read(given)
    for name in "abcdefgh":
        column = schedule.column(name)
        np.testing.assert_array_equal(column.values, [1.3, NAN, 1.3, NAN], name)
        assert (list(column.empty), list(column.faulty)) == ([0, 1, 0, 0], [0, 0, 0, 1]), name


def test_a_dataframe_is_named_by_its_index(read):
    frame = pd.DataFrame({"Grade": pd.Categorical(["C24", None]), "n": [2, 3]}, index=["A", "B"])
    schedule = read(frame)
    assert (schedule.place(1), list(schedule.column("grade").values)) == ("row 2 (B)", ["C24", ""])
    assert list(read({"file": frame, "name": "n"}).names) == ["2", "3"]
