"""Least squares for the two compliances, 1/EI and 1/GA."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError

Floats = NDArray[np.float64]

# Few tests repeat to better than this, however well two or three points happen to agree.
LEAST_SCATTER = 0.005


@dataclass(frozen=True)
class Estimate:
    """`compliances` are 1/EI and 1/GA; the latter is 0 where the tests show no shear.

    `errors` are their relative standard errors, NaN without a test to spare. `doubts` are the
    same for a scatter of at least LEAST_SCATTER.
    """

    compliances: Floats
    errors: Floats
    doubts: Floats


def estimate(design: Floats, target: Floats) -> Estimate:
    """Solve design @ compliances = target, whose rows are scaled by the measured deflection."""
    norms = np.linalg.norm(design, axis=0)
    if norms.all() and np.linalg.matrix_rank(design / norms, tol=1e-9) == 2:
        both = _solve(design / norms, target, norms)
        if both.compliances[0] <= 0:
            raise SweepError(
                "no positive E fits: deflection over load does not grow with the span as bending "
                "makes it; check the columns and their units, or test over spans further apart"
            )
        if both.compliances[1] > 0:
            return both
    if design[:, 0] @ target <= 0:
        raise SweepError("no positive E fits: the supports alone explain the deflections")
    alone = _solve(design[:, :1] / norms[0], target, norms[:1])
    return Estimate(
        np.append(alone.compliances, 0.0),
        np.append(alone.errors, np.nan),
        np.append(alone.doubts, np.inf),
    )


def _solve(design: Floats, target: Floats, norms: Floats) -> Estimate:
    inverse = np.linalg.pinv(design)
    solution = inverse @ target
    spare = len(target) - len(solution)
    scatter = np.linalg.norm(design @ solution - target) / np.sqrt(spare) if spare else np.nan
    with np.errstate(divide="ignore", invalid="ignore"):
        gain = np.linalg.norm(inverse, axis=1) / np.abs(solution)
        return Estimate(solution / norms, gain * scatter, gain * np.fmax(scatter, LEAST_SCATTER))
