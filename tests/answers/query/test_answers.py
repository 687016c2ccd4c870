"""Every query against pandas on the whole study."""

import numpy as np
import pandas as pd
import pytest

import sweep
from sweep.answers.query import top_rows
from sweep.engine import plan
from sweep.engine.evaluator import Evaluator
from sweep.inputs.config import load_study
from sweep.store import strips
from sweep.store.reader import Store, finished_store
from sweep.study.variables import AXES
from tests.studies import BEAMS, mixed, write

CONDITIONS = {
    "span < 6 m": lambda t: t.span < 6,
    "span>=6000mm": lambda t: t.span >= 6,
    "span = 2.5 m": lambda t: t.span == 2.5,
    "section = ipe*": lambda t: t.section.str.startswith("IPE"),
    "section != 'IPE 200|HE 300 B'": lambda t: ~t.section.isin(["IPE200", "HEB300"]),
    "shape = rectangle": lambda t: t["shape"] == "rectangle",
    "depth <= 16 in": lambda t: t.depth < 0.41,
    "depth < 16 in": lambda t: t.depth < 0.405,
    "depth > L/10": lambda t: t.depth > t.span / 10 + 1e-9,
    "web_thickness != 1 mm": lambda t: t.web_thickness.notna(),
    "E > 100 GPa": lambda t: t.material != "GL24h",
    "deflection > L/360": lambda t: t.deflection > t.span / 360,
    "bending_deflection <= span / 500": lambda t: t.bending_deflection <= t.span / 500,
    "deflection < 0.1 in": lambda t: t.deflection < 0.00254,
    "shear_fraction <= 30%": lambda t: t.shear_fraction <= 0.3,
    "mass_per_length < 50 kg/m": lambda t: t.mass_per_length < 50,
    "shear_area > 100 cm2": lambda t: t.shear_area > 0.01,
    "span_to_depth < 9.9": lambda t: t.span / t.depth < 9.9,
}


def same_rows(found, expected):
    assert len(expected)
    pd.testing.assert_frame_equal(
        found, expected[found.columns].reset_index(drop=True), check_exact=True, check_dtype=False
    )


def by_share(table):
    return table.sort_values("shear_fraction", ascending=False, kind="stable")


@pytest.mark.parametrize("condition", CONDITIONS)
def test_conditions(source, every_case, condition):
    kept = every_case[CONDITIONS[condition](every_case) & (every_case.shear_fraction > 0.02)]
    assert 0 < len(kept) < (every_case.shear_fraction > 0.02).sum()
    assert sweep.count(source, shear_above="2%", where=[condition]) == len(kept)
    found = sweep.query(source, shear_above=0.02, where=[condition], limit=40)
    same_rows(found.drop(columns="span_to_depth", errors="ignore"), by_share(kept).head(40))


def test_all_conditions_must_hold(source, every_case):
    kept = every_case[np.all([test(every_case) for test in list(CONDITIONS.values())[3:12:4]], 0)]
    same_rows(sweep.query(source, where=list(CONDITIONS)[3:12:4]), by_share(kept))


@pytest.mark.parametrize("sort", ["deflection", "-span", "-mass_per_length", "web_thickness"])
def test_sorting_over_several_pages(source, every_case, sort, monkeypatch):
    monkeypatch.setattr(top_rows, "PAGE_ROWS", 700)
    kept = every_case[every_case.shear_fraction > 0.2]
    expected = kept.sort_values(sort.lstrip("-"), ascending=sort[0] != "-", kind="stable")
    assert len(expected) > 1500
    same_rows(sweep.query(source, 0.2, sort=sort), expected)
    same_rows(sweep.query(source, 0.2, sort=sort, limit=1400), expected.head(1400))


def test_labels_sort_in_the_configs_order(store):
    materials = sweep.query(store, 0.1, sort="-material").material
    assert materials[materials != materials.shift()].tolist() == ["GL24h", "S235", "S355"]


@pytest.mark.parametrize("by", ["beam", "span", "shape", "depth"])
def test_grouped_counts(source, every_case, by):
    short = every_case[every_case.span < 6]
    expected = (short.shear_fraction > 0.1).groupby(short[by]).agg(["sum", "mean"])
    found = sweep.count(source, 0.1, where="span < 6 m", by=by).set_index(by).sort_index()
    np.testing.assert_array_equal(found.index, expected.index)
    np.testing.assert_array_equal(found, expected)


