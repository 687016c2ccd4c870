"""`sweep.count`. The store is in the page cache for both sides."""

import os
import shutil

import numpy as np
import pytest
import xarray as xr

import sweep
from bench import baselines
from sweep.cli.bench.workloads import benchmark_config

STORED_CASES = 100_000_000


@pytest.fixture(scope="module")
def store(size, tmp_path_factory):
    path = tmp_path_factory.mktemp("count") / "store.zarr"
    sweep.run(benchmark_config(size(STORED_CASES)), path)
    if hasattr(os, "sync"):
        os.sync()  # or the disk would be busy during the timings
    yield path
    shutil.rmtree(path)


@pytest.mark.parametrize(
    ("share", "work", "target"),
    [(0.009, "under 1% matching", 10), (0.5, "half matching", 2)],
)
def test_count_on_a_store(race, store, share, work, target):
    fractions = xr.open_zarr(store).shear_fraction
    threshold = float(np.quantile(fractions[..., ::7, ::3], 1 - share))

    def with_xarray():
        return int((fractions > threshold).sum())

    def ours():
        return sweep.count(store, threshold)

    assert ours() == with_xarray() == pytest.approx(share * fractions.size, rel=0.1, abs=200)
    peers = {"`(ds.shear_fraction > t).sum()`": with_xarray}
    race(f"`sweep.count` on a store, {work}", ours, peers, fractions.size, faster=target)


@pytest.mark.parametrize(
    ("cases", "sections"), [(20_000_000, 2000), (200_000_000, 20_000), (1_000_000_000, 14_143)]
)
def test_count_on_a_config(race, size, cases, sections):
    config = benchmark_config(size(cases), sections=size(sections))
    given = baselines.hoist(config)
    peers = {"blockwise NumPy, all cores": lambda: baselines.count_blockwise(given, 0.01)}
    assert sweep.count(config, 0.01) == baselines.count_blockwise(given, 0.01)
    cases = given.per_ei.size * given.shear.size
    work = f"`sweep.count` on a config with {sections:,} sections"
    race(work, lambda: sweep.count(config, 0.01), peers, cases, rounds=21)
