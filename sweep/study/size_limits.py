"""Limits on the size of a study, checked before anything large is allocated."""

from sweep.errors import SweepError

AXIS_LENGTHS = {"beam": 100_000, "material": 100_000, "section": 4_000_000, "span": 20_000_000}
RANGE_LENGTH = AXIS_LENGTHS["span"]
BEAM_PARTS = 2_000_000  # supports, hinges, segments and loads of all beams together
CHECKS = 1_000
COMBINATIONS = 256  # of one check's lists of factors
CONFIG_BYTES = 16_000_000
CASES = 10**13

# Sizes of a non-zero SI value. Within them no product in the kernels leaves float64's range.
SMALLEST, LARGEST = 1e-15, 1e18


def check_axis(axis: str, length: int) -> None:
    """Refuse an axis that is longer than its limit."""
    if length > AXIS_LENGTHS[axis]:
        raise SweepError(
            f"{length:,} {axis}s are more than the limit of {AXIS_LENGTHS[axis]:,}; "
            "use coarser ranges, or split the study"
        )
