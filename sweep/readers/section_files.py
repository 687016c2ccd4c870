"""Sections from a user's table."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sweep.config.context import Context
from sweep.config.tables import Table


class SectionFile(Table):
    """Sections read from a CSV, TSV or XLSX file."""

    file: str
    shape: str | None = None
    unit: str | None = None
    columns: dict[str, str] = {}
    sheet: str | None = None


@dataclass(frozen=True)
class SectionRows:
    """The rows of one shape, in SI. `area` and `second_moment` are the file's own, or NaN."""

    shape: str
    names: list[str]
    sizes: dict[str, NDArray[np.float64]]
    lines: NDArray[np.int64]
    area: NDArray[np.float64]
    second_moment: NDArray[np.float64]


def read_sections(table: SectionFile, context: Context) -> list[SectionRows]:
    """The usable rows of the file, grouped by shape."""
    raise NotImplementedError
