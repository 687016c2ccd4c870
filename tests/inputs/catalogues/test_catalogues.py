import io
import json

import numpy as np
import pandas as pd
import pytest

import sweep
from sweep.inputs.catalogues.data_files import read_data
from sweep.inputs.catalogues.shipped import all_sections, catalogue_sections
from sweep.inputs.sections.feasibility import find_faults
from sweep.study.name_patterns import matches, normal_name
from tests.mechanics.sections.building import INCH, POUND, by_model, config

# Per cent, for area and second moment alike. They allow for rounded sizes and sloping flanges.
TOLERANCES = (
    dict.fromkeys(["IPE", "HEA", "HEB", "HEM"], 0.05)
    | dict.fromkeys(["UB", "UC", "UPE"], 0.5)
    | dict.fromkeys(["W", "HSS-rect"], 1)
    | dict.fromkeys(["WT", "S", "C", "MC", "HSS-round"], 2)
    | {"UPN": 1.5, "HP": 3.2, "Pipe": 3.2, "M": 7}
)
# The only rows beyond them, in per cent. docs/validation.md gives the causes.
BEYOND = {
    "area": {"Pipe26XS": 3.33, "Pipe24XS": 3.25, "Pipe20XS": 3.4, "Pipe18XS": 3.29}
    | {"Pipe10STD": -3.31},
    "second_moment": {"M8X6.5": 7.02},
}


@pytest.fixture(scope="module")
def shipped():
    return sweep.catalogue().set_index("name")


@pytest.mark.parametrize("name", ["area", "second_moment"])
def test_every_steel_section_agrees_with_its_publication(shipped, name):
    tables = [pd.DataFrame(read_data(file)) for file in ("european", "aisc")]
    published = pd.concat(tables).set_index("name")
    assert len(published) == 273 + 1481
    errors = 100 * (shipped[name][published.index] / published[f"published_{name}"] - 1)
    within = errors.abs() <= published["family"].map(TOLERANCES)
    assert errors[~within].round(2).to_dict() == BEYOND[name]


def test_large_xs_pipes_were_published_with_nine_tenths_of_the_nominal_wall():
    data = pd.DataFrame(read_data("aisc")).set_index("name")
    for diameter in (18, 20, 24, 26):
        table = {"shape": "tube", "diameter": f"{diameter} in", "thickness": "0.45 in"}
        published = data["published_area"][f"Pipe{diameter}XS"]
        assert sweep.section(table).area == pytest.approx(published, abs=0.05 * INCH**2)


def test_every_shipped_section_is_possible():
    sections = all_sections()
    for code in np.unique(sections.shape):
        for count in np.unique(sections.layer_count[sections.shape == code]):
            alike = (sections.shape == code) & (sections.layer_count == count)
            assert find_faults(sections.take(np.flatnonzero(alike))) == []


def test_clt_layups_agree_with_the_canadian_wood_council():
    data = read_data("clt")
    reports = [sweep.section(name) for name in data["name"]]
    assert len(reports) == 20
    assert [report.EI for report in reports] == pytest.approx(data["published_EI"], rel=0.006)
    shear = [report.models.set_index("shear_model")["GA"]["analogy"] for report in reports]
    assert shear == pytest.approx(data["published_GA"], rel=0.006)


def test_a_joist_has_an_eighth_of_its_k_under_every_model():
    assert by_model("PRI-40x9.5", "GA").to_numpy() == pytest.approx(4.94e6 * POUND / 8)


def test_no_two_shipped_names_are_spellings_of_one(shipped):
    assert len({normal_name(name) for name in shipped.index}) == len(shipped)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("w12x26", "W12X26"),
        ("W12×26", "W12X26"),
        ("IPE 300", "IPE300"),
        ("HE 200 B", "HEB200"),
        ("he\u00a01000m", "HEM1000"),
        ("UB 457 X 191 x 67", "UB457x191x67"),
        ("gl 24H", "GL24h"),
    ],
)
def test_names_match_as_people_type_them(typed, name):
    assert list(sweep.catalogue(typed)["name"]) == [name]


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("HEB*", ["HE 200 B"]),
        ("HE * B", ["HE 200 B"]),
        ("he*a", ["HEA200", "hevea"]),
        ("beam [?]", ["beam [1]"]),
        ("HEA2", []),
        ("*a" * 30 + "b", []),
    ],
)
def test_patterns_match_whole_labels(pattern, expected):
    labels = np.array(["HE 200 B", "HEA200", "hevea", "beam [1]", "beam 1", "a" * 200])
    assert list(labels[matches(pattern, labels)]) == expected


def test_a_family_is_narrower_than_its_prefix():
    assert set(sweep.catalogue("W")["family"]) == {"W"}
    assert set(sweep.catalogue("W*")["family"]) == {"W", "WT", "clear wood"}


def test_patterns_keep_their_order_and_choose_a_section_once():
    result = sweep.evaluate(config({"catalogue": ["IPE 550", "IPE5*", "HE 100 A"]}))
    assert list(result["section"].values) == ["IPE550", "IPE500", "HEA100"]


def test_list_without_a_pattern_counts_everything(cli, shipped):
    result = cli("list", "--format", "csv")
    assert pd.read_csv(io.StringIO(result.out))["count"].sum() == len(shipped)


def test_list_shows_sections_in_their_published_units(cli):
    assert json.loads(cli("list", "w12x26", "--format", "json").out)[0]["depth [in]"] == 12.2
    metric = cli("list", "w12x26", "--format", "json", "--units", "si")
    assert json.loads(metric.out)[0]["depth [mm]"] == pytest.approx(309.88)


def test_list_prints_sections_and_materials_apart(cli):
    sections, materials = cli("list", "C3*").out.split("\n\n")
    assert "C3X6" in sections
    assert "density" not in sections
    assert "C30/37" in materials


def test_list_suggests_a_name(cli):
    result = cli("list", "GL24")
    assert (result.code, result.out) == (2, "")
    assert 'did you mean "GL24h" or "GL24c"?' in result.err


def test_angles_agree_with_their_publication(shipped):
    published = pd.DataFrame(read_data("angles")).set_index("name")
    assert len(published) == 137
    for name, tolerance in {"area": 0.015, "second_moment": 0.025}.items():
        expected = pytest.approx(published[f"published_{name}"].to_numpy(), rel=tolerance)
        assert shipped[name][published.index].to_numpy() == expected


def test_angles_are_chosen_only_by_a_pattern_that_matches_nothing_else():
    assert len(catalogue_sections(["L"])) == len(catalogue_sections(["L*"])) == 137
    assert {label[:3] for label in catalogue_sections(["*4X4X1/2"]).labels} == {"HSS"}
