"""Moduli under sustained load: E / (1 + creep r) and G / (1 + shear_creep r), for a share r."""

import numpy as np
from numpy.typing import NDArray

from sweep.study.materials import Materials
from sweep.study.sections import LAYER_CREEPS, Sections
from sweep_kernels.sections import codes

Floats = NDArray[np.float64]
_MODULI = slice(codes.LAYER_E, codes.LAYER_G + 1)


def crept_materials(
    materials: Materials, chosen: slice | NDArray[np.int64], share: float
) -> Floats:
    """A row of E, G and density for each chosen material."""
    constants = np.array([materials.E[chosen], materials.G[chosen], materials.density[chosen]]).T
    if share:
        factors = np.stack([materials.creep[chosen], materials.shear_creep[chosen]], axis=1)
        constants[:, :2] /= 1 + share * np.nan_to_num(factors)
    return constants


def crept_layers(layers: Floats, share: float) -> Floats:
    """Rows of `Sections.layers`, with the moduli of those that have a material of their own."""
    if not share:
        return layers
    crept = layers.copy()
    crept[:, _MODULI] /= 1 + share * np.nan_to_num(layers[:, LAYER_CREEPS])
    return crept


def own_creep(sections: Sections) -> tuple[Floats, NDArray[np.bool_]]:
    """The two creep factors of each section's own parts, and the sections whose parts differ.

    Where they agree, creep only scales the section's EI and GA.
    """
    stated = sections.sizes[:, codes.GIVEN_CREEP : codes.GIVEN_SHEAR_CREEP + 1]
    factors = np.where((sections.shape == codes.RIGIDITY)[:, None], np.nan_to_num(stated), 0.0)
    by_layer, layered = np.nan_to_num(sections.layers[:, LAYER_CREEPS]), sections.layer_count
    factors[layered > 0] = by_layer[sections.offsets()[:-1][layered > 0]]
    differs = (by_layer != np.repeat(factors, layered, axis=0)).any(axis=1)
    return factors.T, sections.any_layer(differs)