def test_a_variable_that_the_store_lacks_is_computed_from_its_record(store, every_case):
    kept = every_case[every_case.bending_stress > 2e8]
    same_rows(sweep.query(store, where="bending_stress > 200 MPa"), by_share(kept))


@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize(
    "beams", [BEAMS, [BEAMS[0], BEAMS[0] | {"name": "b", "supports": "fixed"}]]
)
def test_a_config_and_its_store_agree_even_at_thresholds_that_are_results(
    tmp_path, monkeypatch, dtype, beams
):
    monkeypatch.setattr(plan, "BLOCK_CASES", 200)
    config = mixed(beam=beams, shear_model=["energy", "none"], output={"dtype": dtype})
    write(config, tmp_path / "s.zarr")
    shares = sweep.open(tmp_path / "s.zarr").shear_fraction.values
    results = np.random.default_rng(3).choice(shares[shares > 0], 5)
    for threshold in [0.0, 0.1, 1.0, *results.tolist(), *np.nextafter(results, 0).tolist()]:
        expected = np.count_nonzero(shares > threshold)
        assert sweep.count(config, threshold) == expected
        assert sweep.count(tmp_path / "s.zarr", threshold) == expected
    pd.testing.assert_frame_equal(
        sweep.query(config, 0.1, limit=50), sweep.query(tmp_path / "s.zarr", 0.1, limit=50)
    )


def test_a_config_and_its_store_export_their_rows_in_one_order(tmp_path, monkeypatch):
    for module in (plan, strips):
        monkeypatch.setattr(module, "BLOCK_CASES", 40)
    config = mixed(beam=BEAMS[:1])
    sweep.run(config, tmp_path / "s.zarr")
    assert finished_store(tmp_path / "s.zarr").plan != Evaluator(load_study(config)).plan
    for columns in ([], ["bending_moment"]):
        for source, name in ((config, "a.csv"), (tmp_path / "s.zarr", "b.csv")):
            assert sweep.export(source, tmp_path / name, 0.02, columns=columns, overwrite=True)
        assert (tmp_path / "a.csv").read_bytes() == (tmp_path / "b.csv").read_bytes()


def test_the_index_spares_most_blocks(store, monkeypatch):
    read, real = [], Store.read
    monkeypatch.setattr(Store, "read", lambda *call: read.append(call[1]) or real(*call))
    for ask in (
        lambda: sweep.count(store, 0.8),
        lambda: len(sweep.query(store, limit=3, workers=1)),
    ):
        read.clear()
        assert ask() > 0
        assert 0 < len(read) < sweep.info(store)["blocks"] / 4


def test_no_match_gives_an_empty_table_with_its_columns(source):
    for found in (sweep.query(source, 1.0), sweep.query(source, where="span > 99 m")):
        assert found.empty
        assert list(found.columns[:5]) == list(AXES)
        assert found.attrs["units"]["deflection"] == "m"
    assert sweep.count(source, 0.1, where="span > 99 m") == 0
    assert sweep.query(source, limit=0).empty


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shear_above": 10}, "not between 0 and 1; write 0.1 or 10%"),
        ({"shear_above": float("nan")}, "shear_above: "),
        ({"where": "span < 6"}, '"span < 6": '),
        ({"where": "span < 6 kN"}, '"span < 6 kN": '),
        ({"where": "spam < 6 m"}, 'did you mean "span"'),
        ({"where": "section < IPE200"}, "compare it with = or !="),
        ({"where": "section = IPE201"}, 'no section matches "IPE201"; did you mean'),
        ({"where": "span > 1 m and span < 6 m"}, "one condition at a time"),
        ({"where": "deflection > L/0"}, "above zero"),
        ({"where": "shear_fraction > 10"}, "at most 1"),
        ({"where": "print(1)"}, "cannot read the condition"),
        ({"where": "span < 2 * 3 m"}, '"span < 2 \\* 3 m": '),
        ({"sort": "-sag"}, 'sort: no variable or coordinate "sag"'),
        ({"limit": -1}, "limit must be a whole number"),
    ],
)
def test_mistakes(store, options, message):
    with pytest.raises(sweep.SweepError, match=message):
        sweep.query(store, **options)
