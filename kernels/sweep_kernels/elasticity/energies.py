"""Two solutions of div(G grad u) = -f with no flux through free edges, and the gap between them.

One is the warping u, which is continuous. The other is a stress t = t0 + curl(psi) that is in
equilibrium exactly: div t0 = -f, and psi is constant along each loop of free edges. By the theorem
of Prager and Synge the true integral of G |grad u|^2 lies between

    upper = integral of |t|^2 / G    and    upper - integral of |t - G grad u|^2 / G,

whatever the mesh. Elements are cubic, on a quadratic map z(x, y) that follows arcs. A flux is a
stress pulled back to the reference triangle: t = (z_x flux.real + z_y flux.imag) / J.
"""

import numpy as np

from sweep_kernels.elasticity.cubic_triangle import (
    CORNERS,
    NODES,
    POINTS,
    SAMPLES,
    SHARES,
    SLOPES,
    VALUES,
    WEIGHTS,
)
from sweep_kernels.elasticity.half_edges import (
    FREE,
    Floats,
    HalfEdges,
    Vectors,
    bow,
    cross,
    dot,
)
from sweep_kernels.jit import inner, kernel

# What is kept at each quadrature point. `load` is the linear part of f J, and `rest` the remainder,
# which only a curved element has.
SAMPLE = np.dtype(
    [
        ("z", "c16"),
        ("z_x", "c16"),
        ("z_y", "c16"),
        ("J", "f8"),
        ("load", "f8"),
        ("rest", "f8"),
        ("flux", "c16"),
    ],
    align=True,
)
Samples = HalfEdges


@kernel
def map_points(mesh: HalfEdges, points: Vectors, samples: Samples) -> float:
    """Fill z, its derivatives and J at reference `points` of each triangle. Returns the least J."""
    least = np.inf
    for triangle in range(len(samples)):
        edge = 3 * triangle
        origin = mesh[edge].start
        across, up = mesh[edge + 1].start - origin, mesh[edge + 2].start - origin
        first, second, third = bow(mesh, edge), bow(mesh, edge + 1), bow(mesh, edge + 2)
        for index in range(len(points)):
            x, y, sample = points[index].real, points[index].imag, samples[triangle, index]
            rest = 1 - x - y
            sample.z = origin + x * (across + rest * first + y * second) + y * (up + rest * third)
            sample.z_x = across + (rest - x) * first + y * (second - third)
            sample.z_y = up + (rest - y) * third + x * (second - first)
            sample.J = cross(sample.z_x, sample.z_y)
            least = min(least, sample.J)
    return least


@kernel
def apply_load(samples: Samples, E: Floats, lever: complex, corner_loads: Floats) -> float:
    """Load the mesh with f = E (z - centroid) . lever, and return the upward force that it makes.

    The centroid is the mesh's own, so that the loads sum to zero. Fills `load`, and its values at
    the corners.
    """
    stiffness = moment = force = 0.0
    for triangle in range(len(samples)):
        for index in range(SAMPLES):
            sample = samples[triangle, index]
            stiffness += E[triangle] * WEIGHTS[index] * sample.J
            moment += E[triangle] * WEIGHTS[index] * sample.J * dot(sample.z, lever)
    for triangle in range(len(samples)):
        for corner in range(3):
            corner_loads[triangle, corner] = 0.0
        for index in range(SAMPLES):
            sample = samples[triangle, index]
            sample.rest = E[triangle] * (dot(sample.z, lever) - moment / stiffness) * sample.J
            for corner in range(3):  # 24 (share - 1/4) is the dual basis of the area coordinates
                dual = 24 * SHARES[index, corner] - 6
                corner_loads[triangle, corner] += WEIGHTS[index] * sample.rest * dual
        for index in range(SAMPLES):
            sample = samples[triangle, index]
            sample.load = 0.0
            for corner in range(3):
                sample.load += corner_loads[triangle, corner] * SHARES[index, corner]
            sample.rest -= sample.load
            force += WEIGHTS[index] * sample.load * sample.z.imag
    return force


