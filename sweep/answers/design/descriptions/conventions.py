"""Sentences on how the terms of a study are to be read, for those that it uses."""

from collections.abc import Collection, Iterator

from sweep.study.study import Study
from sweep_kernels import items as it

_OF_LIMITS = {
    "bay": "A bay is the length between two supports, or twice that of an overhang or cantilever.",
    "frequency": "The frequency is the lowest, with shear and without creep or rotary inertia; "
    "the mass is that of the check's downward loads.",
}
_OF_PARTS = {
    it.SELF_WEIGHT: f"Self-weight is the mass times {it.GRAVITY} m/s2.",
    it.TAPER: "The depth runs straight between its points; at f times the depth, EI is f³ times "
    "the section's, and GA and the weight are f times.",
}
_CREEP = (
    "A load of which the share r is sustained is carried with E / (1 + creep r) and "
    "G / (1 + shear_creep r); shear_creep is creep unless stated."
)
_JOINTS = (
    "A joint slips by its shear flow times the connectors' spacing, over their slip modulus. That "
    "modulus creeps as E does."
)


def convention_sentences(study: Study, used: Collection[str]) -> Iterator[str]:
    """`used` is from `constants_used`."""
    yield from (text for name, text in _OF_LIMITS.items() if name in used)
    yield from (text for kind, text in _OF_PARTS.items() if study.beams.having(kind).any())
    if "creep" in used:
        yield _CREEP
    if study.sections.slips().any():
        yield _JOINTS
