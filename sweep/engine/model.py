"""A config as a function of its parameters, for optimisers and samplers."""

import logging
import math
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from sweep.engine.capacity import require_memory
from sweep.engine.evaluator import Evaluator
from sweep.engine.first_run import large_job
from sweep.engine.plain_designs import PlainDesigns
from sweep.engine.plan import plan_blocks
from sweep.engine.source import Array
from sweep.engine.threads import on_threads, worker_count
from sweep.errors import SweepError, SweepWarning
from sweep.inputs.config import load_template
from sweep.inputs.doubts.warn import warn_of_doubts
from sweep.inputs.parameters.arguments import Arguments
from sweep.inputs.parameters.grid import samples
from sweep.inputs.parameters.template import Built
from sweep.study.study import ConfigLike, Study
from sweep.study.variables import SECTION_VARIABLES

log = logging.getLogger("sweep")

# Designs are resolved in runs, which stay near the cache and give each thread an equal share.
DESIGNS_AT_ONCE, FEWEST_AT_ONCE, PARTS = 2**15, 2**13, 24
ALWAYS_FREE = 2**26  # bytes


class Model:
    """What `sweep.model` returns. Call it with values of `parameters`, by name."""

    def __init__(self, config: ConfigLike, workers: int | None = None) -> None:
        self._template, self._workers = load_template(config), workers
        self._config, self._has_told = config, False
        worker_count(workers)
        first = Arguments.first(self._template)
        study = self._template.built(first.scope(slice(None))).study  # for its errors too
        if first.count > 1 and study.designs:
            sound = int(np.argmin(study.designs.impossible()))
            study = self._template.built(first.scope(slice(sound, sound + 1))).study
        self._plain = PlainDesigns.of(self._template, study)
        for note in dict.fromkeys(self._template.context.notes):
            log.info(note)

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names that a call may give."""
        return tuple(self._template.parameters)

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process, such as an optimiser's worker, reads the config again."""
        return Model, (self._config, self._workers)

    def __repr__(self) -> str:
        return f"<sweep.model of ({', '.join(self.parameters)})>"

    def __call__(self, /, **values: Any) -> dict[str, Array]:
        """NumPy arrays in SI, by variable. A design that cannot exist is NaN, with a warning."""
        arguments = Arguments.of(self._template, values)
        step = min(max(arguments.count // PARTS, FEWEST_AT_ONCE), DESIGNS_AT_ONCE)
        first, plain = None, self._plain
        if plain and self._has_told:
            like = plain.study
        else:
            first = self._template.built(arguments.scope(slice(0, step)))
            self._tell_doubts(first)
            like = first.study
        entries = like.shape[:-1]
        out = self._empty(like, (*entries, arguments.count))

        def fill(number: int) -> tuple[int, str]:
            part = slice(number * step, (number + 1) * step)
            scope, own = arguments.scope(part), {n: one[..., part] for n, one in out.items()}
            if plain and plain.compute(scope, own):
                return 0, ""
            study = (first if first and not number else self._template.built(scope)).study
            if study.shape[:-1] != entries:
                raise SweepError("the designs differ in how many sections or materials they name")
            _compute(study, own)
            return _lost(study, part.start)

        parts = range(-(-arguments.count // step))
        held = large_job(arguments.count)
        lost = list(on_threads(fill, parts, self._workers) if len(parts) > 1 else map(fill, parts))
        del held
        _warn_of_lost(lost, arguments.count)
        shape = (*(length for length in entries if length > 1), *arguments.shape)
        return {name: own.reshape(shape) for name, own in out.items()}

    def _empty(self, study: Study, shape: tuple[int, ...]) -> dict[str, Array]:
        dtypes = dict.fromkeys(study.output.variables, study.output.dtype)
        dtypes |= dict.fromkeys(SECTION_VARIABLES, "float64")
        if (needed := 8 * len(dtypes) * math.prod(shape)) > ALWAYS_FREE:
            require_memory(needed, f"{math.prod(shape):,} cases", "call it on a part at a time")
        return {name: np.empty(shape, dtype) for name, dtype in dtypes.items()}

    def _tell_doubts(self, built: Built) -> None:
        """Those of the first call that has a possible design."""
        if not self._has_told and (some := list(samples(built))):
            self._has_told = True
            warn_of_doubts(*some)


def _compute(study: Study, out: Mapping[str, Array]) -> None:
    if not len(study.materials) or not len(study.sections):
        for values in out.values():
            values[...] = np.nan
        return
    plan = plan_blocks(study) if study.cases > DESIGNS_AT_ONCE else None
    evaluator = Evaluator(study, plan, workers=1)
    whole = tuple(slice(0, length) for length in study.shape)
    for slices in map(plan.slices, range(len(plan))) if plan else [whole]:
        evaluator.fill_block(slices, {name: values[slices] for name, values in out.items()})


def _lost(study: Study, start: int) -> tuple[int, str]:
    """How many of a study's designs cannot exist, and why the first cannot."""
    if not study.designs or not study.designs.faults:
        return 0, ""
    lost = np.flatnonzero(study.designs.impossible())
    return len(lost), f"number {start + lost[0]}: {study.designs.reason(lost[:1].tolist())}"


def _warn_of_lost(lost: list[tuple[int, str]], count: int) -> None:
    if total := sum(own for own, _ in lost):
        reason = next(text for own, text in lost if own)
        message = (
            f"{total:,} of {count:,} designs cannot exist, and give NaN; the first is {reason}"
        )
        warnings.warn(message, SweepWarning, stacklevel=3)


def model(config: ConfigLike, *, workers: int | None = None) -> Model:
    """Read a config once, and return it as a function of its parameters.

    The function takes them by name, as floats in SI, arrays or quantities, and broadcasts them.
    One that is not given keeps its single value in [parameters]. It returns NumPy arrays in SI by
    variable, in which any of the five axes that has several entries comes first. Long arrays are
    shared among `workers` threads, by default one a usable core.
    """
    return Model(config, workers)