@kernel
def balance(mesh: HalfEdges, corner_loads: Floats, samples: Samples) -> int:
    """Fill `flux` with t0, which carries each triangle's load to the first along a spanning tree.

    flux = sum over corners c of (q - load_c share_c / 3) (point - c), with q the outflow through
    the opposite edge. Returns the number of triangles that the tree reaches.
    """
    entries, outflows = np.empty(len(samples), np.int64), np.empty(len(mesh), np.float64)
    is_reached = np.empty(len(samples), np.int64)
    for edge in range(len(mesh)):
        outflows[edge], is_reached[edge // 3] = 0.0, edge < 3
    entries[0], reached, place = 0, 1, 0
    while place < reached:
        for side in range(3):
            twin = mesh[entries[place] // 3 * 3 + side].twin
            if twin != FREE and not is_reached[twin // 3]:
                is_reached[twin // 3], entries[reached] = True, twin
                reached += 1
        place += 1
    for place in range(reached - 1, -1, -1):
        entry = entries[place]
        triangle, excess = entry // 3, 0.0
        for corner in range(3):
            excess += corner_loads[triangle, corner] / 6 + outflows[3 * triangle + corner]
        if place:
            outflows[entry], outflows[mesh[entry].twin] = -excess, excess
        for index in range(SAMPLES):
            flux = 0j
            for corner in range(3):
                local = corner_loads[triangle, corner] * SHARES[index, corner] / 3
                outflow = outflows[3 * triangle + (corner + 1) % 3]
                flux += (outflow - local) * (POINTS[index] - CORNERS[corner])
            samples[triangle, index].flux = flux
    return reached


@inner
def _pushed(sample: Samples, flux: complex) -> complex:
    """J times the stress of a flux."""
    return sample.z_x * flux.real + sample.z_y * flux.imag  # type: ignore[attr-defined]


@kernel
def integrate(
    samples: Samples, G: Floats, matrices: Floats, warping_loads: Floats, stream_loads: Floats
) -> None:
    """Fill each element's integrals of grad N . grad N, of f N, and of -t0 . curl N / G."""
    curls = np.empty(2 * NODES, np.float64)
    for triangle in range(len(samples)):
        for row in range(NODES):
            warping_loads[triangle, row] = stream_loads[triangle, row] = 0.0
            for column in range(NODES):
                matrices[triangle, row, column] = 0.0
        for index in range(SAMPLES):
            sample = samples[triangle, index]
            weight, stress = WEIGHTS[index] / sample.J, _pushed(sample, sample.flux)
            for row in range(NODES):
                curl = _pushed(sample, -1j * SLOPES[index, row])
                curls[row], curls[NODES + row] = curl.real, curl.imag
                warping_loads[triangle, row] += WEIGHTS[index] * sample.load * VALUES[index, row]
                stream_loads[triangle, row] -= weight / G[triangle] * dot(stress, curl)
            for row in range(NODES):
                across, up = weight * curls[row], weight * curls[NODES + row]
                for column in range(NODES):
                    product = across * curls[column] + up * curls[NODES + column]
                    matrices[triangle, row, column] += product


@kernel
def compare(samples: Samples, G: Floats, warping: Floats, stream: Floats, gaps: Floats) -> float:
    """Add curl(psi) to `flux`, fill each triangle's part of the gap, and return the upper bound."""
    upper = 0.0
    for triangle in range(len(samples)):
        gaps[triangle] = 0.0
        for index in range(SAMPLES):
            sample, slope = samples[triangle, index], 0j
            for node in range(1, NODES):
                rise = stream[triangle, node] - stream[triangle, 0]
                sample.flux -= 1j * SLOPES[index, node] * rise
                slope += SLOPES[index, node] * (warping[triangle, node] - warping[triangle, 0])
            stress = _pushed(sample, sample.flux)
            misfit = stress - 1j * G[triangle] * _pushed(sample, -1j * slope)
            weight = WEIGHTS[index] / (sample.J * G[triangle])
            upper += weight * dot(stress, stress)
            gaps[triangle] += weight * dot(misfit, misfit)
    return upper


@kernel
def weigh_rest(samples: Samples, warping: Floats, shear_strain: float, effects: Floats) -> None:
    """Fill the first-order change in the energy, at a given force, that each `rest` would make.

    That is twice the integral of rest (u - shear_strain y).
    """
    for triangle in range(len(samples)):
        effects[triangle] = 0.0
        for index in range(SAMPLES):
            sample = samples[triangle, index]
            relative = -shear_strain * sample.z.imag
            for node in range(NODES):
                relative += VALUES[index, node] * (warping[triangle, node] - warping[triangle, 0])
            effects[triangle] += 2 * WEIGHTS[index] * sample.rest * relative
