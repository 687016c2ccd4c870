"""What a table holds: labels down the side, columns across, and several parts to each cell."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from sweep.answers.design.checklist import Checklist
from sweep.answers.design.frame_stream import in_batches
from sweep.answers.design.rounding import Rounding
from sweep.display.frames import described, wide_frame
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.study.study import Study

LABELS = ("shear_model", "material", "section")
MOST_COLUMNS = 16_380  # a worksheet's, less the labels

# The parts of a cell. Those that end in GOVERNS index a checklist's rules; the others are in SI.
SHARE, WITH_SHEAR, WITHOUT_SHEAR, GOVERNS = "", "with shear", "without shear", "governs"
RANGE = (
    "range from", "range to", "range from without shear", "range to without shear",
    f"range {GOVERNS}",
)  # fmt: skip


def check_columns(count: int, axis: str) -> None:
    """Refuse a table that is wider than a worksheet."""
    if count > MOST_COLUMNS:
        raise SweepError(
            f"a table holds at most {MOST_COLUMNS:,} columns, not {count:,}; "
            f"choose fewer {axis}s with --where"
        )


@dataclass(frozen=True)
class Page:
    """Some rows: their labels by axis, and each part of their cells by (row, column).

    `remarks` counts odd cells under the warning that they call for.
    """

    labels: dict[str, Array]
    cells: dict[str, Array]
    remarks: Counter[str] = field(default_factory=Counter)

    def __len__(self) -> int:
        return len(self.labels["section"])

    @property
    def size(self) -> int:
        """The number of labels and parts."""
        return sum(values.size for values in (*self.labels.values(), *self.cells.values()))

    @classmethod
    def joined(cls, pages: Sequence["Page"]) -> "Page":
        """`pages` one below the other."""
        labels = {n: np.concatenate([page.labels[n] for page in pages]) for n in pages[0].labels}
        return cls(labels, {n: np.concatenate([p.cells[n] for p in pages]) for n in pages[0].cells})


@dataclass(frozen=True)
class Table:
    """`pages` can be read once. `notes` are the heading's sentences, and the first is the title.

    `rounding` says how a cell's numbers are written. `checklist` is there if the cells name what
    governs them.
    """

    study: Study
    columns: Sequence[str]
    pages: Iterator[Page]
    notes: Sequence[str]
    rounding: Rounding
    checklist: Checklist | None = None

    def full_pages(self) -> Iterator[Page]:
        """The pages, with small ones joined, so that the first sets good widths."""
        return map(Page.joined, in_batches(self.pages))

    def _parts(self, page: Page) -> dict[str, Array]:
        """Each part of the cells, with rules in words, by what follows a column's name."""
        parts: dict[str, Array] = {}
        for part, values in page.cells.items():
            if self.checklist and part.endswith(GOVERNS):
                checks, limits = self.checklist.governing(values)
                parts[part] = checks if self.checklist.has_checks else limits
                if self.checklist.has_checks:
                    parts[part.replace(GOVERNS, "limit")] = limits
            else:
                parts[part] = values
        return {part and f", {part}": values for part, values in parts.items()}

    def _flat(self, parts: Mapping[str, Array]) -> dict[str, Array]:
        """Each part of each column, as files and DataFrames have them."""
        return {
            column + ending: values[:, index]
            for index, column in enumerate(self.columns)
            for ending, values in parts.items()
        }

    def frame(self, page: Page) -> pd.DataFrame:
        """A page in SI, as a frame that knows its units."""
        cells = self._flat(self._parts(page))
        kinds = {name: self.rounding.kind for name, own in cells.items() if own.dtype != object}
        return described(wide_frame(page.labels | cells), kinds, self.rounding.system)

    def shown_parts(self, page: Page, percent: bool = False) -> dict[str, Array]:
        """Each part of the cells, by what follows a column's name, in the unit that this states."""
        rounding, shown = self.rounding, {}
        for ending, values in self._parts(page).items():
            if values.dtype == object or (rounding.kind == "fraction" and not percent):
                shown[ending] = values
            else:
                in_unit = rounding.shown(values.ravel())
                shown[f"{ending} [{rounding.unit}]"] = in_unit.reshape(values.shape)
        return shown

    def shown_columns(self, page: Page, percent: bool = False) -> dict[str, Any]:
        """A page's labels, and a column for each of `shown_parts` in each of its own."""
        return page.labels | self._flat(self.shown_parts(page, percent))
