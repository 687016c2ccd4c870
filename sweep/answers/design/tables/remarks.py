"""Warnings about odd cells, given once for a whole table."""

import warnings
from collections import Counter
from collections.abc import Iterator

from sweep.answers.design.tables.layout import Page
from sweep.errors import SweepWarning


def with_warnings(pages: Iterator[Page]) -> Iterator[Page]:
    """The pages, and after them one warning for each kind of odd cell."""
    remarks = Counter[str]()
    for page in pages:
        remarks += page.remarks
        yield page
    for text, count in remarks.items():
        warnings.warn(text.format(count), SweepWarning, stacklevel=2)
