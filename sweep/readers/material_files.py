"""Materials from a user's table."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sweep.config.context import Context
from sweep.config.tables import Table


class MaterialFile(Table):
    """Materials read from a CSV, TSV or XLSX file."""

    file: str
    unit: str | None = None
    columns: dict[str, str] = {}
    sheet: str | None = None


@dataclass(frozen=True)
class MaterialRows:
    """`values` has every key of a material, in SI, with NaN where the file gives none."""

    names: list[str]
    values: dict[str, NDArray[np.float64]]
    lines: NDArray[np.int64]


def read_materials(table: MaterialFile, context: Context) -> MaterialRows:
    """The usable rows of the file."""
    raise NotImplementedError
