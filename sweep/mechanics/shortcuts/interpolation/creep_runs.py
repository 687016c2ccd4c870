"""Members that creep alike. A beam under sustained load has its own curves for each such kind."""

import numpy as np

from sweep.mechanics.members import Floats, Members
from sweep.mechanics.sections.creep import own_creep
from sweep.study.materials import CREEP
from sweep.study.study import Study
from sweep_kernels import items as it

Creep = tuple[float, ...]  # the factors of CREEP, or none for a beam whose loads do not creep
_UNEVEN = -1.0


def creep_runs(members: Members, creeps: bool) -> list[tuple[Creep | None, slice]]:
    """The members in runs that creep alike; all in one, unless the beam `creeps`.

    Those whose parts creep differently have no curves, and None for their factors.
    """
    if not creeps:
        return [((), slice(0, len(members)))]
    factors = np.array([members.properties[name] for name in CREEP])
    factors[:, np.isnan(factors).any(axis=0)] = _UNEVEN
    ends = [0, *(1 + _changes(factors)).tolist(), len(members)]
    kinds = (tuple(factors[:, start].tolist()) for start in ends[:-1])
    runs = zip(kinds, map(slice, ends, ends[1:]), strict=True)
    return [(None if _UNEVEN in kind else kind, run) for kind, run in runs]


def most_creep_runs(study: Study) -> int:
    """About how many such runs the members of one shear model make."""
    if not study.beams.items[:, it.SUSTAINED].any():
        return 1
    own = study.sections.has_own_material()
    by_section = 1 + len(_changes(np.vstack([own, *own_creep(study.sections)])))
    if by_section > 1:
        return by_section * len(study.materials)
    swept = np.nan_to_num([getattr(study.materials, name) for name in CREEP])
    return 1 if own.all() else 1 + len(_changes(swept))


def _changes(factors: Floats) -> np.ndarray:
    return np.flatnonzero(np.diff(factors).any(axis=0))
