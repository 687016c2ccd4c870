"""A third solver, for tapers and vibration: short prisms with their loads lumped at the nodes.

Its error is a series in the square of the prisms' length, so Richardson's rule removes it.
Positions must be multiples of a twentieth of the span. It shares no product code.
"""

import numpy as np

from tests.mechanics.models.cases import GRAVITY


class Lumped:
    """`taper` lists (position, factor), and each twentieth of a span has `parts` prisms."""

    def __init__(self, case, taper, parts):
        self.case, self._per_span = case, 20 * parts
        self.places = np.arange(self._node(case.length) + 1) / self._per_span
        self._middles = (self.places[1:] + self.places[:-1]) / 2
        self._step = case.span / self._per_span
        self._depths = np.interp(self._middles, *zip(*taper or [(0, 1)], strict=True))
        self._flexibility = self._solve()

    def _node(self, at):
        return round(at * self._per_span)

    def _within(self, part):
        return (self._middles > part["from"]) & (self._middles < part["to"])

    def _solve(self):
        """The nodes' deflections under a unit force at each node."""
        case, nodes, step = self.case, len(self.places), self._step
        bend, slide = 1 / (case.EI * self._depths**3), 1 / (case.GA * self._depths)
        for segment in case.segments:
            bend[self._within(segment)] /= segment["EI_factor"]
            slide[self._within(segment)] /= segment["GA_factor"]
        unit = np.eye(nodes + 2 + 2 * len(case.supports) + len(case.hinges))
        forces, couples, kinks = -unit[:nodes], 0 * unit[:nodes], 0 * unit[:nodes]
        reactions = unit[nodes + 2 :][: 2 * len(case.supports)].reshape(len(case.supports), 2, -1)
        for support, (force, couple) in zip(case.supports, reactions, strict=True):
            forces[self._node(support["at"])] += force
            couples[self._node(support["at"])] += couple
        for at, kink in zip(case.hinges, unit[::-1], strict=False):
            kinks[self._node(at)] = kink

        def running(steps):
            return np.vstack([0 * unit[0], np.cumsum(steps, axis=0)])

        shear = np.cumsum(forces, axis=0)
        moment = np.cumsum(couples, axis=0) + running(shear[:-1] * step)
        start, rise = moment[:-1] * bend[:, None], shear[:-1] * step * bend[:, None]
        turn = unit[nodes] + np.cumsum(kinks, axis=0) - running(step * (start + rise / 2))
        slope = turn[:-1] - step * (start / 2 + rise / 6) + shear[:-1] * slide[:, None]
        deflection = unit[nodes + 1] + running(step * slope)
        rows = [shear[-1], moment[-1]]
        for at in case.hinges:
            rows.append((moment + kinks * case.hinge_springs.get(at, 0))[self._node(at)])
        for support, (force, couple) in zip(case.supports, reactions, strict=True):
            node, kind = self._node(support["at"]), support["type"]
            give = force / support.get("stiffness", np.inf)
            rows.append(force if kind == "guided" else deflection[node] - give)
            is_rigid = kind in ("fixed", "guided") and "rotational_stiffness" not in support
            sprung = couple + turn[node] * support.get("rotational_stiffness", 0)
            rows.append(turn[node] if is_rigid else sprung)
        rows = np.array(rows) / np.abs(rows).max(axis=1, keepdims=True)
        unknowns = np.linalg.solve(rows[:, nodes:], -rows[:, :nodes])
        return deflection[:, :nodes] + deflection[:, nodes:] @ unknowns

    def _forces(self, load):
        forces = np.zeros(len(self.places))
        if load["type"] == "point":
            forces[self._node(load["at"])] = load["value"]
            return forces
        if load["type"] == "self_weight":
            line = self.case.mass * GRAVITY * self._depths
        elif "total" in load:
            line = (
                self._within(load) * load["total"] / ((load["to"] - load["from"]) * self.case.span)
            )
        else:
            ends = [load.get(key, load.get("value")) for key in ("start", "end")]
            line = self._within(load) * np.interp(self._middles, [load["from"], load["to"]], ends)
        return np.convolve(line * self._step, [0.5, 0.5])

    def deflections(self):
        """At every twentieth of the span."""
        forces = sum(map(self._forces, self.case.loads))
        return (self._flexibility @ forces)[:: self._per_span // 20]

    def frequency(self):
        roots = np.sqrt(sum(self._forces(load).clip(0) for load in self.case.loads) / GRAVITY)
        softest = np.linalg.eigvalsh(roots[:, None] * self._flexibility * roots)[-1]
        return 1 / (2 * np.pi * np.sqrt(softest))


def converged(case, taper, result):
    """`result` of a Lumped beam, extrapolated from three sizes of prism to none."""
    coarse, middle, fine = (result(Lumped(case, taper, parts)) for parts in (4, 8, 16))
    return (64 * fine - 20 * middle + coarse) / 45
