"""An independent solver: planks that are rigid in shear, joined by springs, in finite elements.

Each plank has its own quadratic axial displacement, and all share one cubic deflection. Positions
are in spans, and all must fall on the mesh.
"""

from dataclasses import dataclass

import numpy as np

GRAVITY, ELEMENTS = 9.80665, 40  # a span
GAUSS, WEIGHTS = np.polynomial.legendre.leggauss(4)


@dataclass
class Planks:
    """From the bottom, in SI. `joints` are K/s. The last is an insulating core if `insulated`."""

    thickness: np.ndarray
    width: np.ndarray
    E: np.ndarray
    joints: np.ndarray
    gaps: np.ndarray
    insulated: bool = False

    def section(self):
        """As a config's table, with connectors 0.1 m apart."""
        layers = []
        for n, (t, b, E) in enumerate(zip(self.thickness, self.width, self.E, strict=True)):
            k, gap = self.joints[n - 1], self.gaps[n - 1]
            if n and self.insulated and n == len(self.joints):
                core = {"thickness": f"{gap} m", "width": "1 m", "E": "0 Pa", "G": f"{k * gap} Pa"}
                layers.append(core | {"insulating": True})
            elif n:
                layers.append(
                    {"slip_modulus": f"{k / 10} N/m", "spacing": "0.1 m", "gap": f"{gap} m"}
                )
            sizes = {"thickness": f"{t} m", "width": f"{b} m"}
            layers.append(sizes | {"E": f"{E} Pa", "G": "1e18 Pa"})
        return {"shape": "stack", "layers": layers}


def number(text):
    return float(str(text).split()[0])


def _shapes(s, h):
    """Of the deflection and of an axial displacement, each with its derivatives."""
    cubics = np.array([[1, 0, -3, 2], [0, h, -2 * h, h], [0, 0, 3, -2], [0, 0, -h, h]]).T
    quadratics = np.array([[1, -3, 2], [0, 4, -4], [0, -1, 2]]).T
    poly = np.polynomial.polynomial
    w = [poly.polyval(s, poly.polyder(cubics, n)) / h**n for n in range(3)]
    return w, [poly.polyval(s, poly.polyder(quadratics, n)) / h**n for n in range(2)]


