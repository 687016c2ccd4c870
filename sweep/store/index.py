"""The index of a store: one row of summaries for each block."""

from collections.abc import Mapping

from sweep.engine.source import Field
from sweep.study.variables import CASE_VARIABLES

THRESHOLDS = (0.05, 0.1, 0.2)
# Finding limits slows a run, and queries seldom test these parts of the deflection.
UNBOUNDED = ("bending_deflection", "shear_deflection")
TOO_FAR = "deflection:above:L/10"  # the cases that deflect beyond the theory; since format 2


def above(threshold: float) -> str:
    """The column that counts the cases whose shear fraction exceeds one of THRESHOLDS."""
    return f"shear_fraction:above:{threshold}"


def is_summarised(name: str) -> bool:
    """Whether the index has more of a variable than its checksums."""
    return name in CASE_VARIABLES and name not in UNBOUNDED


def index_columns(fields: Mapping[str, Field]) -> list[str]:
    """The names of the index's columns, such as "deflection:max"."""
    columns = [f"{name}:crc32c" for name, field in fields.items() if not field.is_coordinate]
    for name in filter(is_summarised, fields):
        columns += [f"{name}:min", f"{name}:max"]
    columns += [above(t) for t in THRESHOLDS if "shear_fraction" in fields]
    return columns + [TOO_FAR] * ("deflection" in fields)
