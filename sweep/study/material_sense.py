"""Constants that no material has. The bounds are wide enough for foams, honeycombs and fibres."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from sweep.study.materials import STRENGTHS
from sweep.study.moduli import Floats

Fault = tuple[NDArray[np.bool_], str]

SOFTEST, STIFFEST = 1e3, 1.3e12  # E in Pa: below any foam, and above diamond
STIFFEST_IN_SHEAR = 6e11  # diamond again
LARGEST_RATIO = 1000  # E/G; wood in rolling shear and pitch fibres reach about 250
# A honeycomb has next to no E along the beam, and a G of up to a few GPa. A laminate with its
# fibres at 45 degrees has an E of up to 40 GPa, and a G of several times that.
_STIFFEST_CORE, _STIFFEST_BIAS_PLY, _BIAS_RATIO = 5e9, 4e10, 8
_DENSITIES = 1.0, 23_000.0  # kg/m3: aerogel and osmium
_RIGID = 1e9  # E in Pa, above which nothing is a foam or a rubber


def modulus_faults(modulus: Floats, shear: Floats) -> Iterator[Fault]:
    """Which pairs of E and G are impossible, and why. NaN is never at fault."""
    yield modulus > STIFFEST, "E is above that of diamond"
    yield modulus < SOFTEST, "E is below that of the softest foam"
    yield shear > STIFFEST_IN_SHEAR, "G is above that of diamond"
    yield modulus > LARGEST_RATIO * shear, f"E is over {LARGEST_RATIO:,} times G, as in no material"
    is_bias_ply = (modulus <= _STIFFEST_BIAS_PLY) & (shear <= _BIAS_RATIO * modulus)
    too_large = (shear > modulus) & (shear > _STIFFEST_CORE) & ~is_bias_ply
    yield too_large, "G is above E, as in no material this stiff"


def constant_faults(values: Mapping[str, Floats]) -> Iterator[Fault]:
    """Like `modulus_faults`, and also for density and strengths."""
    modulus, density = values["E"], values["density"]
    yield from modulus_faults(modulus, values["G"])
    yield (density < _DENSITIES[0]) | (density > _DENSITIES[1]), "no material has this density"
    yield (density > 4000) & (modulus < _RIGID), "E is too small for a material this dense"
    for key in STRENGTHS:
        yield (values[key] > 0.2 * modulus) & (modulus > _RIGID), f"{key} is over a fifth of E"


def is_unusual(modulus: Floats, shear: Floats) -> NDArray[np.bool_]:
    """A G over half of E is likelier a slip than a honeycomb or a laminate at 45 degrees."""
    return (2 * shear > modulus * (1 + 1e-9)) & (modulus > _RIGID)
