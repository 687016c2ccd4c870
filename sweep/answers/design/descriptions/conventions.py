"""Sentences on how the terms of a study are to be read, for those that it uses."""

from collections.abc import Collection, Iterator

from sweep.answers.design.descriptions.materials import checks_of
from sweep.study.materials import ALL_STRENGTHS
from sweep.study.study import Study
from sweep_kernels import items as it

_OF_LIMITS = {
    "bay": "A bay is the length between two supports, or twice that of an overhang or cantilever.",
    "frequency": "The frequency is the lowest, with shear and without creep or rotary inertia; "
    "the mass is that of the check's downward loads.",
}
_OF_PARTS = {
    it.SELF_WEIGHT: f"Self-weight is the mass times {it.GRAVITY} m/s2.",
    it.AXLE: "Moving axles stand anywhere, face either way, and may be partly off the beam.",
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
    if study.sections.insulating.any() and study.beams.having(it.THERMAL).any():
        yield "A difference of temperature falls across the insulating parts."
    if study.sections.layer_count.any() and not set(ALL_STRENGTHS).isdisjoint(used):
        yield "A limit that names a strength holds each part to its own."
    if any(check.choices for check in checks_of(study)):
        yield "Of factors in brackets, every combination is checked."
    if any(limit.variable == "span" for check in checks_of(study) for limit in check.limits):
        yield "A limit on the span holds the longest bay."
