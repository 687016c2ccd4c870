"""Lines that describe a study or a store."""

from collections.abc import Mapping
from typing import Any

from sweep.display.counts import counted


def cases_line(cases: int, axes: Mapping[str, int]) -> str:
    """How the number of cases comes about."""
    return f"{counted(cases, 'case')}: {' x '.join(counted(n, axis) for axis, n in axes.items())}"


def shear_lines(info: Mapping[str, Any]) -> list[str]:
    """How many cases exceed each usual threshold, from `sweep.info`."""
    width = len(f"{max(info['shear_above'].values(), default=0):,}")
    return [
        f"shear above {threshold:>3.0%}: {count:>{width},} cases ({count / info['cases']:.1%})"
        for threshold, count in info["shear_above"].items()
    ]
