"""The material axis of a study."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sweep.units.kinds import Coordinate

# Each constant's kind and long name.
CONSTANTS = {
    "E": ("modulus", "modulus of elasticity"),
    "G": ("modulus", "shear modulus"),
    "nu": ("number", "Poisson's ratio"),
    "density": ("density", "density"),
    "bending_strength": ("stress", "bending strength"),
    "shear_strength": ("stress", "shear strength"),
}
STRENGTHS = ("bending_strength", "shear_strength")
# Each takes the place of `bending_strength` for the stress of its sign.
SIGNED_STRENGTHS = {
    "tension_strength": ("stress", "strength in tension"),
    "compression_strength": ("stress", "strength in compression"),
}
ALL_STRENGTHS = (*STRENGTHS, *SIGNED_STRENGTHS)
# Creep factors, k_def. A material's `shear_creep` is its `creep` unless it has one of its own.
CREEP = {"creep": ("number", "creep factor"), "shear_creep": ("number", "creep factor in shear")}
OPTIONAL = CREEP | SIGNED_STRENGTHS  # those that the library does not have
_FIELDS = ("labels", *CONSTANTS, *OPTIONAL)


@dataclass(frozen=True, eq=False)
class Materials:
    """One entry a material, in SI; NaN where it has no value. `E` is the true modulus."""

    labels: NDArray[np.object_]
    E: NDArray[np.float64]
    G: NDArray[np.float64]
    nu: NDArray[np.float64]
    density: NDArray[np.float64]
    bending_strength: NDArray[np.float64]
    shear_strength: NDArray[np.float64]
    creep: NDArray[np.float64]
    shear_creep: NDArray[np.float64]
    tension_strength: NDArray[np.float64]
    compression_strength: NDArray[np.float64]

    def __len__(self) -> int:
        return len(self.labels)

    @classmethod
    def of(cls, labels: ArrayLike, **constants: ArrayLike) -> "Materials":
        """Materials with the given constants, and NaN for the others."""
        names = np.asarray(labels, dtype=object)
        columns = {
            key: np.full(len(names), constants.get(key, np.nan), float) for key in _FIELDS[1:]
        }
        unstated = np.isnan(columns["shear_creep"])
        columns["shear_creep"][unstated] = columns["creep"][unstated]
        return cls(names, **columns)

    @classmethod
    def joined(cls, parts: Sequence["Materials"]) -> "Materials":
        """`parts` end to end."""
        return cls(*(np.concatenate([getattr(part, name) for part in parts]) for name in _FIELDS))

    def take(self, indices: ArrayLike) -> "Materials":
        """The materials at `indices`, in that order."""
        picks = np.asarray(indices, dtype=np.int64)
        return Materials(*(getattr(self, name)[picks] for name in _FIELDS))

    def coordinates(self) -> dict[str, Coordinate]:
        """The constants, by name, and the optional ones that some material has."""
        given = {key: on for key, on in OPTIONAL.items() if not np.isnan(getattr(self, key)).all()}
        return {key: Coordinate(getattr(self, key), *on) for key, on in (CONSTANTS | given).items()}
