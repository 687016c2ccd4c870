"""The product still works once Dask or xarray has dropped a name that was never public."""

import sys
from types import SimpleNamespace

import dask.local
import pytest
import xarray as xr

import sweep
from sweep.engine import datasets
from sweep.engine.cluster_watch import LostCluster, Watch
from sweep.engine.threads import on_threads
from tests.studies import files, mixed, write


@pytest.fixture(params=["gone", "changed"])
def drop_get_async(request, monkeypatch):
    if request.param == "gone":
        return lambda: monkeypatch.delattr(dask.local, "get_async")
    return lambda: monkeypatch.setattr(dask.local, "get_async", lambda graph, keys: None)


def test_threads_without_dasks_private_scheduler(tmp_path, drop_get_async):
    write(mixed(), tmp_path / "usual")
    drop_get_async()
    write(mixed(), tmp_path / "public")
    assert files(tmp_path / "public") == files(tmp_path / "usual")
    ticks = []
    found = on_threads(lambda n: n * n, range(300), 2, lambda: ticks.append(1), together=3)
    assert (list(found), len(ticks)) == ([n * n for n in range(300)], 300)
    with pytest.raises(ZeroDivisionError):
        list(on_threads(lambda n: 1 / (n - 5), range(9), 2))


def test_cores_are_counted_without_dasks_private_module(monkeypatch):
    from sweep.engine import threads

    usual = threads.worker_count(None)
    monkeypatch.setitem(sys.modules, "dask.system", None)
    monkeypatch.setattr(threads, "time", SimpleNamespace(monotonic=lambda: -1))  # to ask afresh
    assert threads.worker_count(None) >= usual  # which a container's quota may lower


@pytest.mark.parametrize("lazy", [False, True])
def test_datasets_without_xarrays_fastpath(monkeypatch, lazy):
    usual = sweep.evaluate(mixed(), lazy=lazy)
    public = SimpleNamespace(
        Dataset=xr.Dataset, Variable=lambda dims, data, attrs: xr.Variable(dims, data, attrs)
    )
    monkeypatch.setattr(datasets, "xr", public)
    xr.testing.assert_identical(sweep.evaluate(mixed(), lazy=lazy), usual)


@pytest.mark.parametrize("block", [(2, 2, 3, 11, 20), (1, 1, 1, 4, 10)], ids=["few", "many"])
def test_a_lazy_dataset_has_the_same_values_in_any_number_of_blocks(tmp_path, block):
    config = mixed(output={"variables": ["deflection"]})
    write(config, tmp_path / "s.zarr", block)
    lazy = sweep.open(tmp_path / "s.zarr")
    assert (lazy.deflection.data.npartitions > datasets.FEW_BLOCKS) == (block[0] == 1)
    xr.testing.assert_equal(lazy, sweep.evaluate(config))


def test_a_client_with_only_its_public_methods_is_watched():
    def gone():
        raise OSError("the stream is closed")

    assert Watch(SimpleNamespace(nthreads=lambda: {"a": 2, "b": 3})).threads() == 5
    with pytest.raises(LostCluster, match="the cluster was lost"):
        Watch(SimpleNamespace(nthreads=gone)).threads()