class Model:
    """A beam table in SI units, on `planks`."""

    def __init__(self, planks, beam, span):
        self.planks, self.beam, self.h = planks, beam, span / ELEMENTS
        self.count, n = round(beam["length"] * ELEMENTS), len(planks.E)
        self.EA = planks.E * planks.width * planks.thickness
        self.EI = self.EA * planks.thickness**2 / 12
        heights = np.cumsum(planks.thickness + np.append(0, planks.gaps)) - planks.thickness / 2
        self.z, self.depth = (
            heights - self.EA @ heights / self.EA.sum(),
            heights[-1] + planks.thickness[-1] / 2,
        )
        self.hinges = {self.node(one["at"]): one for one in beam.get("hinges", [])}
        ids = iter(range(10**6))
        self.w, self.left, self.right, self.dofs = [], [], [], []
        for node in range(self.count + 1):
            self.w.append(next(ids))
            self.left.append([next(ids) for _ in range(n + 1)])
            parted = node in self.hinges
            self.right.append([next(ids) for _ in range(n + 1)] if parted else self.left[-1])
            if node:
                a, b = self.right[node - 1], self.left[node]
                axial = [dof for i in range(1, n + 1) for dof in (a[i], next(ids), b[i])]
                self.dofs.append([self.w[node - 1], a[0], self.w[node], b[0], *axial])
        self.size = next(ids)
        self.mean_rotation = np.append(self.EI.sum(), self.EA * self.z)
        self.mean_rotation /= self.EI.sum() + self.EA @ self.z**2
        self._assemble()

    def node(self, at):
        return round(at * ELEMENTS)

    def strains(self, s):
        """Rows for the curvature, the stretches and the slips; and one for the deflection."""
        (w, u), n = _shapes(s, self.h), len(self.EA)
        stretch, moved = (np.hstack([np.zeros((n, 4)), np.kron(np.eye(n), own)]) for own in u[::-1])
        deflection, slope, bend = (np.append(own, np.zeros(3 * n)) for own in w)
        slips = np.diff(moved, axis=0) - np.diff(self.z)[:, None] * slope
        return np.vstack([-bend, stretch, slips]), deflection

    def _assemble(self):
        self.rigidities = np.r_[self.EI.sum(), self.EA, self.planks.joints]
        self.points = [
            (s, *self.strains(s), weight * self.h / 2)
            for s, weight in zip((GAUSS + 1) / 2, WEIGHTS, strict=True)
        ]
        one = sum(B.T * self.rigidities @ B * dx for _, B, _, dx in self.points)
        self.K, self.held, self.springs = np.zeros((self.size, self.size)), [], {}
        for dofs in self.dofs:
            self.K[np.ix_(dofs, dofs)] += one
        for dofs in (self.right[node] for node in (0, *self.hinges)):  # against sliding as a whole
            self._spring(dofs[1:], self.EA / self.EA.sum(), self.EA.sum())
        for node, hinge in self.hinges.items():
            both = np.r_[self.mean_rotation, -self.mean_rotation]
            self._spring(
                self.left[node] + self.right[node],
                both,
                number(hinge.get("rotational_stiffness", 0)),
            )
        for support in self.beam["supports"]:
            node, kind = self.node(support["at"]), support["type"]
            self.held += [self.w[node]] * (kind in ("pin", "fixed"))
            self.held += self.left[node] * (kind in ("guided", "fixed"))
            self._spring(
                self.left[node], self.mean_rotation, number(support.get("rotational_stiffness", 0))
            )
            if kind != "guided":
                self.springs[self.w[node]] = number(support.get("stiffness", 0))
                self.K[self.w[node], self.w[node]] += self.springs[self.w[node]]
        self.free = np.setdiff1d(np.arange(self.size), self.held)

    def _spring(self, dofs, direction, stiffness):
        self.K[np.ix_(dofs, dofs)] += stiffness * np.outer(direction, direction)

    def _spread(self, load):
        """Each element under a load, with its value at each Gauss point."""
        first, last = self.node(load.get("from", 0)), self.node(load.get("to", self.beam["length"]))
        start, end = (number(load.get(key, load.get("value", 0))) for key in ("start", "end"))
        for element in range(first, last):
            for s, B, N, dx in self.points:
                yield (
                    element,
                    B,
                    N,
                    dx,
                    start + (end - start) * (element + s - first) / (last - first),
                )

    def _free_strains(self, load):
        strain, n = number(load["difference"]) * number(load["expansion"]), len(self.EA)
        if not self.planks.insulated:
            return strain / self.depth * np.r_[1, -self.z, np.zeros(n - 1)]
        warm = np.arange(n) < n - 1
        return strain * np.r_[0, warm - self.EA @ warm / self.EA.sum(), np.zeros(n - 1)]

    def solve(self):
        """The peaks under all the beam's loads."""
        f, u, sunk = np.zeros((3, self.size))
        heat = np.zeros((self.count, len(self.rigidities)))
        for load in self.beam["loads"]:
            node, kind = self.node(load.get("at", 0)), load["type"]
            if kind == "point":
                f[self.w[node]] += number(load["value"])
            elif kind == "moment":
                f[self.left[node]] += number(load["value"]) * self.mean_rotation
            elif kind == "settlement":
                sunk[self.w[node]] = number(load["value"])
            for element, B, N, dx, value in self._spread(load) if "at" not in load else ():
                own = self._free_strains(load) if kind == "thermal" else 0 * heat[0]
                f[self.dofs[element]] += (N * value + B.T @ (self.rigidities * own)) * dx
                heat[element] += own * dx / self.h
        for dof, stiffness in self.springs.items():
            f[dof] += stiffness * sunk[dof]
        u[self.held] = sunk[self.held]
        u[self.free] = np.linalg.solve(
            self.K[np.ix_(self.free, self.free)], (f - self.K @ u)[self.free]
        )
        left = f - self.K @ u
        reactions = [
            k * (u[dof] - sunk[dof]) if k else left[dof] for dof, k in sorted(self.springs.items())
        ]
        return self._peaks(u[np.array(self.dofs)], heat) | {
            "end_reaction": max(reactions[0], reactions[-1], 0),
            "inner_reaction": max([0, *reactions[1:-1]]),
            "uplift": max(0, -min(reactions)),
        }

    def _peaks(self, by_element, heat):
        n, rows = len(self.EA), [self.strains(s) for s in np.linspace(0, 1, 9)]
        strains = np.concatenate([by_element @ B.T - heat for B, _ in rows])
        faces = np.abs(strains[:, 1 : n + 1]) + np.abs(strains[:, :1]) * self.planks.thickness / 2
        connectors = (strains[:, n + 1 :] * self.planks.joints / 10)[
            :, : n - 1 - self.planks.insulated
        ]
        return {
            "deflection": max(np.abs(by_element @ N).max() for _, N in rows),
            "bending_stress": (faces * self.planks.E).max(),
            "connector_force": np.abs(connectors).max(),
        }

    def frequency(self):
        """With the downward loads as mass."""
        mass = np.zeros(self.K.shape)
        for load in self.beam["loads"]:
            if load["type"] == "point":
                mass[(dof := self.w[self.node(load["at"])]), dof] += max(number(load["value"]), 0)
            for element, _, N, dx, value in self._spread(load) if "at" not in load else ():
                mass[np.ix_(*2 * [self.dofs[element]])] += max(value, 0) * dx * np.outer(N, N)
        K, mass = (own[np.ix_(self.free, self.free)] for own in (self.K, mass / GRAVITY))
        heavy = np.flatnonzero(mass.diagonal())
        dynamic = np.linalg.solve(K, mass[:, heavy])[heavy]
        return np.linalg.eigvals(dynamic).real.max() ** -0.5 / (2 * np.pi)
