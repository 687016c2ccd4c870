"""A schedule in the words of those who keep it, through the answers that they ask of it."""

import tomllib

import pandas as pd
import pint
import pytest

import sweep

UNIFORM = [{"type": "uniform", "value": "10 kN/m"}]
STEEL = {
    "span": "6 m",
    "section": {"catalogue": "IPE300"},
    "material": {"library": "S355"},
    "beam": {"supports": "simple", "loads": UNIFORM},
}
SCHEDULE = STEEL | {
    "rows": {
        "Mark": ["B1", "B2", "B3", "B4"],
        "Section": ["IPE 300", "HE 200 B", "ipe300", "IPE 305"],
        "Grade": ["S355", "S 235", "s235", "S355"],
    },
    "section": {"catalogue": "$section"},
    "material": {"library": "$grade"},
    "check": {"deflection": "L/300"},
}


@pytest.mark.filterwarnings("ignore:1 of 4 rows cannot exist")
@pytest.mark.parametrize("kind", ["config", "dataset", "store"])
def test_queries_know_each_row_by_its_own_section_and_material(kind, tmp_path, cli):
    source = sweep.evaluate(SCHEDULE) if kind == "dataset" else SCHEDULE
    if kind == "store":
        sweep.run(SCHEDULE, source := tmp_path / "schedule.zarr", progress=False)
        both = cli("query", source, "--by", "section", "--by", "material", "--format", "csv")
        assert "IPE300,S235,1" in both.out
        assert sweep.check(source, where="section = IPE 300").row.tolist() == ["B1", "B3"]
    found = sweep.query(source, sort="row")
    assert found.section.tolist() == ["IPE300", "HEB200", "IPE300", "IPE 305"]
    assert found.material.tolist() == ["S355", "S235", "S235", "S355"]
    assert sweep.query(source, where=["section = IPE*", "material = S235"]).row.tolist() == ["B3"]
    counts = sweep.count(source, 0, by="section").set_index("section")["count"]
    assert counts.to_dict() == {"IPE300": 2, "HEB200": 1, "IPE 305": 0}
    sweep.export(source, tmp_path / "all.csv", sort="row")
    assert pd.read_csv(tmp_path / "all.csv").section.tolist() == found.section.tolist()


def test_supports_in_a_schedules_words_with_a_column_of_spans():
    words = ["Simply supported", "CANTILEVER", "Fixed-fixed", "propped cantilever", "Continuous"]
    config = STEEL | {
        "shear_model": "none",
        "parameters": {"spans": 1},
        "rows": {"Supports": words, "Spans": [1, None, None, 1, 3]},
        "beam": {"supports": "$supports", "spans": "$spans", "loads": UNIFORM},
        "output": {"variables": ["bending_moment"]},
    }
    moments = sweep.evaluate(config).bending_moment.values.ravel()
    assert moments / (10e3 * 6**2) == pytest.approx([1 / 8, 1 / 2, 1 / 12, 1 / 8, 1 / 10])


def test_rows_may_be_given_one_by_one():
    typed = """
        span = "$span"
        parameters = { load = "10 kN/m" }
        rows = [{ mark = "B1", span = "4 m" }, { load = "2 kN/m", span = "6000 mm", mark = "B2" }]
        beam = [{ supports = "simple", loads = [{ type = "uniform", value = "$load" }] }]
        output = { variables = ["bending_moment"] }
    """
    moments = sweep.evaluate(STEEL | tomllib.loads(typed)).bending_moment.squeeze().to_series()
    assert moments.to_dict() == pytest.approx({"B1": 20e3, "B2": 9e3})


def test_a_limit_may_be_a_quantity():
    quantity = pint.UnitRegistry().Quantity
    typed = {"deflection": "0.75 in", "frequency": "8 Hz", "bending_moment": "60 kN*m"}
    for key, text in typed.items():
        ours, theirs = (sweep.check(STEEL | {"check": {key: v}}) for v in (quantity(text), text))
        assert ours.utilisation.item() == pytest.approx(theirs.utilisation.item(), rel=1e-12)
    family = STEEL | {"section": {"catalogue": "IPE*"}}
    lightest = sweep.lightest(family, deflection_limit={"values": 10, "unit": "mm"})
    assert lightest.section.item() == "IPE300"  # 5 w L^4 / (384 EI) is 9.6 mm, and shear adds 3%
    with pytest.raises(sweep.SweepError, match="not a length"):
        sweep.check(STEEL | {"check": {"deflection": quantity("2 kN")}})


def test_a_column_of_span_ratios_is_refused_with_the_cure():
    config = STEEL | {"rows": {"Limit": ["L/360", "L/250"]}, "check": {"deflection": "$limit"}}
    with pytest.raises(sweep.SweepError, match=r'put 360 there, and write "bay/\$limit"'):
        sweep.check(config)


@pytest.fixture
def twins(tmp_path):
    """A config whose two rows share a mark."""
    (tmp_path / "rows.csv").write_text(
        "Level 2\nMark,Grade,Span [m],Load [kN/m]\nB1,S355,4,10\nB1,S235,6,20\n"
    )
    (tmp_path / "twins.toml").write_text("""
        span = "$span"
        rows = { file = "rows.csv" }
        section = [{ catalogue = "IPE300" }]
        material = [{ library = "$grade" }]
        beam = [{ supports = "simple", loads = [{ type = "uniform", value = "$load" }] }]
        check = [{ bending_moment = "90 kN*m" }]
    """)
    return tmp_path / "twins.toml"


def test_rows_that_share_a_mark_are_told_apart_by_their_lines(twins, cli):
    assert '--where "line = 3"' in cli("table", twins, "--where", "row = B1").err
    assert "Material: S235" in cli("table", twins, "--where", "line = 4").out
    assert '--row "line 3"' in cli("beam", twins, "--row", "B1").err
    assert "S235" in cli("beam", twins, "--row", "line 4").out


def test_a_design_answer_shows_each_rows_own_material(twins, cli):
    printed = cli("lightest", twins)
    assert "$grade" not in printed.err
    assert ["S235" in line for line in printed.out.splitlines()[2:]] == [False, True]


def test_a_span_table_takes_sections_whose_parameters_also_set_the_span():
    def spans(**keys):
        return sweep.table(STEEL | keys, "L/300").filter(like="uniform").to_numpy().tolist()

    joist, depths = {"shape": "rectangle", "width": "20 mm"}, ["200 mm", "300 mm"]
    parameters = {"h": depths, "ratio": [10, 20]}
    tied = spans(span="$ratio * $h", parameters=parameters, section=joist | {"depth": "$h"})
    assert len(tied) == 2
    assert tied == spans(section=joist | {"depth": depths})


def test_two_values_with_a_slash_are_no_fraction():
    rows = {
        "Span [m]": ["6/4", "4 / 6 m", "6", "6", "6", "6 1/2"],
        "Width [in]": ["1", "1", "12/8", "3/4", '3/4"', "1"],
    }
    plate = {"shape": "rectangle", "width": "$width", "depth": "300 mm"}
    with pytest.warns(sweep.SweepWarning, match='(?s)3 of 6 rows.*"6/4" may be two values'):
        found = sweep.evaluate(STEEL | {"rows": rows, "span": "$span", "section": plate}).squeeze()
    assert found.deflection.isnull().values.tolist() == [True] * 3 + [False] * 3
    assert found.span.values[3:].tolist() == [6, 6, 6.5]
    assert found.width.values[3:] == pytest.approx([0.01905, 0.01905, 0.0254])
