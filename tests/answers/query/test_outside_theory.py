"""Spans under two depths and deflections over a tenth of the span, against pandas."""

import re

import pytest

import sweep
from sweep.answers.query import outside_theory
from sweep.answers.query.outside_theory import Tally, tally_matches, tally_store
from sweep.answers.query.selection import selecting
from sweep.store.reader import finished_store
from tests.studies import ROOT, mixed, write

STUBBY = """
span = ["0.5 m", "0.8 m", "3 m", "20 m"]
section = [{ shape = "rectangle", width = "100 mm", depth = "400 mm" }]
material = [{ E = "10 GPa", G = "500 MPa" }]
beam = [{ supports = "simple", loads = [{ type = "uniform", value = "10 kN/m" }] }]
"""


def tally_of(table):
    short, large = table.span < 2 * table.depth - 1e-9, table.deflection > table.span / 10
    return Tally(len(table), short.sum(), large.sum())


def matches(*question):
    with selecting(*question) as asked:
        return tally_matches(*asked)


def told(text):
    found = re.findall(r"outside beam theory: ([\d,]+) of (.*?) \(.*? a (span|deflection)", text)
    return {kind: (int(count.replace(",", "")), among) for count, among, kind in found}


@pytest.mark.parametrize("variables", [["deflection", "shear_fraction"], ["shear_fraction"]])
def test_a_store_and_a_config_are_tallied_like_their_rows(tmp_path, every_case, variables):
    config, whole = mixed(output={"variables": variables}), tally_of(every_case)
    write(config, tmp_path / "s.zarr")
    assert min(whole.short, whole.large) > 0
    assert tally_store(finished_store(tmp_path / "s.zarr"), None, None) == whole
    kept = every_case[(every_case.shear_fraction > 0.004) & (every_case.material != "S235")]
    for source in (config, tmp_path / "s.zarr"):
        assert matches(source, None, None) == whole
        assert matches(source, 0.004, "material != S235") == tally_of(kept)


def test_a_run_tells_them_beside_its_unchanged_results(cli, tmp_path):
    # 5 w L^4 / (384 E I) is 3.9 m at 20 m. A span of exactly two depths is within the theory.
    (tmp_path / "a.toml").write_text(STUBBY)
    result = cli("run", tmp_path / "a.toml", "-o", tmp_path / "a.zarr")
    assert told(result.err) == {"span": (1, "the cases"), "deflection": (1, "the cases")}
    assert result.out.splitlines()[-1].startswith("shear above 20%")
    cures = re.findall(r'--where "(.*)"', result.err)
    assert sweep.query(tmp_path / "a.zarr", where=cures).span.tolist() == [0.8, 3]


@pytest.mark.parametrize("options", [[], ["--limit", 2], ["--by", "beam"]])
def test_a_table_is_followed_by_the_count_among_all_matches(cli, store, every_case, options):
    tally = tally_of(every_case[every_case.material == "GL24h"])
    result = cli("query", store, "--where", "material = GL24h", *options)
    expected = {"span": (tally.short, "the matches"), "deflection": (tally.large, "the matches")}
    assert told(result.err) == expected
    assert "theory" not in result.out


@pytest.mark.parametrize("options", [["--format", "csv"], ["--format", "json"], ["--count"]])
def test_scripts_are_told_nothing_new(cli, store, options):
    assert cli("query", store, *options).err == ""


def test_where_that_would_be_slow_the_rows_shown_are_counted(cli, store, every_case, monkeypatch):
    monkeypatch.setattr(outside_theory, "MOST_READ", 0)
    first = every_case.nlargest(500, "shear_fraction")
    result = cli("query", store, "--limit", 500)
    assert told(result.err) == {"span": (tally_of(first).short, "the rows shown")}
    assert "9,768 of 9,768 cases match; the first 500" in result.err


def test_a_section_without_a_depth_is_never_short(tmp_path):
    config = mixed(section=[{"shape": "rigidity", "EI": "900 kN*m2", "GA": "9 MN"}], span="1 m")
    config |= {"beam": config["beam"][0], "shear_model": "energy"}
    write(config, tmp_path / "s.zarr")
    assert tally_store(finished_store(tmp_path / "s.zarr"), None, None).short == 0
    assert matches(config, None, None).short == 0


def test_the_quick_start_is_within_the_theory():
    config = ROOT / "configs/quickstart.toml"
    assert sweep.count(config, where=["span = 15 m", "deflection > L/10"]) == 0
    assert sweep.count(config, where="span_to_depth < 6") == 0


@pytest.mark.parametrize(
    ("supports", "short", "large"),
    [
        ('[{ type = "pin", at = "0 m" }, { type = "pin", at = "20 m" }], length = "20 m"', 0, 4),
        ('[{ type = "pin", at = "0 m" }, { type = "pin", at = "7 m" }], length = "7 m"', 0, 0),
        ('[{ type = "pin", at = 0 }, { type = "pin", at = 0.2 }, { type = "pin", at = 1 }]', 3, 0),
    ],
)
def test_the_real_bays_count_where_they_are_not_the_span(cli, tmp_path, supports, short, large):
    """Over 7 m the deflection is 6 cm, and over 20 m 3.9 m. Over 4 and 16 m it is under 0.9 m."""
    config, store = tmp_path / "a.toml", tmp_path / "a.zarr"
    config.write_text(STUBBY.replace('"simple"', supports))
    commands = [("run", config, "-o", store), ("query", config), ("query", store, "--limit", 1)]
    for said in (cli(*command).err for command in commands):
        counts = re.findall(r"theory: (\d) of .* a (bay|deflection)", said)
        assert counts == [
            (str(n), kind) for n, kind in ((short, "bay"), (large, "deflection")) if n
        ]
        cures = re.findall(r'--where "(.*)"', said)
        assert sweep.count(store, where=cures) == 4 - short - large
