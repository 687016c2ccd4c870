"""A second solver, by transfer along the beam in rational arithmetic. It shares no product code.

The state (V, M, rotation, deflection) is carried from the left end as linear forms in the
unknowns: both movements of that end, every reaction, and the kink at each hinge.
"""

from fractions import Fraction
from itertools import pairwise

import numpy as np
from numpy.polynomial import Polynomial

from tests.mechanics.models.cases import ALL, GRAVITY, POSITIONS, random_case

QUANTITIES = ("shear_force", "bending_moment", "rotation", "deflection")


class Mechanism(Exception):
    pass


def _exact(number):
    return Fraction(repr(number))


def _integral(constant, terms, factor=1):
    return [constant, *(term * Fraction(factor, power + 1) for power, term in enumerate(terms))]


def _solve(rows):
    """The x with x[0] = 1 that makes every row's product with it zero."""
    rows = list(rows)
    for column in range(len(rows), 0, -1):
        found = next((i for i in range(column) if rows[i][column]), None)
        if found is None:
            raise Mechanism
        pivot = rows.pop(found)
        rows.insert(column - 1, pivot / pivot[column])
        for other in range(column - 1):
            if rows[other][column]:
                rows[other] = rows[other] - rows[other][column] * rows[column - 1]
    values = [Fraction(1)]
    for row in rows:
        values.append(-(row[: len(values)] @ values))
    return values


