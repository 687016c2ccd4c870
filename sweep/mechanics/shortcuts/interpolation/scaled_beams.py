"""Beams whose peaks, suitably scaled, depend on the member only through phi = EI/(GA L^2).

That needs positions in spans, no springs, and loads that are all forces, all settlements or all
heat. If the loads also keep one shape at every span, one curve serves all spans. Otherwise the peak
depends on their mix too, which must be one number: the span, or the weight over the other loads.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sweep.mechanics.members import GRAVITY, Floats, Members
from sweep.study.beams import Beams, creep_alone_in, moves, springs_in
from sweep_kernels import items as it
from sweep_kernels.interpolation.cells import CANCELLED

# The power of the span that makes each kind of load a force. What is imposed also takes EI.
_FORCES = {it.MOMENT: -1, it.POINT: 0, it.TOTAL: 0, it.DISTRIBUTED: 1, it.SELF_WEIGHT: 1}
_IMPOSED = {it.SETTLEMENT: -3, it.THERMAL: -1}
POWERS = _FORCES | _IMPOSED
_LAYOUT = (it.LENGTH, it.PIN, it.FIXED, it.GUIDED, it.HINGE, it.SEGMENT, it.TAPER)
_VALUES = slice(it.VALUE, it.END_VALUE + 1)
ILL_CONDITIONED = 1e-2  # a sum of loads this small beside its terms loses digits


@dataclass(frozen=True, eq=False)
class ScaledBeam:
    """A beam as `unit` times (`applied` + `weighed` * weight) * L^`power` + `spread`.

    `power` is None where the loads change shape with the span, and `unit` then holds that too.

    With a `blend`, (u, v), `unit` also carries a weight of (u + v * weight) * L^(1 - `power`).
    """

    unit: Beams
    power: int | None
    applied: float
    weighed: float = 0.0
    spread: float = 0.0
    blend: tuple[float, float] | None = None
    hides_uplift: bool = False  # in a sum with other loads, whose mass it does not lessen

    @property
    def is_mixed(self) -> bool:
        """Whether its loads change shape from case to case, so that no one curve serves."""
        return self.power is None or self.blend is not None

    @property
    def mix_power(self) -> int:
        """The power of the span with which the mix grows."""
        return 1 if self.power is None else 1 - self.power

    def mixes(self, members: Members) -> Floats | float:
        """Each member's mix at a span of 1."""
        if self.blend is None:
            return 1.0
        return self.blend[0] + self.blend[1] * GRAVITY * members.properties["mass_per_length"]

    @cached_property
    def key(self) -> bytes:
        """Beams with the same key share their curves."""
        return self.unit.items.tobytes()

    @cached_property
    def creeps(self) -> bool:
        """Whether its curves depend on the creep factors."""
        return bool(self.unit.items[:, it.SUSTAINED].any())

    @property
    def lacks(self) -> set[str]:
        """The peaks that do not scale with its loads, as they tell uplift from weight."""
        if self.lifts:
            return {"end_reaction", "inner_reaction", "frequency"}
        return {"frequency"} if self.spread or self.hides_uplift or self._imposed else set()

    @property
    def lifts(self) -> bool:
        """Whether one of the loads that `unit` stands for acts against it."""
        return min(self.applied, self.weighed, self.spread) < 0

    @property
    def may_turn(self) -> bool:
        """Whether a member's load may change its sign with the span."""
        return bool(self.spread) and self.lifts

    @cached_property
    def _imposed(self) -> set[int]:
        return _IMPOSED.keys() & self.unit.items[:, it.KIND].tolist()

    def sizes(self, members: Members) -> Floats:
        """The factor in brackets, with what a member adds to make it a force.

        It has no sign unless the load `may_turn`.
        """
        own = members.properties
        if self._imposed:
            return self.applied * own["EI"] / (own["depth"] if it.THERMAL in self._imposed else 1)
        if not (self.weighed or self.lifts):
            return np.full(len(members), self.applied)
        sizes = self._with_weight(own["mass_per_length"])
        sizes[np.abs(sizes) <= CANCELLED * abs(self.applied)] = 0.0
        return sizes if self.may_turn else np.abs(sizes)

    def _with_weight(self, masses: Floats) -> Floats:
        """A mass may be unknown where nothing is weighed."""
        weights = masses * GRAVITY if self.weighed else np.zeros(masses.shape)
        return self.applied + self.weighed * weights

    def conditions(self, members: Members, spans: Floats) -> Floats:
        """The condition of the sum of the loads, with each member at its own span: how many times
        its usual error the solver's share may have. It grows as uplift balances the weight."""
        if not (self.weighed or self.lifts):
            return np.ones(len(members))
        left = np.abs(self.sizes(members) + self.spread / spans)
        small = ILL_CONDITIONED * (abs(self.applied) + abs(self.spread) / spans)
        return np.divide(np.maximum(small, left), left, np.full(len(left), np.inf), where=left > 0)

    def worst_conditions(self, members: Members, spans: Floats) -> Floats:
        """The greatest of each member's `conditions` at any of these rising spans."""
        if not self.may_turn:
            return self.conditions(members, spans[:1])
        with np.errstate(divide="ignore"):
            beyond = np.searchsorted(spans, -self.spread / self.sizes(members))
        near = (spans.take(places, mode="clip") for places in (beyond - 1, beyond))
        return np.max(
            [self.conditions(members, own) for own in (*near, spans[:1], spans[-1:])], axis=0
        )

    def nearly_cancels(self, masses: Floats, spans: Floats) -> NDArray[np.bool_]:
        """Whether `conditions` may be over 1, by range of mass per length and range of spans.

        Each is given as a line of lower ends and one of upper ends.
        """
        by_mass, by_span = self._with_weight(masses), self.spread / spans
        least = np.add.outer(by_mass.min(axis=0), by_span.min(axis=0))
        most = np.add.outer(by_mass.max(axis=0), by_span.max(axis=0))
        slack = ILL_CONDITIONED * (abs(self.applied) + np.abs(by_span[0]))
        return (least <= slack) & (most >= -slack) & bool(self.weighed or self.lifts)


