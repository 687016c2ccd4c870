"""The peak stresses of a section's parts, for a beam model whose sections stay plane.

A fibre's stress is then the moment times a property of the member, so each part's peaks follow from
the largest sagging moment, hogging moment and shear force. That fails on a taper, and where creep
shifts stress between the parts. There the model finds the peaks of each fibre in turn.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sweep.mechanics.cases import Cases, Filler, PartStress, Way, in_turn
from sweep.mechanics.members import Floats, Members, crept
from sweep.study.parts import UNIT_STRESSES, part_property
from sweep_kernels import items as it

*_FIBRES, _SHEAR = UNIT_STRESSES


def with_parts(way: Way, exact: Way, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
    """A filler for any `peaks`, from two ways that know no parts. `exact` takes no shortcut."""
    stresses = {stress: own for name, own in peaks.items() if (stress := PartStress.named(name))}
    if not stresses:
        return way(cases, peaks)

    def fill(low: int, high: int) -> None:
        run = cases.of_run(low, high)
        _fill(way, exact, run, {stress: own[:, : high - low] for stress, own in stresses.items()})

    others = {name: own for name, own in peaks.items() if not PartStress.named(name)}
    return in_turn([fill, *([way(cases, others)] if others else [])])


def _fill(way: Way, exact: Way, cases: Cases, out: Mapping[PartStress, Floats]) -> None:
    kinds = {stress.kind for stress in out}
    names = ["shear_force"] * ("shear" in kinds)
    names += ["sagging_moment", "hogging_moment"] * bool(kinds - {"shear"})
    forces = _solved(way, cases, names)
    offsets, items = cases.layouts or cases.parts()
    runs = len(cases.members) // (len(offsets) - 1) if cases.layouts else 1
    items, starts = items[offsets[0] : offsets[-1]], offsets[:-1] - offsets[0]
    tapers, creeps = (
        np.logical_or.reduceat(rows, starts).repeat(runs).reshape(cases.shape[0], -1, 1)
        for rows in (items[:, it.KIND] == it.TAPER, items[:, it.SUSTAINED] > 0)
    )
    for stress, own in out.items():
        _scale(stress, cases, forces, own)
        by_fibre = tapers | (creeps & _shifts(stress, cases.members))
        if by_fibre.any():
            np.copyto(own, _by_fibre(exact, stress, cases), where=by_fibre)


def _solved(way: Way, cases: Cases, names: list[str]) -> dict[str, Floats]:
    peaks = {name: np.empty(cases.shape) for name in names}
    way(cases, peaks)(0, len(cases.members))
    return peaks


def _scale(stress: PartStress, cases: Cases, forces: Mapping[str, Floats], out: Floats) -> None:
    sagging, hogging = unit_stresses(stress, cases)
    if stress.kind == "shear":
        np.multiply(forces["shear_force"], sagging, out=out)
        return
    np.multiply(forces["sagging_moment"], sagging, out=out)
    np.maximum(out, forces["hogging_moment"] * hogging, out=out)


def unit_stresses(stress: PartStress, cases: Cases) -> tuple[Floats, Floats]:
    """A part's stress for a unit sagging and a unit hogging moment, or for a shear either way."""
    if stress.kind == "shear":
        return (per_force := cases.of_members(part_property(_SHEAR, stress.part))), per_force
    bottom, top = (cases.of_members(part_property(name, stress.part)) for name in _FIBRES)
    below, above = np.maximum(bottom, 0.0), np.maximum(-top, 0.0)
    return (below, above) if stress.kind == "tension" else (above, below)


def _properties(stress: PartStress) -> list[str]:
    names = [_SHEAR] if stress.kind == "shear" else _FIBRES
    return [part_property(name, stress.part) for name in names]


def _shifts(stress: PartStress, members: Members) -> np.ndarray:
    """By [member, 1], whether creep changes the stress that a unit moment or force gives."""
    own, levels = members.properties, members.levels.tolist()
    changes = [own[crept(name, r)] != own[name] for name in _properties(stress) for r in levels]
    return np.any(changes, axis=0).reshape(-1, 1)


def _by_fibre(exact: Way, stress: PartStress, cases: Cases) -> Floats:
    """The model's own peak stress, for members whose stress is that of one of the part's fibres."""
    column = _SHEAR if stress.kind == "shear" else "bending_stress_per_moment"
    peak = {"tension": "sagging_stress", "compression": "hogging_stress"}.get(stress.kind)
    own, levels = cases.members.properties, cases.members.levels.tolist()
    found: list[Floats] = []
    for name in _properties(stress):
        fibre = Members(own | {crept(column, r): own[crept(name, r)] for r in levels})
        found += _solved(exact, replace(cases, members=fibre), [peak or "shear_stress"]).values()
    return np.maximum.reduce(found)
