"""Telling what a user's `source` is, and opening it."""

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from sweep.display.paths import is_remote, local_path
from sweep.engine.source import Source
from sweep.errors import SweepError
from sweep.store.reader import Store, finished_store
from sweep.study.study import Study
from sweep.study.variables import CASE_VARIABLES

SourceLike = Any  # the path or URL of a store, the path of a config, a dict, or a Dataset


def _is_dataset(source: SourceLike) -> bool:
    return "xarray" in sys.modules and isinstance(source, sys.modules["xarray"].Dataset)


def _is_store(source: SourceLike) -> bool:
    if isinstance(source, Mapping):
        return False
    if not isinstance(source, str | os.PathLike):
        raise SweepError(f"give a store or a config, not {type(source).__name__}")
    if is_remote(source):
        return True
    path = local_path(source)
    return os.path.isdir(path) or path.rstrip("/\\").lower().endswith(".zarr")


def study_of(source: SourceLike, span_optional: bool = False) -> Study:
    """The study of a config, which `span_optional` lets have no spans, or of a finished store."""
    if _is_dataset(source):
        raise SweepError("this needs the study itself: give the store's path or the config")
    if _is_store(source):
        return finished_store(source).study
    from sweep.inputs.config import load_study

    return load_study(source, span_optional=span_optional)


def open_source(source: SourceLike, needed: Iterable[str] = ()) -> Source:
    """`source`, with the variables among `needed`. Those that a store lacks are computed."""
    if _is_dataset(source):
        from sweep.answers.query.dataset_source import DatasetSource

        return DatasetSource(source)
    wanted = set(needed) & CASE_VARIABLES.keys()
    opened: Store | None = finished_store(source) if _is_store(source) else None
    if opened and wanted <= opened.fields.keys():
        return opened
    from sweep.engine.evaluator import Evaluator

    study = opened.study if opened else study_of(source)
    names = tuple(
        name for name in CASE_VARIABLES if name in wanted or name in study.output.variables
    )
    return Evaluator(replace(study, output=replace(study.output, variables=names)))
