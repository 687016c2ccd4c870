import numpy as np
import openpyxl
import pandas as pd
import pytest

import sweep
from sweep.answers.design.tables import span_table
from sweep.display.workbooks import writer
from tests.answers.design.studies import SIMPLE, metres, on_springs, random_study, rectangles

POINT = {"type": "point", "value": "20 kN", "at": 0.5}


@pytest.mark.parametrize(("units", "step"), [("si", 0.01), ("us", 0.03048)])
def test_a_centre_load_has_the_closed_form(units, step):
    """P L^2 / (48 EI) + 0.3 P / (GA) = 1/360, with the shear term of NACA Report 180."""
    found = sweep.table(rectangles(SIMPLE | {"loads": [POINT]}), "L/360", units=units)
    depth = np.array([0.2, 0.4, 0.6])
    for way, shear in (("with", 0.3 * 20e3 / (0.75e9 * 0.1 * depth)), ("without", 0)):
        exact = np.sqrt((1 / 360 - shear) * 4 * 12e9 * 0.1 * depth**3 / 20e3)
        steps = np.floor(np.round(exact / step, 9))  # one of these spans is exactly 12 m
        np.testing.assert_allclose(found[f"simple, {way} shear"], steps * step)


@pytest.mark.filterwarnings("ignore:no (span|limit).* cells")
@pytest.mark.parametrize("seed", range(3))
def test_cells_are_those_of_brute_force(seed):
    config, spans = random_study(seed), np.arange(100, 1501) / 100
    where = ["span >= 1 m", "span <= 15 m"]
    found = sweep.table(config, ["L/300", "30 mm"], bending_stress_limit="20 MPa", where=where)
    config |= {"span": metres(spans), "output": {"variables": ["deflection", "bending_stress"]}}
    for way, models in (("with", config["shear_model"]), ("without", "none")):
        cases = sweep.evaluate(config | {"shear_model": models})
        passes = (cases.deflection <= np.minimum(cases.span / 300, 0.03)) & (
            cases.bending_stress <= 20e6
        )
        for beam in cases.beam.values:
            run = passes.sel(beam=beam).values.cumprod(axis=-1).sum(axis=-1)
            expected = np.broadcast_to(np.append(np.nan, spans)[run], (2, 3, 7))
            np.testing.assert_allclose(found[f"{beam}, {way} shear"], expected.ravel())


def test_a_cell_stops_at_the_first_failure_though_longer_spans_pass():
    """The uplift is cancelled near 8 m, where the beam hardly deflects."""
    loads = [*SIMPLE["loads"], POINT | {"value": "-50 kN"}]
    config = rectangles(SIMPLE | {"loads": loads}, span="8 m")
    assert sweep.count(config, where=["depth = 400 mm", "deflection < L/900"]) == 1
    assert sweep.table(config, "L/900", where="depth = 400 mm")["simple, with shear"][0] < 4


def test_cells_without_a_span_or_a_limit_are_told():
    config = rectangles(on_springs("5000 kN/m", POINT))  # 2 mm at any span, so L/360 needs 0.72 m
    with pytest.warns(sweep.SweepWarning, match="no span in 6 of the cells"):
        assert sweep.table(config, "L/360")["springs, with shear"].isna().all()
    with pytest.warns(sweep.SweepWarning, match="no limit is reached in 4 of the cells"):
        found = sweep.table(
            config, "L/360", where=["span >= 1.5 m", "span <= 3 m", "depth > 0.3 m"]
        )
    assert list(found["springs, with shear"]) == [3, 3]


def test_rounding_down_never_gives_a_span_at_which_the_beam_is_unsound():
    config = rectangles(SIMPLE | {"loads": [*SIMPLE["loads"], POINT | {"at": "3.004 m"}]})
    cases = sweep.evaluate(config | {"span": "3.008 m"})
    limit = f"{cases.deflection.values.flat[0]:.17g} m"
    with pytest.warns(sweep.SweepWarning, match="no span in 1 of"):
        assert np.isnan(sweep.table(config, limit)["simple, with shear"][0])


def test_the_size_of_blocks_does_not_matter(monkeypatch):
    config, where = random_study(7), ["beam = three|springs", "mass_per_length > 30 kg/m"]
    whole = sweep.table(config, "L/250", where=where)
    monkeypatch.setattr(span_table, "CELLS_A_BLOCK", 1)
    monkeypatch.setattr(span_table, "FEWEST_ROWS_A_BLOCK", 3)
    pd.testing.assert_frame_equal(sweep.table(config, "L/250", where=where), whole)
    assert 0 < len(whole) < 2 * 3 * 7


def test_a_share_table_holds_the_fractions_that_meet_the_conditions():
    config = random_study(0)
    fractions = sweep.evaluate(config).shear_fraction.values.reshape(-1, 4)
    np.testing.assert_allclose(sweep.table(config, kind="share").iloc[:, 4:], fractions)
    some = sweep.table(config, kind="share", where="shear_fraction > 20%").iloc[:, 4:]
    expected = np.where(fractions > 0.2, fractions, np.nan)[(fractions > 0.2).any(axis=1)]
    np.testing.assert_allclose(some, expected)


def test_close_spans_get_headings_of_their_own():
    found = sweep.table(rectangles(span=["4 m", "4.000001 m"]), kind="share")
    assert list(found)[4:] == ["4 m", "4.000001 m"]


def test_the_three_formats_hold_the_same_spans(tmp_path):
    for suffix in ("md", "csv", "xlsx"):
        found = sweep.table(rectangles(), "L/360", units="us", output=tmp_path / f"t.{suffix}")
    feet = found.iloc[:, 3:].to_numpy() / 0.3048
    for read in (
        pd.read_csv(tmp_path / "t.csv"),
        pd.read_excel(tmp_path / "t.xlsx", engine="openpyxl"),
    ):
        assert list(read)[3:] == ["simple, with shear [ft]", "simple, without shear [ft]"]
        assert read.iloc[:, 3:].to_numpy().tolist() == feet.round(1).tolist()
    lines = (tmp_path / "t.md").read_text().splitlines()[-3:]
    assert [line.split("|")[2].strip() for line in lines] == [f"{a:.1f} ({b:.1f})" for a, b in feet]
    assert "L/360" in openpyxl.load_workbook(tmp_path / "t.xlsx")["Notes"]["A2"].value


def test_a_file_survives_a_refusal_and_a_failure(tmp_path, monkeypatch):
    path = tmp_path / "mine.xlsx"
    path.write_text("mine")
    with pytest.raises(sweep.SweepError, match="exists"):
        sweep.table(rectangles(), "L/360", output=path)
    monkeypatch.setattr(writer, "MOST_SHEET_ROWS", 2)
    with pytest.raises(sweep.SweepError, match="at most 2 rows"):
        sweep.table(rectangles(), "L/360", output=path, overwrite=True)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "give a deflection limit"),
        ({"kind": "spans"}, '"span" or "share"'),
        ({"kind": "share", "deflection_limit": "L/360"}, "has no limits"),
        ({"kind": "share"}, "choose fewer spans"),
        ({"deflection_limit": "L/360", "units": "metric"}, '"si" or "us"'),
        ({"deflection_limit": "L/360", "output": "table.pdf"}, "must end in"),
    ],
)
def test_mistakes_are_named(arguments, message):
    config = rectangles(span={"from": "1 m", "to": "9 m", "count": 20_000})
    with pytest.raises(sweep.SweepError, match=message):
        sweep.table(config, **arguments)
