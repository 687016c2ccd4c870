"""`sweep check`: every member under all its checks, as rows and as files."""

import io
import json
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest

import sweep

HOSTILE = "=1+1<b>B2</b>"
LOADS = [
    {"type": "uniform", "value": "1 kN/m", "case": "dead"},
    {"type": "uniform", "value": "3 kN/m", "case": "live", "pattern": True},
]
CHECKS = [
    {"name": "live", "factors": {"live": 1}, "deflection": ["bay/360", "12 mm"]},
    {"name": "no limit"},
    {"name": "strength", "factors": {"dead": [1, 1.35], "live": 1.5}, "shear_stress": "0.7 MPa"},
]
FLOOR = {
    "span": ["2 m", "3.5 m", "6 m"],
    "section": {"shape": "rectangle", "width": "100 mm", "depth": ["200 mm", "300 mm"]},
    "material": {"E": "10 GPa", "G": "0.5 GPa"},
    "beam": [
        {"name": "one", "supports": "simple", "loads": LOADS},
        {"name": "two", "supports": "continuous", "spans": 2, "loads": LOADS},
    ],
    "check": CHECKS,
}
SCHEDULE = f"""Mark,Span [m],Back span [m],Depth [mm],Live [kN/m]
B1,4,,300,3
{HOSTILE},6,3,200,2
B3,4,,-300,3
B4,3,0.3,250,1.5
"""
ignoring_bad_rows = pytest.mark.filterwarnings(
    "ignore:.*(cannot exist|left out):sweep.SweepWarning"
)


@pytest.fixture
def schedule(saved, tmp_path):
    (tmp_path / "beams.csv").write_text(SCHEDULE)
    loads = [LOADS[0], LOADS[1] | {"value": "$live"}]
    return saved(
        FLOOR
        | {
            "span": "$span",
            "parameters": {"back_span": "0 m", "b": ["100 mm", "160 mm"], "ratio": 360},
            "rows": {"file": "beams.csv", "name": "Mark"},
            "section": {"shape": "rectangle", "width": "$b", "depth": "$depth"},
            "beam": {"bays": ["L", "$back_span"], "loads": loads},
            "check": [CHECKS[0] | {"deflection": "bay / $ratio"}, CHECKS[2]],
        }
    )


def simple_beam(span, width, depth, live):
    """The deflection over bay/360, with and without shear, and the shear stress over 0.7 MPa."""
    bending = 5 * live * span**4 / (32 * 10e9 * width * depth**3)
    shear = 1.2 * live * span**2 / (8 * 0.5e9 * width * depth)
    stress = 1.5 * (1350 + 1.5 * live) * span / 2 / (width * depth)
    return (bending + shear) * 360 / span, bending * 360 / span, stress / 0.7e6


def test_a_simple_beam_has_its_closed_forms():
    found = sweep.check(FLOOR, where=["beam = one", "span < 4 m"])
    assert found["row"].tolist() == [1, 2, 3, 4]
    spans, depths = np.tile([2, 3.5], 2), np.repeat([0.2, 0.3], 2)
    deflection, bending, stress = simple_beam(spans, 0.1, depths, 3000)
    np.testing.assert_allclose(found["utilisation"], np.maximum(deflection, stress))
    np.testing.assert_allclose(found["utilisation_without_shear"], np.maximum(bending, stress))
    np.testing.assert_allclose(found["shear_fraction"], 1 - bending / deflection)
    assert (found["result"] == "passes").tolist() == (np.maximum(deflection, stress) <= 1).tolist()
    assert found["limit"][0] == "shear stress at most 0.7 MPa (under 1.35 × dead + 1.5 × live)"


def test_each_row_is_what_sweep_beam_says_of_it():
    found = sweep.check(FLOOR)
    assert (len(found), set(found["governs"])) == (12, {"live", "strength"})
    for row in found[::2].itertuples():
        case = sweep.beam(FLOOR, beam=row.beam, section=row.section, span=f"{row.span} m")
        own = case.checks.set_index("check").loc[case.governs]
        assert (row.governs, row.limit, row.result) == (case.governs, own["limit"], own["result"])
        assert row.utilisation == pytest.approx(own["utilisation"])
    failing = sweep.check(FLOOR, where="utilisation > 1")
    assert failing["row"].tolist() == found["row"][found["result"] == "fails"].tolist()


def test_the_command_prints_each_format(cli, saved):
    path, found = saved(FLOOR), sweep.check(FLOOR)
    result, passing = cli("check", path), (found["result"] == "passes").sum()
    assert f"Of 12 members: {passing} pass, {12 - passing} fail." in result.err
    assert len(result.out.splitlines()) == 14
    rows = pd.read_csv(io.StringIO(cli("check", path, "--format", "csv", "--units", "us").out))
    np.testing.assert_allclose(rows["span [ft]"] * 0.3048, found["span"])
    records = json.loads(cli("check", path, "--format", "json").out)
    assert [one["utilisation"] for one in records] == pytest.approx(found["utilisation"].tolist())


