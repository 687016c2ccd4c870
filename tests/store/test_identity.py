"""A study is the same on every machine, whose mathematical library may round otherwise."""

import math
import shutil
from dataclasses import replace

import ezdxf
import numpy as np
import pytest
import xarray as xr

import sweep
from sweep.engine.evaluator import Evaluator
from sweep.inputs.config import load_study
from sweep.store.reader import existing_store
from sweep.store.record.identity import differences
from sweep.store.record.study_arrays import record_of
from tests.store.small import other_last_bits, small, stopping, study
from tests.studies import files, write

BLOCK = (1, 1, 1, 1, 2)


def drawn(path, seed=None, radius=20.0, origin=0.0):
    """A keyhole with an oval hole. With a seed, its arcs' ends are out in their last bits."""
    chance, document = np.random.default_rng(seed), ezdxf.new(units=4)
    space = document.modelspace()

    def near(value):
        return value * (1 + (seed is not None) * chance.integers(-2, 3) * 2**-52)

    foot = radius * math.cos(math.pi / 6), -radius / 2
    corners = [(-foot[0], foot[1]), (-foot[0], -60), (foot[0], -60), foot]
    space.add_lwpolyline([(near(origin + across), up) for across, up in corners])
    space.add_arc((origin, 0), radius, near(-30), near(90))
    space.add_arc((origin, 0), radius, near(90), near(210))
    space.add_ellipse((near(origin), -20), (0, near(15)), 0.5)
    document.saveas(path)
    return small() | {"section": [{"shape": "outline", "drawing": str(path)}]}


@pytest.mark.parametrize("origin", [0.0, 5000.0])
def test_a_drawing_is_the_same_study_whatever_its_last_bits(tmp_path, origin):
    first = load_study(drawn(tmp_path / "a.dxf", origin=origin))
    others = [load_study(drawn(tmp_path / "a.dxf", seed, origin=origin)) for seed in range(8)]
    assert any((one.sections.vertices != first.sections.vertices).any() for one in others)
    assert [differences(one, first, 3) for one in others] == [[]] * len(others)
    edited = load_study(drawn(tmp_path / "a.dxf", radius=20.000001, origin=origin))
    assert differences(edited, first, 3) == ["sections"]


def test_a_store_that_one_machine_began_is_finished_by_another_from_its_record(
    tmp_path, monkeypatch
):
    config, store = drawn(tmp_path / "a.dxf"), tmp_path / "s.zarr"
    write(config, tmp_path / "whole.zarr", BLOCK)
    with stopping(store, 3), pytest.raises(KeyboardInterrupt):
        write(config, store, BLOCK, workers=1)
    real = math.tan
    monkeypatch.setattr(math, "tan", lambda angle: real(angle) * (1 + 2**-51))
    vertices = record_of(load_study(drawn(tmp_path / "a.dxf", 1)))["study/sections_vertices"]
    assert (vertices != existing_store(store).study.sections.vertices).any()
    assert write(config, store, BLOCK) == 4
    assert files(store) == files(tmp_path / "whole.zarr")


def test_machines_whose_results_differ_in_the_last_bits_share_a_store(tmp_path):
    store, exact = tmp_path / "s.zarr", sweep.evaluate(small())
    with stopping(store, 5), pytest.raises(KeyboardInterrupt):
        write(small(), store, BLOCK, workers=1)
    with other_last_bits():
        assert write(small(), store, BLOCK) == 8
        assert sweep.verify(store).empty
    assert sweep.verify(store).empty
    assert int((sweep.open(store).deflection != exact.deflection).sum()) == 8
    for lost in ("deflection/c", "index/blocks/c"):
        shutil.rmtree(store / lost)
        assert not sweep.verify(store, repair=True).empty
        assert sweep.verify(store).empty
        xr.testing.assert_allclose(sweep.open(store), exact, rtol=2e-13, atol=0)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_only_rounding_is_forgiven(version):
    ours = study("log")
    for factor, changed in ((1 + 1e-15, []), (1 + 1e-11, ["spans"])):
        assert differences(ours, ours.with_spans(ours.spans * factor), version) == changed

    def changes(*depths):
        labels = (np.array([f"90x{depth}", "b", "c"], dtype=object) for depth in depths)
        pair = (replace(ours, sections=replace(ours.sections, labels=one)) for one in labels)
        return differences(*pair, version)

    assert changes("378.153408", "378.1534081") == []
    assert changes("378.15", "378.16") == changes("2.1", "2.10") == ["sections"]


@pytest.mark.parametrize("method", ["solver", "interpolation"])
def test_the_method_is_part_of_a_study_and_is_used_to_mend_it(tmp_path, monkeypatch, method):
    store, used, real = tmp_path / "s.zarr", set(), Evaluator.filler
    monkeypatch.setattr(
        Evaluator, "filler", lambda *call: used.add(call[0].study.output.method) or real(*call)
    )
    with stopping(store, 3), pytest.raises(KeyboardInterrupt):
        write(small(method=method), store, BLOCK, workers=1)
    with pytest.raises(sweep.SweepError, match=r"different study \(other output\)"):
        sweep.run(small(), store)
    sweep.run(small(method=method), store)
    before = files(store)
    shutil.rmtree(store / "deflection/c")
    sweep.verify(store, repair=True)
    assert (files(store), used) == (before, {method})
