"""Limits on the size of a study, checked before anything large is allocated."""

from sweep.errors import SweepError

AXIS_LENGTHS = {"beam": 100_000, "material": 100_000, "section": 4_000_000, "span": 20_000_000}
RANGE_LENGTH = AXIS_LENGTHS["span"]
BEAM_PARTS = 2_000_000  # supports, hinges, segments and loads of all beams together
CHECKS = 1_000
COMBINATIONS = 256  # of one check's lists of factors
DESIGNS = 20_000_000  # combinations of parameters, times rows
DESIGN_ENTRIES = 20_000_000  # sections, materials or beams of one table, in all designs together
VARIANTS = 10_000  # different values of the names, counts and the like in one table
CONFIG_BYTES = 16_000_000
CASES = 10**13

# Sizes of a non-zero SI value. Within them no product in the kernels leaves float64's range.
SMALLEST, LARGEST = 1e-15, 1e18


def too_many_entries(count: int) -> str:
    """The message for a table that comes to more than DESIGN_ENTRIES."""
    return (
        f"in all designs this table has {count:,} entries, which is more than can be held; "
        "use fewer values or rows, split the study, or call sweep.model on a part at a time"
    )


def check_axis(axis: str, length: int) -> None:
    """Refuse an axis that is longer than its limit."""
    if length > AXIS_LENGTHS[axis]:
        raise SweepError(
            f"{length:,} {axis}s are more than the limit of {AXIS_LENGTHS[axis]:,}; "
            "use coarser ranges, or split the study"
        )
