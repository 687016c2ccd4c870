"""A store as an xarray dataset."""

import xarray as xr

from sweep.engine.datasets import lazy_dataset
from sweep.store.places import PathLike
from sweep.store.reader import finished_store


def open(store: PathLike) -> xr.Dataset:
    """Open a finished store, given as a path or a URL, as a Dask-backed Dataset.

    An unfinished store is refused, and reading a missing or damaged chunk raises SweepError.
    """
    return lazy_dataset(finished_store(store))