def scaled_beam(beams: Beams, index: int) -> ScaledBeam | None:
    """One beam in its scaled form, if it has one."""
    items = beams.items_of(index)
    kinds = items[:, it.KIND].tolist()
    if not {*_LAYOUT, *POWERS}.issuperset(kinds) or _has_lengths(items):
        return None
    if creep_alone_in(items).any():  # a difference, which may vanish
        return None
    is_load = np.array([kind in POWERS for kind in kinds])
    beam, layout, loads = beams.take([index]), items[~is_load], _factored(items[is_load])
    acting = set(loads[:, it.KIND].tolist())
    if not acting or (len(acting) > 1 and acting & _IMPOSED.keys()):
        return None
    if it.SELF_WEIGHT in loads[:, it.KIND]:
        return _as_one_uniform(beam, layout, loads) or _as_blend(beam, layout, loads)
    is_two_ways = acting == {it.DISTRIBUTED, it.TOTAL} and not loads[:, it.PATTERN].any()
    if is_two_ways and (uniform := _as_one_uniform(beam, layout, loads)):
        return uniform
    largest = float(np.abs(loads[:, _VALUES]).max())
    loads[:, _VALUES] /= largest
    powers = {POWERS[kind] for kind in loads[:, it.KIND]}
    power = powers.pop() if len(powers) == 1 else None
    return ScaledBeam(_with_items(beam, np.vstack([layout, loads])), power, largest)


def _has_lengths(items: Floats) -> bool:
    """Whether a position in metres or a rotational spring gives the beam a scale of its own."""
    return moves(items) or bool(springs_in(items).any())