def test_what_cannot_be_checked_is_refused_with_its_cure(tmp_path):
    many = FLOOR | {"span": {"from": "2 m", "to": "6 m", "count": 200}}
    for config, more, said in (
        (FLOOR | {"check": []}, {}, r"give the config a \[\[check\]\]"),
        (FLOOR, {"where": "deflection > 1 mm"}, "differs from check to check"),
        (FLOOR, {"path": tmp_path / "checks.pdf"}, '".xlsx"'),
        (many, {"path": tmp_path / "calc.html"}, "800 calculations .* --where"),
    ):
        with pytest.raises(sweep.SweepError, match=said):
            sweep.check(config, **more)
    assert list(tmp_path.iterdir()) == []


@ignoring_bad_rows
def test_a_row_that_cannot_exist_is_named_and_costs_only_itself(schedule):
    found = sweep.check(schedule)
    assert found["row"].tolist() == np.repeat(["B1", HOSTILE, "B3", "B4"], 2).tolist()
    first, lost = found[found["row"] == "B1"], found[found["row"] == "B3"]
    deflection, _, stress = simple_beam(4, first["b"], 0.3, 3000)
    np.testing.assert_allclose(first["utilisation"], np.maximum(deflection, stress))
    assert set(lost["result"]) == {"cannot exist"}
    assert lost["utilisation"].isna().all()
    assert all(note.startswith("line 4: ") and "depth" in note for note in lost["note"])
    assert "under two depths" in found["note"].iloc[-1]
    assert "B3" in set(sweep.check(schedule, where="utilisation > 100")["row"])


@ignoring_bad_rows
def test_a_row_and_a_value_choose_one_beam_and_its_diagrams(cli, schedule):
    row = sweep.check(schedule).iloc[3]
    case = sweep.beam(schedule, row=HOSTILE, parameters={"b": "0.16 m"}, at=[0.5, 1.25])
    assert (case.EI, case.bays) == (pytest.approx(10e9 * 0.16 * 0.2**3 / 12), ((0, 6), (6, 9)))
    assert case.checks["utilisation"].max() == pytest.approx(row["utilisation"])
    found = sweep.diagrams(schedule, at=[0.5, 1.25]).isel(beam=0, b=1).squeeze()
    moments = found.bending_moment.sel(bound="greatest")
    assert moments.sel(row=HOSTILE)[0] == pytest.approx(case.points["bending_moment"][0])
    assert moments.sel(row="B1").values == pytest.approx([3000 * 4**2 / 8, np.nan], nan_ok=True)
    assert found.reaction.isel(bound=0).count("support").values.tolist() == [2, 3, 0, 3]
    assert 'row "B4" (line 5)' in cli("beam", schedule, "--row", "B4", "--set", "b=160 mm").out
    for words, said in (
        (["--row", "B3"], r'row "B3" \(line 4\).*depth'),
        (["--row", "B11"], 'did you mean "B1"'),
        (["--set", "b=7 mm"], "choose 100 mm or 160 mm"),
        (["--set", "h=7 mm"], 'no parameter "h"'),
        (["--set", "b"], "NAME=VALUE"),
    ):
        assert re.search(f"error: .*{said}", cli("beam", schedule, *words).err)


@ignoring_bad_rows
def test_the_workbook_has_each_row_under_what_it_rests_on(schedule, tmp_path):
    found = sweep.check(schedule, tmp_path / "checks.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "checks.xlsx").worksheets[0]
    rows = list(sheet.iter_rows(values_only=True))
    table = pd.DataFrame(rows[-8:], columns=rows[-9])
    assert table["row"].tolist() == found["row"].tolist()
    assert sheet.cell(len(rows) - 4, 1).data_type == "s"
    excess = (table["utilisation"] - found["utilisation"]).dropna()
    assert len(excess) == 6
    assert excess.between(-1e-12, 0.001).all()
    assert table["live [kN/m]"].tolist()[::2] == [3, 2, 3, 1.5]
    heading = " ".join(" ".join(str(cell) for row in rows[:-9] for cell in row if cell).split())
    for said in ("2 cannot exist", "ratio = 360", "E = 10000 MPa", "value = $live", "0.7 MPa"):
        assert said in heading


@ignoring_bad_rows
def test_the_page_has_a_summary_and_a_calculation_for_each_row(chromium, schedule, tmp_path):
    where = ["b = 160 mm", "span > 3.5 m"]
    found = sweep.check(schedule, tmp_path / "calc.html", where=where).set_index("row")
    tab = chromium(tmp_path / "calc.html")
    assert tab.texts(".summary tbody td:first-child")[:3] == ["B1", HOSTILE, "B3"]
    assert tab.texts(".summary a") == ["B1", HOSTILE]
    tab.click(".summary tr:nth-child(2) a")
    assert tab.text(":target h1").startswith(f"Row {HOSTILE}")
    assert f"utilisation of {found.loc[HOSTILE, 'utilisation']:.4g}." in tab.text(
        ":target .verdict"
    )
    assert "back_span = 3 m" in tab.text(":target")
    assert "Row B3: line 4: " in tab.text(".summary")
    assert tab.faults == []


@ignoring_bad_rows
def test_a_section_that_one_design_lacks_is_refused_with_the_reason():
    tube = {"shape": "tube", "diameter": "$d", "thickness": "120 mm"}
    config = FLOOR | {
        "parameters": {"d": ["200 mm", "300 mm"]},
        "section": [FLOOR["section"], tube],
    }
    assert sweep.beam(config, section="tube*", parameters={"d": "300 mm"}).passes
    with pytest.raises(sweep.SweepError, match=r"d = 200 mm .*thickness.*no section"):
        sweep.beam(config, section="tube*")
