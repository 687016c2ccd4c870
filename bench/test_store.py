"""`sweep.run`, from the config to the opened store. No side waits for the disk with fsync."""

from functools import partial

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
    write_in_steps,
)
from sweep.engine.plan import plan_blocks
from sweep.engine.threads import worker_count
from sweep.store.reader import finished_store
from sweep.study.variables import DEFAULT_VARIABLES

CASES = 50_000_000
TOUCHED = 48  # bytes a case, of which a store takes 32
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
        touched=TOUCHED * cases,
        faster=target,
    )


def checked_store(config, scratch, write):
    """A store of `config`, after checking that `write` makes files of its chunks' sizes."""
    sweep.run(config, scratch / "ours")
    store = finished_store(scratch / "ours")
    write(store.plan, worker_count(None), scratch / "plain")
    chunks = [
        f for array in DEFAULT_VARIABLES for f in (scratch / "ours" / array).glob("c/*/*/*/*/*")
    ]
    plain = list((scratch / "plain").iterdir())
    assert [f.stat().st_size - 4 for f in chunks] == [f.stat().st_size for f in plain]
    return store.plan, store.study


@pytest.mark.parametrize("name", BEAMS)
@pytest.mark.parametrize("cases", [CASES, 20_000_000])
def test_run_beside_plain_writes(race, size, scratch, cases, name):
    """Large files can be slow to write in one call, so the peer may also use small ones.

    The smaller study shows what a run's fixed costs add.
    """
    config = benchmark_config(size(cases), BEAMS[name])
    plan, study = checked_store(config, scratch, baselines.write_files)
    sizes = {"chunk-sized plain files": plan, "2 MB plain files": plan_blocks(study, padded=True)}
    peers = {
        label: partial(
            baselines.write_files, own, worker_count(None), scratch, baselines.chunk_buffers(own)
        )
        for label, own in sizes.items()
    }
    work = f"`sweep.run` to Zarr, {name}"
    ours, cases = partial(sweep.run, config, scratch), study.cases
    race(work, ours, peers, cases, rounds=31, touched=TOUCHED * cases)


def test_run_beside_writes_from_the_cache(race, config, scratch):
    plan, study = checked_store(config, scratch, write_in_steps)
    beside = "its files written over and over from one 512 kB buffer"
    peers = {beside: partial(write_in_steps, plan, worker_count(None), scratch)}
    ours, cases = partial(sweep.run, config, scratch), study.cases
    race("`sweep.run` to Zarr", ours, peers, cases, touched=TOUCHED * cases)
