"""Span and load tables from a config's checks."""

import copy

import numpy as np
import openpyxl
import pandas as pd
import pytest

import sweep
from sweep.answers.design import checklist
from tests.answers.design.studies import (
    CHECKS,
    DEAD,
    LIVE,
    SIMPLE,
    floor,
    pins,
    random_floors,
    rectangles,
    utilisations,
)

DEPTHS = np.array([0.2, 0.4, 0.6])
EI, GA = 12e9 * 0.1 * DEPTHS**3 / 12, 0.75e9 * 0.1 * DEPTHS * 5 / 6
FINAL, BENDING = CHECKS[1:]


def parts(table, name):
    """One part of every cell, by (column, row)."""
    return table[[column for column in table if column.endswith(f", {name}")]].to_numpy().T


@pytest.mark.parametrize("seed", range(2))
def test_spans_and_what_governs_are_those_of_brute_force(seed):
    config, spans = random_floors(seed), np.arange(20, 400) / 20
    found = sweep.table(config, step="50 mm", where="span >= 1 m")
    names = np.array([check["name"] for check in config["check"]])
    for way, model in (("without", "none"), ("with", "energy")):
        used = utilisations(config, spans, model)
        run = (used.max(axis=1) <= 1).cumprod(axis=-1).sum(axis=-1)
        np.testing.assert_allclose(parts(found, f"{way} shear"), spans[run - 1])
    failing = np.take_along_axis(used, run[:, None, :, None], axis=-1)[..., 0] > 1
    named = names[:, None] == parts(found, "governs")[:, None]
    assert (failing & named).any(axis=1).all()
    assert len(set(parts(found, "governs").ravel())) >= 3


