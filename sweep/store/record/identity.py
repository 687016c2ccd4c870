"""Whether two studies are the same.

Trigonometry, powers and logarithms differ between C libraries in their last bits, so one config
may resolve to slightly different numbers on two machines. They are the same study if only such
rounding parts them. The store's record then decides the results, and the config does not.
"""

import re

import numpy as np

from sweep.engine.source import Array
from sweep.store.record.study_arrays import FIRST_FORMAT, GROUP, record_of
from sweep.study import regions
from sweep.study.materials import ALL_STRENGTHS
from sweep.study.sections import Sections
from sweep.study.study import Study
from sweep_kernels.sections import codes

_ONLY_FOR_MESSAGES = {"beams_keys"}
# What a catalogue or a library fills in unasked, and what decides nothing unless a check names it.
# An older format that lacks such an array is not held to its default.
_UNASKED = {"sections_design_values", "sections_layer_strengths"}
_PARTS = (
    {"shear_models": "shear models"}
    | dict.fromkeys(("variables", "encoding", "method"), "output")
    | dict.fromkeys(("designs_numbers", "designs_texts"), "parameters or rows")
)

VALUE_ROUNDING = 1e-13  # of a value
LABEL_ROUNDING = 2e-9  # of a number in a label, which has ten digits
# Of an outline's size. A point is rounded where it was drawn, which may be far from the origin.
OUTLINE_ROUNDING = 1e-10
_DECIMAL = re.compile(r"(\d+\.\d+)")
_ROUNDED_LENGTH = 10  # characters. A shorter number was typed, so that 2.1 is not 2.10


def differences(one: Study, other: Study, format_version: int) -> list[str]:
    """The parts in which a study differs from `other`, as a store of that format records it.

    They are such as "sections", and there are none if the two are the same.
    """
    ignored = _ONLY_FOR_MESSAGES | {n for n in _UNASKED if FIRST_FORMAT[n] > format_version}
    if _names_a_strength(one):  # which an older format took from the swept material alone
        ignored -= {"sections_layer_strengths"}
    ours, theirs = record_of(one), record_of(other)
    changed = [
        name
        for name in FIRST_FORMAT
        if name not in ignored
        and not _is_same(name, ours[f"{GROUP}/{name}"], theirs[f"{GROUP}/{name}"], one)
    ]
    return list(dict.fromkeys(_PARTS.get(name, name.partition("_")[0]) for name in changed))


def _names_a_strength(study: Study) -> bool:
    limits = (limit for check in study.beams.checks for limit in check.limits)
    return any(name in ALL_STRENGTHS for limit in limits for name in limit.properties)


def _is_same(name: str, ours: Array, theirs: Array, study: Study) -> bool:
    if np.array_equal(ours, theirs, equal_nan=ours.dtype != object):
        return True
    if ours.shape != theirs.shape:
        return False
    if ours.dtype == object:
        rounding = LABEL_ROUNDING if name.endswith("labels") else VALUE_ROUNDING
        pairs = zip(ours.flat, theirs.flat, strict=True)
        return all(a == b or _is_same_text(a, b, rounding) for a, b in pairs)
    allowed = _outline_rounding(name, study.sections)
    return bool(np.isclose(ours, theirs, VALUE_ROUNDING, allowed, equal_nan=True).all())


def _outline_rounding(name: str, sections: Sections) -> Array | float:
    """What an outline's points, bulges and depth may differ by, even where they are 0."""
    if name == "sections_sizes":
        allowed, drawn = np.zeros(sections.sizes.shape), sections.outline >= 0
        allowed[drawn, codes.DEPTH] = OUTLINE_ROUNDING * sections.sizes[drawn, codes.DEPTH]
        return allowed
    if name == "sections_vertices":
        outlines = map(sections.regions_of, range(len(sections.vertex_count)))
        sizes = [np.ptp(one.table[:, : regions.BULGE], axis=0).max() for one in outlines]
        allowed = np.zeros(sections.vertices.shape)
        allowed[:, : regions.BULGE] = np.repeat(sizes, sections.vertex_count)[:, None]
        allowed[:, regions.BULGE] = 1
        return OUTLINE_ROUNDING * allowed
    return 0.0


def _is_same_text(ours: str, theirs: str, rounding: float) -> bool:
    mine, other = _DECIMAL.split(ours), _DECIMAL.split(theirs)
    return mine[::2] == other[::2] and all(
        max(len(a), len(b)) >= _ROUNDED_LENGTH and abs(float(a) - float(b)) <= rounding * float(b)
        for a, b in zip(mine[1::2], other[1::2], strict=True)
        if a != b
    )