class Exact:
    """The solution of a Case. `reactions` has each support's upward force and clockwise couple."""

    def __init__(self, case):
        self.case, self._span = case, _exact(case.span)
        parts = case.supports + case.loads + case.segments
        places = {part[key] for part in parts for key in POSITIONS if key in part}
        self._places = sorted(places | {0, case.length, *case.hinges})
        bearing = [s for s in case.supports if s["type"] != "guided"]
        both = sum(s["type"] == "fixed" or "rotational_stiffness" in s for s in bearing)
        count = 3 + len(case.hinges) + len(case.supports) + both
        self._one, *self._unused = np.eye(count, dtype=int).astype(object) * Fraction(1)
        self._conditions, self._reactions = [], {}
        starts = self._march()
        values = _solve(self._conditions)
        self.stations = np.array(self._places) * case.span
        self.reactions = np.array(
            [[float(r @ values) for r in self._reactions[i]] for i in range(len(case.supports))]
        )
        self.pieces = [
            [Polynomial(np.array(terms, dtype=float)) for terms in self._piece(state, *ends, 1)]
            for state, ends in zip(np.array(starts) @ values, pairwise(self._places), strict=True)
        ]

    def _march(self):
        state = [self._one * 0, self._one * 0, self._unused.pop(), self._unused.pop()]
        starts = []
        for ends in pairwise(self._places):
            starts.append(self._cross(state, ends[0]))
            state = [sum(terms) for terms in self._piece(starts[-1], *ends, self._one)]
        self._conditions += self._cross(state, self._places[-1])[:2]
        return starts

    def _cross(self, state, at):
        """The state just right of a station."""
        shear, moment, rotation, deflection = state
        for number, support in enumerate(self.case.supports):
            if support["at"] == at:
                force, couple = self._reactions[number] = self._hold(support, rotation, deflection)
                shear, moment = shear + force, moment + couple
        for load in self.case.loads:
            if load.get("at") == at and load["type"] == "point":
                shear = shear - self._one * _exact(load["value"])
            elif load.get("at") == at and load["type"] == "moment":
                moment = moment + self._one * _exact(load["value"])
        if at in self.case.hinges:
            kink = self._unused.pop()
            self._conditions.append(moment + kink * _exact(self.case.hinge_springs.get(at, 0)))
            rotation = rotation + kink
        return [shear, moment, rotation, deflection]

    def _hold(self, support, rotation, deflection):
        force = couple = self._one * 0
        if support["type"] != "guided":
            force = self._unused.pop()
            give = 1 / _exact(support["stiffness"]) if "stiffness" in support else 0
            settled = sum(
                _exact(load["value"])
                for load in self.case.loads
                if load["type"] == "settlement" and load["at"] == support["at"]
            )
            self._conditions.append(deflection - force * give - self._one * settled)
        if "rotational_stiffness" in support:
            couple = self._unused.pop()
            self._conditions.append(rotation + couple / _exact(support["rotational_stiffness"]))
        elif support["type"] in ("fixed", "guided"):
            couple = self._unused.pop()
            self._conditions.append(rotation)
        return force, couple

    def _intensity(self, load, start, end, at):
        if load["type"] == "self_weight":
            return _exact(self.case.mass) * _exact(GRAVITY)
        if "at" in load or "difference" in load or not load["from"] <= start < end <= load["to"]:
            return Fraction(0)
        extent = _exact(load["to"]) - _exact(load["from"])
        if "total" in load:
            return _exact(load["total"]) / (extent * self._span)
        first, last = (_exact(load.get(key, load.get("value"))) for key in ("start", "end"))
        return first + (last - first) * (_exact(at) - _exact(load["from"])) / extent

    def _piece(self, state, start, end, one):
        """The four quantities as polynomials in t, which runs from 0 to 1 along the piece."""
        case, size = self.case, (_exact(end) - _exact(start)) * self._span
        own = next((s for s in case.segments if s["from"] <= start and end <= s["to"]), {})
        bend = 1 / (_exact(case.EI) * _exact(own.get("EI_factor", 1)))
        slide = _exact(case.flexibility) * self._span**2 / _exact(case.EI)
        slide /= _exact(own.get("GA_factor", 1))
        left, right = (
            sum(self._intensity(load, start, end, at) for load in case.loads) for at in (start, end)
        )
        shear = _integral(state[0], [one * left, one * (right - left)], -size)
        moment = _integral(state[1], shear, size)
        rotation = _integral(state[2], moment, -size * bend)
        for load in case.loads:
            if "difference" in load and load["from"] <= start < end <= load["to"]:
                curvature = _exact(load["difference"]) * _exact(load["expansion"])
                rotation[1] = rotation[1] - one * size * curvature / _exact(case.depth)
        slope = [turn + force * slide for turn, force in zip(rotation, shear, strict=False)]
        return shear, moment, rotation, _integral(state[3], slope + rotation[3:], size)

    def value(self, quantity, x, side="right"):
        """A quantity at `x` metres."""
        nudge = 1e-13 * self.stations[-1] * (1 if side == "right" else -1)
        piece = np.searchsorted(self.stations[1:-1], x + nudge)
        start, end = self.stations[piece : piece + 2]
        return self.pieces[piece][QUANTITIES.index(quantity)]((x - start) / (end - start))

    def peak(self, quantity):
        """The largest magnitude at 201 points of every piece, and at the roots of its slope."""
        return max(largest(piece[QUANTITIES.index(quantity)]) for piece in self.pieces)


def largest(curve):
    slope = curve.deriv()
    turns = slope.trim(1e-13 * np.abs(slope.coef).max()).roots().real.clip(0, 1)
    return np.abs(curve(np.r_[np.linspace(0, 1, 201), turns])).max()


def sound_case(random, spans):
    """The solution of a random case that is no mechanism, and that bends."""
    while True:
        try:
            exact = Exact(random_case(random, spans))
        except Mechanism:
            continue
        if exact.peak("bending_moment"):
            return exact


def worst_error(case, found):
    """The largest distance of results from the exact ones, relative to each exact peak.

    `position` is right if the exact deflection there is the peak.
    """
    exact = Exact(case)
    wanted = {name: exact.peak(name) for name in QUANTITIES if name in ALL}
    wanted["bending_deflection"] = Exact(case.but(flexibility=0)).peak("deflection")
    wanted["position"] = wanted["deflection"]
    found = found | {"position": abs(exact.value("deflection", found["position"]))}
    return np.max([abs(found[name] - peak) / (peak or 1) for name, peak in wanted.items()])
