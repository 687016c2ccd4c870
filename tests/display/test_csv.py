"""CSV against Python's own formatting and its csv module, and the kind that is for Excel."""

import contextlib
import csv
import io
import locale
import sys
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sweep.display.csv_dialects import Dialect, csv_dialect
from sweep.display.csv_rows import Repeated, csv_lines
from sweep.display.frames import csv_column, described, write_frames
from sweep.display.text import inert
from sweep.errors import SweepError

RANDOM = np.random.default_rng(5)
POWERS = np.array([float(f"1e{power}") for power in range(-12, 18)])
NUMBERS = {
    "any size": RANDOM.choice([-1, 1], 20_000) * 10 ** RANDOM.uniform(-10, 17, 20_000),
    "any bits": RANDOM.integers(0, 2**64, 2_000, np.uint64).view(float),
    "single precision": RANDOM.random(5_000, np.float32).astype(float),
    "short": RANDOM.integers(0, 10**6, 5_000) / 10.0 ** RANDOM.integers(0, 12, 5_000),
    "whole": np.arange(-300.0, 30_000, 7),
    "beside a power of ten": (POWERS.view(np.int64)[:, None] + np.arange(-60, 60)).view(float),
    "ties": (RANDOM.integers(2**40, 2**50, 5_000) | 1) / 2.0 ** RANDOM.integers(1, 8, 5_000),
    "near ties": [float(f"{n}5e{-n % 22 - 22}") for n in RANDOM.integers(10**14, 10**15, 5_000)],
    "special": [0.0, -0.0, np.nan, np.inf, -np.inf, 5e-324, -1.7976931348623157e308],
}


def written(frame, form="csv", **options):
    stream = io.StringIO()
    write_frames([described(frame, {}, "si")], form, None, stream, **options)
    return stream.getvalue()


@pytest.mark.parametrize("kind", NUMBERS)
def test_numbers_have_the_digits_that_python_gives(kind):
    values = np.ravel(NUMBERS[kind])
    texts = [f"{value:.15g}".replace("nan", "") for value in values.tolist()]
    lines = csv_lines([values, values], Dialect()).decode().splitlines()
    assert lines == [f"{text},{text}" for text in texts]


@given(st.lists(st.tuples(st.text(), st.floats(), st.integers(-9, 10**12)), min_size=1))
def test_rows_are_those_of_the_csv_module(rows):
    expected = io.StringIO()
    cells = [(inert(a), f"{b:.15g}".replace("nan", ""), c) for a, b, c in rows]
    csv.writer(expected, lineterminator="\n").writerows([("a,b", "c", "d"), *cells])
    assert written(pd.DataFrame(rows, columns=["a,b", "c", "d"])) == expected.getvalue()


def test_a_missing_name_is_blank_and_keeps_its_line():
    assert written(pd.DataFrame({"a": ["x", None]})) == 'a\nx\n""\n'
    assert written(pd.DataFrame({"a": [None], "b": [True]})) == "a,b\n,True\n"


def test_a_few_values_of_a_long_axis():
    column = Repeated(np.arange(100_000) / 4, np.array([99_999, 2, 99_999]))
    assert csv_lines([column], Dialect()) == b"24999.75\n0.5\n24999.75\n"


@pytest.mark.parametrize(("rows", "wide"), [(1, 1), (1, 7), (5, 1), (6, 40)])
def test_columns_across_are_written_as_they_are_one_by_one(rows, wide):
    rng, dialect = np.random.default_rng(rows * wide), Dialect(";", ",", for_excel=True)
    numbers = rng.normal(size=(rows, wide)) * 10.0 ** rng.integers(-12, 18, (rows, wide))
    numbers[rng.random((rows, wide)) < 0.2] = np.nan
    names = np.array([None, "a;b", "2-4", "Träger"], object)[rng.integers(4, size=(rows, wide))]
    first = np.full(rows, np.nan)
    singly = [csv_column(part[:, place]) for place in range(wide) for part in (numbers, names)]
    across = [csv_column(part.ravel()) for part in (numbers, names)]
    assert csv_lines([first], dialect, across) == csv_lines([first, *singly], dialect)


def test_excel_gets_a_byte_order_mark_and_its_own_separators():
    frame = pd.DataFrame({"name": ["Träger 45×220, C24", "a;b"], "size": [1.5, 2.5e-20]})
    assert written(frame) == 'name,size\n"Träger 45×220, C24",1.5\na;b,2.5e-20\n'
    assert written(frame, "excel-csv", decimal=".") == "\ufeff" + written(frame)
    german = '\ufeffname;size\nTräger 45×220, C24;1,5\n"a;b";2,5e-20\n'
    assert written(frame, "excel-csv", decimal=",") == german


def test_names_that_excel_would_convert_stay_names():
    excel = csv_dialect(excel=True, decimal=".")
    for name in ("1.4301", "2-4", "1/2", "1E5", "007", "MAR-12", "TRUE"):
        assert excel.cell(name) == f'"=""{name}"""'
        assert Dialect().cell(name) == name
    for name in ("IPE200", "6061-T6", "2x10", "E1", "may", ""):
        assert excel.cell(name) == name
    assert (excel.cell(12), excel.cell("=1+1")) == ("12", "'=1+1")


@pytest.mark.parametrize(
    ("point", "listed", "separator"),
    [(".", ",", ","), (",", ";", ";"), (".", ";", ";"), (",", ",", ";")],
)
def test_windows_regional_settings_are_followed(monkeypatch, point, listed, separator):
    registry = SimpleNamespace(
        HKEY_CURRENT_USER=0,
        OpenKey=lambda *_: contextlib.nullcontext({"sDecimal": point, "sList": listed}),
        QueryValueEx=lambda key, name: (key[name], 1),
    )
    monkeypatch.setitem(sys.modules, "winreg", registry)
    monkeypatch.setattr(sys, "platform", "win32")
    assert csv_dialect(excel=True) == Dialect(separator, point, for_excel=True)
    assert csv_dialect() == Dialect(",", ".")


@pytest.mark.skipif(sys.platform == "win32", reason="the registry is asked there")
def test_elsewhere_the_locale_is_followed(monkeypatch):
    monkeypatch.setattr(locale, "localeconv", lambda: {"decimal_point": ","})
    assert csv_dialect(excel=True) == Dialect(";", ",", for_excel=True)


def test_a_wrong_decimal_mark_is_refused():
    with pytest.raises(SweepError, match="only for Excel"):
        csv_dialect(decimal=",")
    with pytest.raises(SweepError, match="decimal is"):
        csv_dialect(excel=True, decimal=";")