def _factored(loads: Floats) -> Floats:
    """The loads that act, with their factors in their values. Self-weight's value is its factor."""
    loads[loads[:, it.KIND] == it.SELF_WEIGHT, _VALUES] = 1.0
    loads[loads[:, it.KIND] == it.THERMAL, it.END_VALUE] = 0.0  # the kelvins are only for show
    loads[:, _VALUES] *= loads[:, it.FACTOR, None]
    loads[:, it.FACTOR], loads[:, it.SPACING] = 1.0, 0.0
    loads[loads[:, it.PATTERN] == 0, it.CASE] = -1.0
    return loads[loads[:, _VALUES].any(axis=1)]


def _as_one_uniform(beam: Beams, layout: Floats, loads: Floats) -> ScaledBeam | None:
    """If the loads all have the shape of self-weight, and act alike. They then add up to one."""
    kinds, length = loads[:, it.KIND], _length(layout)
    weighed, applied, spread = (
        float(loads[kinds == kind, it.VALUE].sum())
        for kind in (it.SELF_WEIGHT, it.DISTRIBUTED, it.TOTAL)
    )
    tapered = it.TAPER in layout[:, it.KIND]
    if not (_are_uniform(loads, loads[0], length).all() and (weighed or spread)):
        return None
    if tapered and (applied or spread):
        return None
    unit = loads[:1].copy()
    unit[0, [it.KIND, it.END]] = it.SELF_WEIGHT if tapered else it.DISTRIBUTED, np.nan
    unit[0, _VALUES] = 0.0 if tapered else 1.0
    scaled = _with_items(beam, np.vstack([layout, unit]))
    lifts = bool((loads[:, it.VALUE] < 0).any())
    return ScaledBeam(scaled, 1, applied, weighed, spread / length, hides_uplift=lifts)


def _are_uniform(loads: Floats, model: Floats, length: float) -> NDArray[np.bool_]:
    """Which loads lie evenly on the whole beam, and act as `model` does."""
    kinds = loads[:, it.KIND]
    level = (loads[:, it.VALUE] == loads[:, it.END_VALUE]) | (kinds == it.TOTAL)
    whole = (loads[:, it.START] == 0) & ~(loads[:, it.END] < length) & (kinds >= it.DISTRIBUTED)
    return level & whole & (loads[:, it.SUSTAINED :] == model[it.SUSTAINED :]).all(axis=1)


def _as_blend(beam: Beams, layout: Floats, loads: Floats) -> ScaledBeam | None:
    """If all loads but the weight, and those that merely add to it, have one shape."""
    kinds, values = loads[:, it.KIND], loads[:, it.VALUE]
    is_weight = kinds == it.SELF_WEIGHT
    weight = loads[is_weight][:1]
    alike = _are_uniform(loads, weight[0], _length(layout))
    adds = alike & (kinds == it.DISTRIBUTED) & (it.TAPER not in layout[:, it.KIND])
    adds &= values[adds].sum() >= 0
    rest = loads[~(is_weight | adds)]
    powers = {POWERS[kind] for kind in rest[:, it.KIND]}
    if len(powers) != 1 or not (alike & (values > 0))[is_weight].all():
        return None
    largest = float(np.abs(rest[:, _VALUES]).max())
    rest[:, _VALUES] /= largest
    weight[:, _VALUES] = 0.0
    blend = float(values[adds].sum()) / largest, float(values[is_weight].sum()) / largest
    unit = _with_items(beam, np.vstack([layout, rest, weight]))
    lifts = bool((values[adds] < 0).any())
    return ScaledBeam(unit, powers.pop(), largest, blend=blend, hides_uplift=lifts)


def _length(layout: Floats) -> float:
    kinds, places = layout[:, it.KIND], layout[:, it.START]
    if it.LENGTH in kinds:
        return float(places[kinds == it.LENGTH][0])
    return float(places[kinds <= it.SPRING].max(initial=1.0))


def _with_items(beam: Beams, items: Floats) -> Beams:
    return replace(
        beam, offsets=np.array([0, len(items)]), items=items, keys=beam.keys[: len(items)]
    )
