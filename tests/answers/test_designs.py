"""Stores, queries and design answers of studies with parameters and rows."""

import shutil

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from distributed import Client

import sweep
from sweep import SweepError
from tests.designs import GIRDER, schedule, written_out
from tests.studies import ROOT, mixed, write

pytestmark = pytest.mark.filterwarnings("ignore:.*cannot exist:sweep.SweepWarning")
WITH_GAPS = GIRDER | {"parameters": GIRDER["parameters"] | {"web": ["8 mm", "10 mm", "200 mm"]}}
BLOCK = (1, 1, 1, 1, 2, 2, 3)


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    path = tmp_path_factory.mktemp("designs") / "girder.zarr"
    write(WITH_GAPS, path, BLOCK)
    return path


@pytest.fixture(scope="module")
def whole():
    return sweep.evaluate(WITH_GAPS)


def test_a_store_and_a_lazy_dataset_hold_the_same(store, whole):
    xr.testing.assert_equal(sweep.open(store).compute(), whole)
    xr.testing.assert_equal(xr.open_zarr(store).compute(), whole)
    xr.testing.assert_equal(sweep.evaluate(WITH_GAPS, lazy=True).compute(), whole)
    info = sweep.info(store)
    assert info["axes"] == dict(whole.deflection.sizes)
    assert info["shear_above"][0.1] == (whole.shear_fraction > 0.1).sum()


def test_a_store_is_resumed_only_by_its_own_study(store, whole, tmp_path):
    path = shutil.copytree(store, tmp_path / "copy.zarr")
    (path / "deflection/c/0/0/1/0/2/1/1").unlink()
    assert write(WITH_GAPS, path, BLOCK) == 1
    xr.testing.assert_equal(sweep.open(path).compute(), whole)
    with pytest.raises(SweepError, match="parameters or rows"):
        sweep.run(WITH_GAPS | {"span": "1.1 * $slenderness * $h"}, path)


def test_a_store_is_repaired_without_its_schedule(tmp_path):
    config = schedule(
        tmp_path,
        check={"factors": {"dead": 1, "live": "$live / (3 kN/m)"}, "deflection": "$span / 300"},
    )
    config["output"] = {"variables": ["utilisation"]}
    before = sweep.run(config, tmp_path / "a.zarr").compute()
    (tmp_path / "schedule.csv").unlink()
    for name in ("utilisation", "area", "row", "span"):
        shutil.rmtree(tmp_path / "a.zarr" / name / "c")
    assert len(sweep.verify(tmp_path / "a.zarr", repair=True)) == 4
    xr.testing.assert_equal(sweep.open(tmp_path / "a.zarr").compute(), before)


def test_a_cluster_gives_the_same(whole, tmp_path):
    with Client(processes=False, n_workers=1, dashboard_address=None):
        xr.testing.assert_equal(sweep.run(WITH_GAPS, tmp_path / "a.zarr").compute(), whole)


@pytest.mark.parametrize("source", ["config", "store", "dataset"])
def test_queries(source, store, whole):
    source = {"config": WITH_GAPS, "store": store, "dataset": whole}[source]
    where = ["deflection < L/400", "span < 15 m", "web < 0.1 m", "span_to_depth > 9"]
    left = (whole.span < 15) & (whole.web < 0.1)
    meets = (whole.deflection < whole.span / 400) & left & (whole.slenderness > 9)
    assert 0 < sweep.count(source, where=where) == meets.sum()
    assert sweep.count(source, where="deflection > 0 m") == whole.deflection.count()
    counts = sweep.count(source, where=where, by=["material", "h"]).set_index(["material", "h"])
    for (material, h), row in counts.iterrows():
        assert row["count"] == meets.sel(material=material, h=h).sum()
        assert row["share"] == row["count"] / left.sel(h=h).sum()
    rows = sweep.query(source, where=where, sort="-span", columns=["width"])
    assert len(rows) == meets.sum()
    for row in rows[::7].itertuples():
        one = whole.sel(material=row.material, h=row.h, web=row.web, slenderness=row.slenderness)
        assert (row.span, row.width, row.deflection) == (one.span, one.width, one.deflection.item())


