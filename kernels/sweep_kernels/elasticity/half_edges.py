"""A mesh of triangles as one array of half-edges.

Triangle t owns half-edges 3t, 3t + 1 and 3t + 2, which run anticlockwise. A half-edge's `twin` runs
the other way in the next triangle, and is FREE at a free edge. Only a face, which is a free edge or
a bond between two materials, may have a bulge.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sweep_kernels.jit import inner

# `mark` is the share of the way along at which the edge is to be split, or 0.
HALF_EDGE = np.dtype(
    [("start", "c16"), ("bulge", "f8"), ("twin", "i8"), ("material", "i8"), ("mark", "f8")],
    align=True,
)
FREE = -1

HalfEdges = NDArray[Any]
Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Vectors = NDArray[np.complex128]


@inner
def after(edge: int) -> int:
    """The next half-edge of the same triangle."""
    return edge - 2 if edge % 3 == 2 else edge + 1


@inner
def before(edge: int) -> int:
    """The previous half-edge of the same triangle."""
    return edge + 2 if edge % 3 == 0 else edge - 1


@inner
def dot(first: complex, second: complex) -> float:
    """The scalar product."""
    return first.real * second.real + first.imag * second.imag


@inner
def cross(first: complex, second: complex) -> float:
    """Twice the area between two vectors; positive if the second lies anticlockwise."""
    return first.real * second.imag - first.imag * second.real


@inner
def chord(mesh: HalfEdges, edge: int) -> complex:
    """The vector from a half-edge's start to its end."""
    return mesh[after(edge)].start - mesh[edge].start


@inner
def bow(mesh: HalfEdges, edge: int) -> complex:
    """An element's edge is start + s chord + s (1 - s) bow: the parabola with the arc's area."""
    bulge = mesh[edge].bulge
    return -2j * bulge * (1 + bulge * bulge / 5) * chord(mesh, edge)


@inner
def is_face(mesh: HalfEdges, edge: int) -> bool:
    """Whether a half-edge is free or lies between two materials."""
    twin = mesh[edge].twin
    return twin == FREE or mesh[twin].material != mesh[edge].material
