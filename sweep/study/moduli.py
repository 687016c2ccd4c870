"""The true E and G of a material from the constants that were given."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# For a rectangular test beam on a simple span, shear over bending deflection is this times
# (E/G) (depth/span)^2. Each is NACA Report 180's shear term over 12 times the bending term.
SHEAR_TERMS = {
    "centre": 0.3 / (12 / 48),
    "third_points": 0.2 / (12 * 23 / 1296),
    "uniform": 0.15 / (12 * 5 / 384),
}


def true_moduli(
    stated: Floats, shear: Floats, ratio: Floats, span_to_depth: Floats, loading: str = "centre"
) -> tuple[Floats, Floats]:
    """E and G. Where `shear` is NaN, G follows from `ratio`, the true E over G, or stays NaN.

    Where `span_to_depth` is not NaN, `stated` is an apparent E from such a test:
    1/stated = 1/E + c / (G span_to_depth^2). E is NaN if shear alone would exceed that deflection.
    """
    term = np.nan_to_num(SHEAR_TERMS[loading] / span_to_depth**2)
    bending_share = 1 - term * stated / shear
    from_shear = stated / np.where(bending_share > 1e-9, bending_share, np.nan)
    modulus = np.where(np.isnan(shear), stated * (1 + term * np.nan_to_num(ratio)), from_shear)
    return modulus, np.where(np.isnan(shear), modulus / ratio, shear)


def modulus_ratio(stated: Floats, nu: Floats) -> Floats:
    """E over G: as `stated`, or where that is NaN an isotropic material's 2 (1 + nu)."""
    return np.where(np.isnan(stated), 2 * (1 + nu), stated)
