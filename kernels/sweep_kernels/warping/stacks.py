"""The modes of stacks, in which all at one height moves alike.

A shape is known at the Gauss points of each layer, and so is a polynomial of degree seven there.
Its flow at a height is the integral of E b s below it. That strains a layer by q / (G b), and makes
a joint slip by q / k, with k the slip modulus over the spacing.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from sweep_kernels.jit import inner, kernel
from sweep_kernels.warping.decoupling import decouple, weighted

# Columns of a layer. The gap and 1 / k are those of the joint below it. The temperatures are those
# of its faces, as a share of the difference between the bottom and the top.
THICKNESS, FOOT, HEAD, E, G, GAP, SLIP, FOOT_HEAT, HEAD_HEAT = range(9)
POINTS, CUTS = 8, 9  # of a layer. Its cuts are evenly spaced, from face to face
HEAT_SHAPES = 2  # the temperature and its warping, if that is not linear over the depth
LOOSEST = 1e10  # a joint counts as no softer than that which makes 1 / a this many depths, squared

_NODES, _WEIGHTS = legendre.leggauss(POINTS)
_LAGRANGE = np.linalg.inv(legendre.legvander(_NODES, POINTS - 1))
_RISING = legendre.legint(_LAGRANGE, lbnd=-1) / 2
HEIGHTS, WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2
# From values at the Gauss points: the integral up to each of those and up to each cut, and the
# value at each cut.
UP_TO_POINT = np.ascontiguousarray(legendre.legval(_NODES, _RISING).T)
UP_TO_CUT = np.ascontiguousarray(legendre.legval(np.linspace(-1, 1, CUTS), _RISING).T)
AT_CUT = np.ascontiguousarray(legendre.legval(np.linspace(-1, 1, CUTS), _LAGRANGE).T)


class Found(NamedTuple):
    """By stack. The last two have the stress of a unit moment, and the flow of a unit slope."""

    modes: np.ndarray  # [stack, a r or h / EI, mode]
    rigidities: np.ndarray  # [stack]: EI and u
    slips: np.ndarray  # [stack, layer]: 1 / k, as it was counted
    stresses: np.ndarray  # [stack, layer, cut, mode]
    flows: np.ndarray  # [stack, layer, cut, mode]


@inner(allocates=False)
def _weigh(layers: np.ndarray, stiffness: np.ndarray, give: np.ndarray, rows: np.ndarray) -> float:
    """Fill E b dz and dz / (G b), the joints' 1 / k after those, and the plane shape and the
    temperature in `rows`. Return the depth."""
    depth, size = 0.0, len(stiffness)
    for index in range(len(layers)):
        layer, depth = layers[index], depth + layers[index, GAP]
        for point in range(POINTS):
            at, own, step = (
                HEIGHTS[point],
                index * POINTS + point,
                WEIGHTS[point] * layer[THICKNESS],
            )
            width = layer[FOOT] + (layer[HEAD] - layer[FOOT]) * at
            stiffness[own], give[own] = layer[E] * width * step, step / (layer[G] * width)
            rows[0, own] = -(depth + at * layer[THICKNESS])
            rows[1, own] = layer[FOOT_HEAT] + (layer[HEAD_HEAT] - layer[FOOT_HEAT]) * at
        depth += layer[THICKNESS]
    total = below = 0.0
    for own in range(size):
        total += stiffness[own]
    for index in range(len(layers)):
        parted = below * (total - below) / total  # the axial stiffnesses on its sides, in series
        give[size + index] = min(layers[index, SLIP], LOOSEST * depth * depth / max(parted, 1e-300))
        for point in range(POINTS):
            below += stiffness[index * POINTS + point]
    return depth


@inner(allocates=False)
def _normalise(stiffness: np.ndarray, shapes: np.ndarray, j: int) -> float:
    """Rid shape j of its axial force and of the shapes before it, and scale it. Return its size."""
    shape, size = shapes[j], 0.0
    for _ in range(2):  # twice is enough, since the second removes what rounding left
        force = total = 0.0
        for point in range(len(shape)):
            force, total = force + stiffness[point] * shape[point], total + stiffness[point]
        for point in range(len(shape)):
            shape[point] -= force / total
        for earlier in range(j):
            share = weighted(stiffness, shapes[earlier], shape)
            for point in range(len(shape)):
                shape[point] -= share * shapes[earlier, point]
        size = math.sqrt(weighted(stiffness, shape, shape))
    for point in range(len(shape)):
        shape[point] *= 1 / size
    return size


@inner(allocates=False)
def _fill_flow(stiffness: np.ndarray, shape: np.ndarray, flow: np.ndarray) -> None:
    """At the Gauss points, and then at the foot of each layer."""
    below = 0.0
    for first in range(0, len(shape), POINTS):
        flow[len(shape) + first // POINTS] = below
        for point in range(POINTS):
            flow[first + point] = below
        for other in range(POINTS):
            force = stiffness[first + other] * shape[first + other]
            for point in range(POINTS):
                flow[first + point] += UP_TO_POINT[point, other] / WEIGHTS[other] * force
            below += force


@inner(allocates=False)
def _fill_warping(give: np.ndarray, flow: np.ndarray, shape: np.ndarray) -> None:
    """The integral of the shear strain and the slips that a flow causes."""
    below = 0.0
    for first in range(0, len(shape), POINTS):
        below += give[len(shape) + first // POINTS] * flow[len(shape) + first // POINTS]
        for point in range(POINTS):
            shape[first + point] = below
        for other in range(POINTS):
            slide = give[first + other] * flow[first + other]
            for point in range(POINTS):
                shape[first + point] += UP_TO_POINT[point, other] / WEIGHTS[other] * slide
            below += slide


@inner(allocates=False)
def _read_cuts(
    layers: np.ndarray,
    stiffness: np.ndarray,
    shape: np.ndarray,
    scale: float,
    stresses: np.ndarray,
    flows: np.ndarray,
) -> None:
    """One mode's stress and flow, by layer and cut."""
    below = 0.0
    for index in range(len(layers)):
        for cut in range(CUTS):
            value, flow = 0.0, below
            for point in range(POINTS):
                own = index * POINTS + point
                value += AT_CUT[cut, point] * shape[own]
                flow += UP_TO_CUT[cut, point] / WEIGHTS[point] * (stiffness[own] * shape[own])
            stresses[index, cut], flows[index, cut] = layers[index, E] * value * scale, flow * scale
        below = flow


