"""Telling what a user's `source` is, and opening it."""

import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, cast

from sweep.answers.query.workers import Workers, workers_for
from sweep.display.paths import is_remote, local_path
from sweep.engine.plan import Plan
from sweep.engine.source import Source
from sweep.errors import SweepError
from sweep.store.reader import Store, finished_store
from sweep.study.study import Study
from sweep.study.variables import CASE_VARIABLES

SourceLike = Any  # the path or URL of a store, the path of a config, a dict, or a Dataset


def _is_dataset(source: SourceLike) -> bool:
    return "xarray" in sys.modules and isinstance(source, sys.modules["xarray"].Dataset)


def is_store(source: SourceLike) -> bool:
    """Whether it names a store, and not a config."""
    if isinstance(source, Mapping):
        return False
    if not isinstance(source, str | os.PathLike):
        raise SweepError(f"give a store or a config, not {type(source).__name__}")
    if is_remote(source):
        return True
    path = local_path(source)
    return os.path.isdir(path) or path.rstrip("/\\").lower().endswith(".zarr")


def study_of(source: SourceLike, span_optional: bool = False, designs: bool = False) -> Study:
    """The study of a config, which `span_optional` lets have no spans, or of a finished store.

    It is a plain one unless the caller takes `designs`, as `query/designs.py` helps it to.
    """
    study = _whole_study(source, span_optional)
    if designs or study.designs is None:
        return study
    from sweep.answers.query.designs import on_five_axes

    return on_five_axes(study)[0]


def _whole_study(source: SourceLike, span_optional: bool) -> Study:
    if _is_dataset(source):
        raise SweepError("this needs the study itself: give the store's path or the config")
    if is_store(source):
        return finished_store(source).study
    from sweep.inputs.config import load_study

    return load_study(source, span_optional=span_optional)


@contextmanager
def opening(
    source: SourceLike,
    needed: Iterable[str],
    workers: int | None,
    scheduler: str | None,
    labelled: bool = True,
    as_stored: bool = False,
) -> Iterator[tuple[Source, Workers]]:
    """`source` with the variables among `needed`, and who is to read it.

    Without `labelled`, the labels of its sections will not be read. With `as_stored`, a config
    has the blocks of its store, so that rows which come block by block have the same order.
    """
    if _is_dataset(source):
        from sweep.answers.query.dataset_source import DatasetSource

        if scheduler is not None:
            raise SweepError("a dataset stays on this machine; give the store's path or the config")
        yield DatasetSource(source), Workers(workers)
    elif is_store(source):
        store = finished_store(source)
        with workers_for(store, workers, scheduler) as crew:
            yield with_variables(store, needed, crew, store.plan if as_stored else None), crew
    else:
        from sweep.inputs.config import load_study
        from sweep.store.strips import plan_store

        study = load_study(source, labelled=labelled)
        with workers_for(None, workers, scheduler) as crew:
            yield _evaluator(study, needed, crew, plan_store(study) if as_stored else None), crew


def with_variables(
    source: Source, needed: Iterable[str], workers: Workers, plan: Plan | None = None
) -> Source:
    """An open store or config, or its study as a source if it lacks variables among `needed`."""
    wanted = set(needed) & CASE_VARIABLES.keys()
    if wanted <= source.fields.keys():
        return source
    return _evaluator(cast(Store, source).study, wanted, workers, plan)


def _evaluator(study: Study, needed: Iterable[str], workers: Workers, plan: Plan | None) -> Source:
    from sweep.engine.evaluator import Evaluator
    from sweep.engine.section_solves import solve_sections

    wanted = {*needed, *study.output.variables}
    names = tuple(name for name in CASE_VARIABLES if name in wanted)
    study = replace(study, output=replace(study.output, variables=names))
    if workers.client is not None:
        solve_sections(study, client=workers.client)
    return Evaluator(study, plan, workers.threads)
