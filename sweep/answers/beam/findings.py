"""All that was found of one member, for its text, its view in a notebook and its page."""

import os
import warnings
from dataclasses import dataclass, field
from pathlib import PurePath

import numpy as np

from sweep.answers.beam.design_choice import Design
from sweep.answers.beam.detail import Detail, Request
from sweep.answers.beam.verdict import Verdict
from sweep.answers.query.sources import SourceLike, is_store, study_of
from sweep.errors import SweepWarning
from sweep.inputs.doubts.warn import warn_of_doubts
from sweep.study.one_design import one_design
from sweep.study.study import Study


@dataclass(frozen=True)
class Origin:
    """The name of a study's file or "", the warnings that reading it gave, and the design taken."""

    name: str
    warnings: tuple[str, ...]
    design: Design = field(default_factory=Design)


def read_study(source: SourceLike, span_optional: bool = False) -> tuple[Study, Origin]:
    """`study_of`. Its warnings are kept, even those that the user hides, and given as usual."""
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            study = study_of(source, span_optional, designs=True)
            if is_store(source):
                _repeat_doubts(study)
    finally:
        for one in caught:
            warnings.warn_explicit(one.message, one.category, one.filename, one.lineno)
    ours = (str(one.message) for one in caught if issubclass(one.category, SweepWarning))
    name = PurePath(source).name if isinstance(source, str | os.PathLike) else ""
    return study, Origin(name, tuple(dict.fromkeys(ours)))


def _repeat_doubts(study: Study) -> None:
    """Those of a store's config, which is not read again; of designs, the first and the last."""
    if study.designs is None:
        warn_of_doubts(study)
    elif len(possible := np.argwhere(~study.designs.impossible())):
        warn_of_doubts(*(one_design(study, design) for design in possible[[0, -1]].tolist()))


@dataclass(frozen=True, eq=False)
class Findings:
    """`detail` is of one check, in the units of `system`; `is_named` if the user chose it."""

    verdict: Verdict
    detail: Detail
    is_named: bool
    request: Request
    origin: Origin
    system: str

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where the member is outside the theory, and those of the run."""
        return (*self.verdict.outside_theory(self.system), *self.origin.warnings)
