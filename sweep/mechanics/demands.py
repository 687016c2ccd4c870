"""What a limit compares: one demand with its allowed value, or one for each part, sign or bay."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from sweep.mechanics.cases import Cases, PartStress
from sweep.mechanics.members import Floats, Members
from sweep.mechanics.models.model import Solver
from sweep.mechanics.models.plane_parts import unit_stresses
from sweep.study.bays import each_bay
from sweep.study.checks import LEAST, Limit
from sweep.study.materials import ALL_STRENGTHS
from sweep.study.parts import PARTS, part_property
from sweep.study.variables import STRESSES

STRESSES_AT_ONCE = 2**22  # values, so that a section of many parts needs no more memory
_SAME = 1 + 1e-13  # the two faces of a symmetric section differ by rounding


class Demand(NamedTuple):
    """Arrays that broadcast to the cases' shape. `stress` is there if the demand is one part's."""

    value: Floats
    allowed: Floats
    stress: PartStress | None = None

    def ratio(self, limit: Limit) -> Floats:
        """At most 1 passes. A greatest value that is not above zero lets nothing pass."""
        if limit.variable in LEAST:
            return self.allowed / self.value
        if limit.formula is None or (self.allowed > 0).all():
            return self.value / self.allowed
        with np.errstate(all="ignore"):
            return np.where(self.allowed <= 0, np.inf + 0 * self.value, self.value / self.allowed)


def is_by_part(limit: Limit, members: Members | None) -> bool:
    """Whether each of these members' parts is held to its own strength."""
    return bool(limit.stresses) and members is not None and PARTS in members.properties


def peaks_of(limit: Limit, members: Members | None = None) -> tuple[str, ...]:
    """The peaks that `demands` must be given."""
    if limit.variable == "span" or is_by_part(limit, members):
        return ()
    if limit.formula and "bay" in limit.properties:
        return "deflection", "deflection_over_bay"
    return (limit.demand,)


def demands(
    limit: Limit, solver: Solver, cases: Cases, peaks: Mapping[str, Floats], named: bool = True
) -> Iterator[Demand]:
    """All that the limit holds in cases of one check. `solver` is asked for the parts' stresses.

    Unless the parts are to be `named`, fewer demands with the same greatest ratio may stand in.
    """
    if is_by_part(limit, cases.members):
        creeps = cases.beams.checks[cases.beams.check_index[cases.chosen.start]].sustained
        is_quick = solver.has_plane_sections and not (named or creeps)
        yield from (_of_whole if is_quick else _of_parts)(limit, solver, cases)
    elif limit.variable == "span":
        yield Demand(np.fmax.reduce(_bays(cases, overhang=1)), allowed(limit, cases))
    elif limit.formula and "bay" in limit.properties:
        yield from _of_bays(limit, cases, peaks)
    else:
        yield Demand(peaks[limit.demand], allowed(limit, cases, {"bay": np.ones(())}))


def allowed(limit: Limit, cases: Cases, given: Mapping[str, Floats] | None = None) -> Floats:
    """The limit's value. A name that is not `given` is the span or a property of the members."""
    known = {"span": cases.of_spans(), **(given or {})}
    return limit.value(
        {n: known[n] if n in known else cases.of_members(n) for n in limit.properties}
    )


def _bays(cases: Cases, overhang: float) -> Floats:
    """The length of each bay, or NaN, as arrays that broadcast to the cases' shape."""
    offsets, items = cases.layouts or cases.parts()
    spans = cases.spans.reshape(len(offsets) - 1, -1) if cases.layouts else cases.spans
    found = each_bay(offsets - offsets[0], items[offsets[0] : offsets[-1]], spans)
    bays = np.concatenate([found.between, overhang * found.overhangs])
    return bays.reshape(len(bays), *cases.shape) if cases.paired else bays[:, :, None]


def _of_bays(limit: Limit, cases: Cases, peaks: Mapping[str, Floats]) -> Iterator[Demand]:
    """No bay deflects more than the beam, or by more of its length than the worst bay does.

    The lesser of the two gives the true utilisation where the bays are equal, and where the limit
    is a multiple of the bay, with or without a cap. Elsewhere it may overstate it.
    """
    bays = _bays(cases, overhang=2)
    longest = np.fmax.reduce(bays)
    for lengths in [own for own in bays if not np.isnan(own).all()] or [longest]:
        bay = np.where(np.isnan(lengths), longest, lengths)
        most = np.minimum(peaks["deflection"], peaks["deflection_over_bay"] * bay)
        yield Demand(most, allowed(limit, cases, {"bay": bay}))


def _bounds(limit: Limit, cases: Cases) -> dict[PartStress, Floats]:
    count = int(cases.members.properties[PARTS].max(initial=1))
    every = (PartStress(kind, part) for part in range(count) for kind in limit.stresses)
    return {stress: _allowed_in(stress, limit, cases) for stress in every}


def _of_whole(limit: Limit, solver: Solver, cases: Cases) -> Iterator[Demand]:
    """The section's largest stress, against the value that it has as the first part is used up.

    That needs plane sections without creep. Where the sign of the moment makes no difference, the
    stress is the usual variable, and so may come by any shortcut.
    """
    bounds, largest = _bounds(limit, cases), cases.of_members(STRESSES[limit.variable][1])
    each = np.broadcast_arrays(
        *(
            _scaled_up(bound, own / largest)
            for stress, bound in bounds.items()
            for own in unit_stresses(stress, cases)
        )
    )
    sagging, hogging = np.min(each[::2], axis=0), np.min(each[1::2], axis=0)
    differs = np.maximum(sagging, hogging) > np.minimum(sagging, hogging) * _SAME
    if not (differs.size and differs.all()):
        stress = solver.solved(cases, [limit.variable])[limit.variable]
        yield Demand(stress, np.where(differs, np.inf, np.minimum(sagging, hogging)))
    if differs.any():
        peaks = solver.solved(cases, ["sagging_stress", "hogging_stress"])
        for stress, bound in zip(peaks.values(), (sagging, hogging), strict=True):
            yield Demand(stress, np.where(differs, bound, np.inf))


def _scaled_up(bound: Floats, share: Floats) -> Floats:
    """The section's stress at which a part with this `share` of it reaches `bound`."""
    with np.errstate(all="ignore"):
        return np.where(bound > 0, bound / (share + 0.0), bound)


def _of_parts(limit: Limit, solver: Solver, cases: Cases) -> Iterator[Demand]:
    bounds = _bounds(limit, cases)
    held = [stress for stress, own in bounds.items() if not np.isposinf(own).all()] or [*bounds]
    step = max(2, STRESSES_AT_ONCE // max(1, int(np.prod(cases.shape))))
    for some in (held[start : start + step] for start in range(0, len(held), step)):
        found = solver.solved(cases, [stress.name for stress in some])
        yield from (Demand(found[stress.name], bounds[stress], stress) for stress in some)


def _allowed_in(stress: PartStress, limit: Limit, cases: Cases) -> Floats:
    """A part that lacks a strength has an infinite one, of which reading the config has warned."""
    own = {
        name: cases.of_members(part_property(limit.strength_for(name, stress.kind), stress.part))
        for name in limit.properties
        if name in ALL_STRENGTHS
    }
    value, lacks = allowed(limit, cases, own), np.isinf(list(own.values())).any(axis=0)
    return np.where(lacks & ~(value > 0), np.inf, value) if limit.formula else value