def test_a_plain_study_is_counted_by_several_names():
    found, counts = sweep.evaluate(mixed()), sweep.count(mixed(), 0.1, by=["section", "span"])
    expected = (found.shear_fraction > 0.1).mean(["beam", "shear_model", "material"]).to_series()
    pd.testing.assert_series_equal(
        counts.set_index(["section", "span"])["share"],
        expected,
        check_names=False,
        check_index_type=False,
    )


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_rows_without_names_are_exported_by_number(suffix, tmp_path):
    config = GIRDER | {
        "parameters": {"web": "9 mm", "slenderness": 10},
        "rows": {"h [m]": [1, 2, 1]},
    }
    sweep.export(config, tmp_path / f"a.{suffix}", where="material = S355")
    frame = getattr(pd, f"read_{suffix}")(tmp_path / f"a.{suffix}")
    assert frame[["row", "span [m]"]].values.tolist() == [[0, 10], [1, 20], [2, 10]]


def test_the_commands_take_a_schedule(tmp_path, cli):
    sweep.run(schedule(tmp_path), store := tmp_path / "a.zarr")
    assert "7 rows" in cli("info", store).out
    assert "B3" in cli("query", store, "--where", "level = second").out
    assert "second" in cli("query", store, "--by", "level,section_name").out
    assert "cannot exist" in cli("lightest", store, "--deflection-limit", "L/300").out


def test_a_run_says_how_its_cases_come_about(tmp_path, cli):
    manual = (ROOT / "docs/config.md").read_text().partition("## Parameters")[2]
    (config := tmp_path / "a.toml").write_text(manual.split("```")[1].removeprefix("toml"))
    assert "15 values of h" in cli("run", config, "--dry-run").out
    assert "computed 180 cases" in cli("run", config, "-o", tmp_path / "a.zarr").out


def test_lightest_picks_for_each_row(tmp_path):
    config = schedule(
        tmp_path, section={"catalogue": "IPE"}, check={"deflection": "L/(50 * $span / (1 m))"}
    )
    picks = sweep.lightest(config)
    assert list(picks.row) == ["B1", "B2", "B3", "B4", "B5", "B6", "B1"]
    assert list(picks.verdict.str.startswith("cannot exist")) == [0, 0, 0, 1, 1, 1, 0]
    texts = {"span": "4.2 m", "back_span": "3.1 m", "dead": "6 kN/m", "live": "5 kN/m"}
    alone = sweep.lightest(written_out(config, texts)).iloc[0]
    assert picks.section[2] == alone.section
    assert picks.utilisation[2] == pytest.approx(alone.utilisation, rel=1e-10)


def test_lightest_chooses_among_the_sections_that_parameters_make():
    sizes = {key: GIRDER["parameters"][key] for key in ("h", "web")}
    config = GIRDER | {
        "parameters": sizes,
        "span": ["12 m", "20 m"],
        "material": {"library": "S355"},
    }
    found, picks = sweep.evaluate(config), sweep.lightest(config, "L/500")
    least = found.mass_per_length.where(found.deflection <= found.span / 500).min(["h", "web"])
    np.testing.assert_allclose(picks.mass_per_length, least.values.flat, 1e-12)
    assert picks.section[0].endswith("h=950mm web=8mm")


def test_one_section_of_many_designs_is_named_by_its_parameters():
    config = GIRDER | {"span": "9 m", "parameters": {"h": ["1 m", "2 m"], "web": "10 mm"}}
    with pytest.raises(SweepError, match="h=2m"):
        sweep.section(config)


def test_critical_and_tables():
    texts = {"h": "950 mm", "web": "10 mm", "slenderness": 8}
    where, alone = ["h = 950 mm", "web = 10 mm"], written_out(GIRDER, texts)
    found = sweep.critical(GIRDER, where=[*where, "slenderness = 8"])
    np.testing.assert_allclose(found.critical_span, sweep.critical(alone).critical_span, 1e-10)
    with pytest.raises(SweepError, match=r'one value of slenderness.*"slenderness = 8"'):
        sweep.table(GIRDER, kind="share", where=where)
    table = sweep.table(GIRDER, "L/360", where=where)
    expected = sweep.table(alone, "L/360")
    np.testing.assert_allclose(table.select_dtypes("number"), expected.select_dtypes("number"))
