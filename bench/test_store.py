"""`sweep.run`, from the config to the opened store. No side waits for the disk with fsync."""

import pytest
import xarray as xr

import sweep
from bench import baselines
from sweep.cli.bench.workloads import (
    SIMPLE,
    UNIFORM,
    WEIGHED,
    benchmark_config,
    continuous,
    write_files,
)
from sweep.engine.threads import worker_count
from sweep.store.reader import finished_store
from sweep.study.variables import DEFAULT_VARIABLES

CASES = 50_000_000
BEAMS = {
    "simple beam": SIMPLE,
    "three spans with self-weight": WEIGHED,
    "twenty spans": continuous(20, UNIFORM),
}
pytestmark = pytest.mark.filterwarnings("ignore:Consolidated metadata")


@pytest.fixture
def config(size):
    return benchmark_config(size(CASES))


@pytest.mark.parametrize(
    ("compressed", "beside", "target"),
    [
        (True, "xarray and Dask `to_zarr`, defaults", 6),
        (False, "the same script, uncompressed", 2.5),
    ],
)
def test_run_beside_xarray(race, config, scratch, compressed, beside, target):
    given, ours = baselines.hoist(config), sweep.run(config, scratch / "ours")
    baselines.with_xarray(given, scratch / "theirs", compressed)
    baselines.assert_same(ours, map(xr.open_zarr(scratch / "theirs").get, DEFAULT_VARIABLES))
    peers = {beside: lambda: baselines.with_xarray(given, scratch, compressed)}
    cases = ours.deflection.size
    race(
        "`sweep.run` to Zarr",
        lambda: sweep.run(config, scratch),
        peers,
        cases,
        rounds=5,
        faster=target,
    )


@pytest.mark.parametrize("name", BEAMS)
def test_run_beside_plain_writes(race, size, scratch, name):
    config = benchmark_config(size(CASES), BEAMS[name])
    cases = sweep.run(config, scratch / "ours").deflection.size
    plan, workers = finished_store(scratch / "ours").plan, worker_count(None)
    write_files(plan, workers, scratch / "plain")
    chunks = [
        f for array in DEFAULT_VARIABLES for f in (scratch / "ours" / array).glob("c/*/*/*/*/*")
    ]
    plain = list((scratch / "plain").iterdir())
    assert [f.stat().st_size - 4 for f in chunks] == [f.stat().st_size for f in plain]
    beside = "plain file writes of the same bytes, all cores"
    peers = {beside: lambda: write_files(plan, workers, scratch)}
    race(
        f"`sweep.run` to Zarr, {name}",
        lambda: sweep.run(config, scratch),
        peers,
        cases,
        within=1.5,
    )
