"""Gaussian elimination with row exchanges on a band matrix (Golub and Van Loan, section 4.3).

Entry (row, column) is `matrix[row, band + column - row]`. A row has 3 band + 1 places, since the
exchanges widen the upper band.
"""

import numpy as np

from sweep_kernels.jit import inner


@inner(allocates=False, inline=True)
def factorise(matrix: np.ndarray, band: int, pivots: np.ndarray) -> None:
    """Overwrite the matrix with its factors, and the diagonal with its reciprocals."""
    size, last_column = len(matrix), 0
    for k in range(size):
        below, pivot, largest = min(band, size - 1 - k), 0, abs(matrix[k, band])
        for down in range(1, below + 1):
            if abs(matrix[k + down, band - down]) > largest:
                pivot, largest = down, abs(matrix[k + down, band - down])
        pivots[k], last_column = k + pivot, max(last_column, min(k + pivot + band, size - 1))
        top, width = matrix[k, band:], np.uint64(last_column - k + 1)
        if pivot:
            other = matrix[k + pivot, band - pivot :]
            for column in range(width):
                top[column], other[column] = other[column], top[column]
        inverse = top[0] = 1 / top[0]
        for down in range(1, below + 1):
            row = matrix[k + down, band - down :]
            if row[0] != 0:
                ratio = row[0] = row[0] * inverse
                for column in range(np.uint64(1), width):
                    row[column] -= ratio * top[column]


@inner(allocates=False, inline=True)
def substitute(matrix: np.ndarray, band: int, pivots: np.ndarray, values: np.ndarray) -> None:
    """Overwrite the right-hand side with the solution."""
    size = len(matrix)
    for k in range(size):
        value = values[pivots[k]]
        values[pivots[k]], values[k] = values[k], value
        for down in range(1, min(band, size - 1 - k) + 1):
            values[k + down] -= matrix[k + down, band - down] * value
    for k in range(size - 1, -1, -1):
        value, row, later = values[k], matrix[k, band:], values[k:]
        for across in range(min(2 * band, size - 1 - k), 0, -1):
            value -= row[np.uint64(across)] * later[np.uint64(across)]
        values[k] = value * row[0]
