"""Rows of a table from sheets, on which each term is a polynomial in the span."""

import numpy as np

from sweep_kernels.curves.cells import FIRST_TERM, TERMS
from sweep_kernels.jit import borrowing_kernel


@borrowing_kernel
def fill_rows(
    heads: np.ndarray, terms: np.ndarray, sheets: np.ndarray, places: np.ndarray, rows: np.ndarray
) -> None:
    """Each row is its sheet's at its place. `terms` are by sheet, power of the place, and term."""
    for row in range(len(rows)):
        sheet, place = np.uint64(sheets[row]), places[row]
        for column in range(FIRST_TERM):
            rows[row, column] = heads[sheet, column]
        for term in range(TERMS):
            value = 0.0
            for power in range(TERMS):
                value = value * place + terms[sheet, TERMS - 1 - power, term]
            rows[row, FIRST_TERM + term] = value
