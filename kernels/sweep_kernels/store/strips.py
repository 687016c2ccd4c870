"""Summarising, checksumming and writing a strip of a block's rows, for every variable at once."""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from sweep_kernels.jit import inner, kernel
from sweep_kernels.store.checksums import checksum
from sweep_kernels.store.limits import add_summary

# The columns of `outlets`: a file's descriptor, or -1; the checksum so far; and how many bytes of
# the last strip went to the file.
FILE, CHECKSUM, WRITTEN = range(3)


class Strips(NamedTuple):
    """How a block's rows lie in a variable's room, and how they leave it.

    They leave in whole steps. The end of a row that overran a step waits in front of the next rows.
    """

    lead: int  # where the rows start
    step: int
    beams: int
    members: int
    width: int
    used: int  # of the width. The rest is padding
    write: int  # the address of the C library's `write`, or 0
    checksums: bool  # whether the kernel takes them


@inner(allocates=False)
def leaving(strips: Strips, run: tuple[int, int]) -> tuple[int, int, int]:
    """Where the values that leave with a run of members start and end, and how many then wait."""
    (low, high), width = run, strips.beams * strips.width
    waiting = 0 if high == strips.members else high * width % strips.step
    end = strips.lead + (high - low) * width - waiting
    return strips.lead - low * width % strips.step, end, waiting


@intrinsic
def _write(context: Any, write: Any, file: Any, address: Any, size: Any) -> Any:
    """Call the C function at `write`."""

    def lower(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        kind = ir.FunctionType(cgutils.intp_t, [cgutils.int32_t, cgutils.intp_t, cgutils.intp_t])
        return builder.call(builder.inttoptr(given[0], kind.as_pointer()), given[1:])

    return types.intp(types.intp, types.int32, types.intp, types.intp), lower


@kernel(allocates=False)
def send_strip(
    strips: Strips,
    outlets: np.ndarray,
    summaries: tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray],
    run: tuple[int, int],
    rooms: np.ndarray,
) -> bool:
    """Take the rows of a run of members into the summaries, pad them with NaN, and pass them on.

    `summaries` has the thresholds and the limits by column of `add_summary`, how many of each a
    variable takes, or -1 if it has no summary, and the summaries themselves.

    Return whether the caller must finish: take the checksums unless the kernel does, write what
    was not WRITTEN, and move the waiting values to the front.
    """
    thresholds, by_column, taken, found = summaries
    lead, width, used = strips.lead, strips.width, strips.used
    (start, end, waiting), is_done = leaving(strips, run), strips.checksums
    rows, size = strips.beams * (run[1] - run[0]), (end - start) * rooms.itemsize
    for variable in range(len(rooms)):
        values, outlet = rooms[variable, lead:], outlets[variable]
        if taken[variable, 0] >= 0:
            own, by_own = thresholds[: taken[variable, 0]], by_column[: taken[variable, 1]]
            add_summary(values, rows, width, used, own, by_own, found[variable])
        for row in range(rows if used < width else 0):
            for column in range(used, width):
                values[np.uint64(row * width + column)] = np.nan
        address, written = np.int64(rooms[variable, start:].ctypes.data).item(), 0
        if strips.checksums:
            outlet[CHECKSUM] = checksum(address, size, outlet[CHECKSUM])
        if strips.write and outlet[FILE] >= 0:
            written = _write(strips.write, outlet[FILE], address, size)  # type: ignore[call-arg]
        outlet[WRITTEN] = written if written > 0 else 0
        is_done &= written == size
    for variable in range(len(rooms) if is_done else 0):
        front, back = rooms[variable, lead - waiting :], rooms[variable, end:]
        for index in range(waiting):
            front[np.uint64(index)] = back[np.uint64(index)]
    return not is_done


def compile_sending(dtype: Any) -> None:
    """Compile or load `send_strip` for values of `dtype`."""
    nothing, outlets = np.empty(0), np.empty((0, 0), np.int64)
    summaries = nothing, nothing, outlets, np.empty((0, 0))
    send_strip(
        Strips(0, 1, 0, 0, 0, 0, 0, False), outlets, summaries, (0, 0), np.empty((0, 0), dtype)
    )
