"""The reference triangle (0, 1, i): cubic Lagrange shape functions and a quadrature rule.

The nodes are the three corners, two on each edge in its direction, and the centre.
"""

import numpy as np

from sweep_kernels.elasticity.half_edges import Floats, Vectors

NODES = 10
CORNERS = np.array([0, 1, 1j])
_EDGES = zip(CORNERS, np.roll(CORNERS, -1), strict=True)
_THIRDS = [start + (end - start) * step / 3 for start, end in _EDGES for step in (1, 2)]
NODE_POINTS = np.array([*CORNERS, *_THIRDS, CORNERS.mean()])


def monomials(points: Vectors, degree: int) -> Floats:
    """1, x, y, x^2, x y, y^2, ... at each point."""
    powers = [(total - up, up) for total in range(degree + 1) for up in range(total + 1)]
    return np.stack([points.real**across * points.imag**up for across, up in powers], axis=-1)


def _radon_rule() -> tuple[Floats, Floats]:
    """Radon's seven points, exact to degree 5, in area coordinates, and their weights."""
    shares, weights = [np.full((1, 3), 1 / 3)], [9 / 80]
    for root in (-np.sqrt(15), np.sqrt(15)):
        small = (6 + root) / 21
        shares.append(small + (1 - 3 * small) * np.eye(3))
        weights += 3 * [(155 + root) / 2400]
    return np.concatenate(shares), np.array(weights)


def _shape_functions(points: Vectors) -> tuple[Floats, Vectors]:
    """The values and the gradients, by point and node."""
    coefficients = np.linalg.inv(monomials(NODE_POINTS, 3))
    lower, slopes = monomials(points, 2), np.zeros((len(points), NODES), dtype=np.complex128)
    for term, (total, up) in enumerate((t, u) for t in range(3) for u in range(t + 1)):
        slopes[:, term + total + 1] += (total - up + 1) * lower[:, term]
        slopes[:, term + total + 2] += 1j * (up + 1) * lower[:, term]
    return monomials(points, 3) @ coefficients, slopes @ coefficients


SHARES, WEIGHTS = _radon_rule()
SAMPLES = len(WEIGHTS)
POINTS = SHARES @ CORNERS
VALUES, SLOPES = _shape_functions(POINTS)
# Values at POINTS times this are the coefficients of a quadratic's `monomials`.
QUADRATIC_FIT = np.linalg.pinv(monomials(POINTS, 2)).T
