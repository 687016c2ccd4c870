"""A dataset as the source of a chart, and the study that it came from."""

import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from sweep.answers.query.sources import SourceLike, study_of
from sweep.charts.values import evenly
from sweep.display.paths import local_path
from sweep.engine.memory import compute
from sweep.errors import SweepError
from sweep.study.study import Study
from sweep.study.variables import CASE_VARIABLES

_CURE = "give the store's path or the config"


def dataset_in(source: SourceLike) -> xr.Dataset | None:
    """The dataset that `source` is, or that a NetCDF file holds; None for any other source."""
    if isinstance(source, xr.DataArray):
        return source.to_dataset(name=source.name or "value")
    if isinstance(source, str | os.PathLike) and Path(source).suffix.lower() == ".nc":
        try:
            return xr.load_dataset(local_path(source))
        except (OSError, ValueError, ImportError) as error:
            reason = str(error).partition("\n")[0]
            raise SweepError(
                f"{source}: cannot be read as NetCDF, which needs the package netCDF4: {reason}"
            ) from error
    return source if isinstance(source, xr.Dataset) else None


def study_in(source: SourceLike, span_optional: bool = False) -> Study:
    """The study of a store or a config, or as much of its study as a dataset holds."""
    if (dataset := dataset_in(source)) is None:
        return study_of(source, span_optional, designs=True)
    try:
        study = study_of(json.loads(dataset.attrs["config"]), designs=True)
    except (KeyError, TypeError, ValueError, SweepError) as error:
        reason = f" ({error})" if isinstance(error, SweepError) else ""
        raise SweepError(
            f"this needs the dataset's study, whose config cannot be read here{reason}; {_CURE}"
        ) from error
    picks = {dim: _places(dataset, dim, labels) for dim, labels in study.labels().items()}
    study = study.take(**picks)
    _check_same(study, dataset)
    return study


def _places(dataset: xr.Dataset, dim: str, labels: np.ndarray) -> np.ndarray:
    kept = np.atleast_1d(dataset[dim].to_numpy()) if dim in dataset.coords else np.array([None])
    if np.array_equal(kept, labels):
        return np.arange(len(labels))
    index = pd.Index(labels)
    if not index.is_unique or ((places := index.get_indexer(kept)) < 0).any():
        raise SweepError(f"the dataset's {dim} is not that of its config; {_CURE}")
    return np.asarray(places)


def _check_same(study: Study, dataset: xr.Dataset) -> None:
    """A file that the config names may have changed, or the values may. A few cases are tried."""
    names = [name for name in CASE_VARIABLES if name in dataset][:1]
    picks = {dim: evenly(len(labels), 3) for dim, labels in study.labels().items()}
    for name in names:
        ours = compute(study.take(**picks).with_variables(names)).variables[name]
        theirs = dataset.variables[name].isel(picks, missing_dims="ignore").compute()
        if not bool((abs(ours - theirs).fillna(0) <= 1e-4 * abs(ours).fillna(0)).all()):
            raise SweepError(f"the dataset's {name} is not what its config now gives; {_CURE}")