def test_the_first_limit_reached_governs_however_coarse_the_step():
    fine, coarse = (sweep.table(floor(), step=step) for step in ("0.1 mm", "2 m"))
    assert list(coarse["floor, limit"]) == list(fine["floor, limit"])
    assert list(coarse["floor, with shear"]) == list(fine["floor, with shear"] // 2 * 2)


def test_a_strength_limit_alone_has_the_closed_form():
    """w L^2 / 8 = f b h^2 / 6."""
    found = sweep.table(rectangles(), bending_stress_limit="20 MPa", step="1 mm")
    exact = np.sqrt(8 * 20e6 * 0.1 * DEPTHS**2 / 6 / 10e3)
    np.testing.assert_allclose(found["simple, with shear"], np.floor(exact * 1000) / 1000)
    assert list(found)[3:] == ["simple, with shear", "simple, without shear"]


def test_an_overhang_is_held_to_twice_its_length_by_an_option():
    config = rectangles(SIMPLE | {"supports": "cantilever"})
    pd.testing.assert_frame_equal(sweep.table(config, "bay/360"), sweep.table(config, "L/180"))


def test_an_option_holds_in_every_check():
    found = sweep.table(floor(), "10 mm")
    assert set(found["floor, limit"]) == {"deflection at most 10 mm"}
    assert set(found["floor, governs"]) == {"bending"}  # its loads are the largest
    assert "Limits in every check: deflection at most 10 mm." in found.attrs["heading"]


def test_a_condition_on_the_beam_keeps_its_checks_and_one_on_the_check_is_stated():
    whole = sweep.table(floor())
    pd.testing.assert_frame_equal(sweep.table(floor(), where="beam = floor"), whole)
    heading = sweep.table(floor(), where="check = live").attrs["heading"]
    assert 'Check "live"' in heading
    assert "final" not in heading


def test_beams_that_differ_in_their_loads_alone_share_their_solves(monkeypatch):
    calls, solve = [], checklist.limit_ratios
    monkeypatch.setattr(checklist, "limit_ratios", lambda *given: calls.append(1) or solve(*given))
    loads = DEAD, {"type": "self_weight", "case": "dead"}, LIVE | {"value": ["2 kPa", "5 kPa"]}
    spacings = [f"{spacing} mm" for spacing in range(300, 1300, 20)]
    together = sweep.table(floor(*loads, spacing=spacings))
    assert len(calls) < 20 * len(CHECKS)
    alone = sweep.table(floor(*loads[:2], LIVE | {"value": "5 kPa"}, spacing=spacings[-1]))
    assert together.iloc[:, -4:].values.tolist() == alone.iloc[:, -4:].values.tolist()


SETTLING = {"type": "settlement", "value": "10 mm", "at": 1, "case": "dead"}
HEAT = {"type": "thermal", "difference": "130 K", "expansion": "1.2e-5 1/K", "case": "dead"}


@pytest.mark.filterwarnings("ignore:short spans fail")
@pytest.mark.parametrize(
    ("load", "check"),
    [(SETTLING, FINAL), (HEAT, {"name": "reaction", "inner_reaction": "62 kN"})],
    ids=["settlement", "heat"],
)
def test_a_member_that_fails_at_short_spans_has_its_range(load, check):
    config = floor(DEAD, LIVE, load, supports=pins(0, 1, 2)) | {"check": [check]}
    found, spans = sweep.table(config, step="0.05 m", where="depth > 0.3 m"), np.arange(1, 400) / 20
    ranges = 0
    for row, used in enumerate(utilisations(config, spans)[0, 0, 1:]):
        first, start, end = (
            parts(found, p)[0, row] for p in ("with shear", "range from", "range to")
        )
        shown = (spans <= first) | ((spans >= start) & (spans <= end))
        np.testing.assert_array_equal(shown, used <= 1)
        ranges += start < end
    assert ranges


def test_a_range_is_printed_and_warned_of(cli, tmp_path):
    config = floor(DEAD, LIVE, SETTLING, supports=pins(0, 1, 2)) | {"check": [FINAL]}
    with pytest.warns(sweep.SweepWarning, match="short spans fail in 2 of the cells"):
        found = sweep.table(config, where="depth > 0.3 m", output=tmp_path / "table.md")
    start, end = found["floor, range from"][0], found["floor, range to"][0]
    assert f"| {start:.2f} to {end:.2f} (" in (tmp_path / "table.md").read_text("utf-8")


def test_the_largest_area_load_has_the_closed_form():
    """5 w L^4 / (384 EI) + w L^2 / (8 GA) = L/360, and w L^2 / 8 = f b h^2 / 6."""
    config = floor(spacing="0.6 m") | {"span": ["2 m", "6 m"], "check": [CHECKS[0], BENDING]}
    found = sweep.table(config, kind="load", case="live")
    assert found.attrs["units"]["2 m, with shear"] == "Pa"
    for span in (2, 6):
        strong = (8 * 14e6 * 0.1 * DEPTHS**2 / 6 / span**2 / 0.6 - 1350) / 1.5
        for way, shear in (("without", 0), ("with", span**2 / (8 * GA))):
            stiff = span / 360 / (5 * span**4 / (384 * EI) + shear) / 0.6
            exact = np.minimum(stiff, strong)
            np.testing.assert_allclose(found[f"{span} m, {way} shear"], np.floor(exact / 10) * 10)
        assert list(found[f"{span} m, governs"]) == list(
            np.where(stiff < strong, "live", "bending")
        )


@pytest.mark.filterwarnings("ignore:no load in")
@pytest.mark.parametrize("case", ["live", "dead"])
def test_a_tabulated_load_passes_and_the_next_step_fails(case):
    config = random_floors(3)
    config |= {"span": "5 m", "beam": [beam | {"spacing": "1 m"} for beam in config["beam"][1:3]]}
    loads = sweep.table(config, kind="load", case=case)["5 m, with shear"].to_numpy().reshape(2, 3)
    assert np.isfinite(loads[:, 1:]).all()
    for (beam, section), load in np.ndenumerate(np.nan_to_num(loads, nan=-10)):
        trial = copy.deepcopy(config) | {"beam": [copy.deepcopy(config["beam"][beam])]}
        trial["beam"][0]["loads"][case == "live"]["value"] = [f"{load} Pa", f"{load + 10} Pa"]
        at, above = utilisations(trial, [5])[:, :, section, 0].max(axis=1)
        assert above > 1
        assert load < 0 or at <= 1


def test_a_load_table_without_cases_varies_all_loads_and_keeps_their_sign():
    uplift = SIMPLE | {"loads": [{"type": "point", "value": "-1 kN", "at": 0.5}]}
    found = sweep.table(rectangles(uplift), "L/360", kind="load", step="1 N")
    exact = 4 / 360 / (4**3 / (48 * EI) + 4 / (4 * GA))
    np.testing.assert_allclose(found["4 m, with shear"], -np.floor(exact))
    assert set(found["4 m, governs"]) == {"deflection at most L/360"}


def test_odd_cells_of_a_load_table_are_told():
    on_support = {"type": "point", "value": "1 kN", "at": 0, "case": "live"}
    config = floor(DEAD, on_support) | {"span": ["3 m", "40 m"]}
    with pytest.warns(sweep.SweepWarning) as caught:
        found = sweep.table(config, kind="load", case="live")
    assert np.isinf(found["3 m, with shear"]).all()
    assert found["40 m, with shear"].isna().all()
    assert [str(warning.message)[:8] for warning in caught] == ["no load ", "no limit"]


def test_the_heading_states_every_load_factor_and_limit():
    config = floor(DEAD | {"value": ["1 kPa", "1.5 kPa"]}, LIVE, spacing=["400 mm", "600 mm"])
    config["material"] = [config["material"][0] | {"bending_strength": "24 MPa"}]
    config["check"] = [*CHECKS[:2], BENDING | {"bending_stress": "0.6 * bending_strength"}]
    heading = sweep.table(config).attrs["heading"]
    for phrase in (
        "1 × live; deflection at most bay/360",
        "1 × dead + 1 × live, with creep under 1 × dead + 0.3 × live",
        "deflection at most bay/250; deflection at most 25 mm",
        "1.35 × dead + 1.5 × live; bending stress at most 0.6 * bending_strength",
        "dead 1 kN/m2 or 1.5 kN/m2; live 3 kN/m2 on the worst bays",
        "at a spacing of 400 mm or 600 mm",
        "bending_strength = 24 MPa; creep = 0.6",
    ):
        assert phrase in heading


def test_feet_and_inches_are_rounded_down_in_every_file(tmp_path):
    exact = sweep.table(floor(), step="0.001 mm")["floor, with shear"]
    texts = [f"{inches // 12}'-{inches % 12}\"" for inches in (exact // 0.0254).astype(int)]
    for suffix in ("md", "csv", "xlsx"):
        found = sweep.table(floor(), feet_inches=True, output=tmp_path / f"t.{suffix}")
    np.testing.assert_allclose(found["floor, with shear"], exact // 0.0254 * 0.0254)
    assert list(pd.read_csv(tmp_path / "t.csv")["floor, with shear [ft and in]"]) == texts
    assert [f"| {text} (" in (tmp_path / "t.md").read_text("utf-8") for text in texts] == [True] * 3
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx")["Table"]
    assert [cell.value for cell in sheet["B"][-3:]] == texts


def test_a_workbook_stands_under_its_heading(tmp_path):
    found = sweep.table(floor(spacing=["1 m", "2 m"]), step="5 mm", output=tmp_path / "t.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx")["Table"]
    *heading, beams, names, first, _, _ = sheet.iter_rows()
    assert " ".join(row[0].value or "" for row in heading).split() == found.attrs["heading"].split()
    assert [cell.value for cell in beams[1::3]] == ["floor, spacing 1 m", "floor, spacing 2 m"]
    assert [cell.value for cell in names[1:4]] == ["with shear [m]", "without shear [m]", "governs"]
    assert (first[1].value, first[1].number_format) == (found.iloc[0, 3], "0.000")
    assert first[3].value.startswith(found.iloc[0, 5])
    assert sheet.freeze_panes == first[1].coordinate
    assert sheet.column_dimensions["A"].width > len(first[0].value)


def test_csv_for_excel(tmp_path):
    found = sweep.table(floor(), output=tmp_path / "t.csv", excel=True, decimal=",")
    assert (tmp_path / "t.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    read = pd.read_csv(tmp_path / "t.csv", sep=";", decimal=",")
    assert list(read["floor, with shear [m]"]) == list(found["floor, with shear"])


WEIGHT = {"type": "self_weight", "case": "dead"}
LINE = floor(DEAD, LIVE | {"value": "1 kN/m"}, name="line")["beam"]


@pytest.mark.parametrize(
    ("changes", "arguments", "message"),
    [
        ({"check": [{"name": "none"}]}, {}, "give a deflection limit"),
        ({}, {"step": "0 mm"}, "step: give a value above zero"),
        ({}, {"step": 0.1}, "step: give a value with its unit"),
        ({}, {"step": "1 kN"}, "step: "),
        ({}, {"case": "live"}, "only a load table"),
        ({}, {"kind": "share", "step": "1 m"}, "leave out the step"),
        ({}, {"feet_inches": True, "units": "si"}, "feet and inches"),
        ({}, {"output": "t.md", "excel": True}, 'must end in ".csv"'),
        ({}, {"kind": "load"}, '--case "dead" or "live"'),
        ({}, {"kind": "load", "case": "liev"}, 'did you mean "live"'),
        ({}, {"kind": "load", "case": "live", "step": "1 m"}, "step: "),
        ({}, {"kind": "load", "case": "dead", "where": "check = live"}, "no value to vary"),
        ({}, {"kind": "load", "case": "live", "where": "deflection < 1 m"}, "depends on the load"),
        ({"beam": floor(WEIGHT, LIVE)["beam"]}, {"kind": "load", "case": "dead"}, "no value"),
        ({"beam": floor()["beam"] + LINE}, {"kind": "load", "case": "live"}, "choose one sort"),
    ],
)
def test_mistakes_are_named(changes, arguments, message):
    with pytest.raises(sweep.SweepError, match=message):
        sweep.table(floor() | {"span": "4 m"} | changes, **arguments)