@kernel
def fill_stack_modes(stacks: np.ndarray, is_insulated: bool, found: Found) -> None:
    """Fill `found` for `stacks[stack, layer, column]`, with as many modes as it has room for.

    If they are insulated, the last shapes are the temperature and its warping.
    """
    count, size = found.modes.shape[2], POINTS * stacks.shape[1]
    stiffness, give, rows = np.zeros(size), np.zeros(size + stacks.shape[1]), np.zeros((2, size))
    shapes, flows = np.zeros((count, size)), np.zeros((count, len(give)))
    for stack in range(len(stacks)):
        depth, modes, root = _weigh(stacks[stack], stiffness, give, rows), found.modes[stack], 0.0
        for j in range(count):
            if j == 0 or (is_insulated and j == count - HEAT_SHAPES):
                for point in range(size):
                    shapes[j, point] = rows[min(j, 1), point]
            else:
                _fill_warping(give, flows[j - 1], shapes[j])
            own = _normalise(stiffness, shapes, j)
            root = root if j else own
            _fill_flow(stiffness, shapes[j], flows[j])
        for layer in range(stacks.shape[1]):
            found.slips[stack, layer] = give[size + layer]
        found.rigidities[stack, 0] = root * root
        found.rigidities[stack, 1] = decouple(shapes, flows, give, modes)
        for j in range(count):
            linear = 0.0 if j else 1 / depth
            modes[2, j] = weighted(stiffness, shapes[j], rows[1]) / root if is_insulated else linear
            stresses, cuts = found.stresses[stack, :, :, j], found.flows[stack, :, :, j]
            _read_cuts(stacks[stack], stiffness, shapes[j], 1 / root, stresses, cuts)
