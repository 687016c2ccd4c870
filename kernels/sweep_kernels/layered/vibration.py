"""The lowest natural frequency, without rotary inertia.

A mode of vibration is a deflection that the inertia of its own mass causes again. So 1 / omega^2 is
the largest eigenvalue of "load the mass with a deflection, and solve", which Lanczos's method finds
(Golub and Van Loan, Matrix Computations, chapter 10). The static solution is exact, and the load is
a straight line through two Gauss points on each short piece, which is good to about 1e-5.
"""

import math

import numpy as np

from sweep_kernels import items as it
from sweep_kernels.jit import inner, kernel
from sweep_kernels.layered import equations as eq
from sweep_kernels.layered import layout as lay
from sweep_kernels.layered import loads as ld
from sweep_kernels.layered.blocks import Members
from sweep_kernels.layered.codes import FROM_END, FROM_START, POWERS
from sweep_kernels.layered.states import solve_state

PIECES_A_BAY = 20
# The points of a station: itself, and the two Gauss points of the piece that starts there.
POINTS = (0.0, 0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))


@inner
def _masses(beam: ld.Beam, layout: lay.Layout, span: float, loading: np.ndarray) -> np.ndarray:
    """At each point, in kg: that of the downward loads."""
    x, masses = layout.stations[:, lay.X], np.zeros(3 * len(layout.stations))
    for index in range(len(beam.items)):
        item, first, last = beam.items[index], layout.ends[index, 0], layout.ends[index, 1]
        factor = ld.multiplier(beam, index, loading) / it.GRAVITY
        if item[it.KIND] == it.POINT and not factor * item[it.VALUE] < 0:
            masses[3 * first] += factor * item[it.VALUE]
        for piece in range(first, last if item[it.KIND] != it.THERMAL else first):
            start, rise = ld.line_load(item, x[last] - x[first], span)
            length = x[piece + 1] - x[piece]
            for point in (1, 2):
                load = factor * (start + rise * (x[piece] + POINTS[point] * length - x[first]))
                masses[3 * piece + point] += 0.0 if load < 0 else load * length / 2
    return masses


@inner(allocates=False)
def _deflection(work: eq.Work, piece: int, length: float, share: float) -> float:
    curves, modes, value = work.curves[0, 0, piece], work.modes[0], 0.0
    for power in range(POWERS - 1, -1, -1):
        value = value * share * length + curves[len(modes), power]
    for j in range(1, len(modes)):
        near = curves[j, FROM_START] * eq.decayed(modes[j, 0] * length * share)
        far = curves[j, FROM_END] * eq.decayed(modes[j, 0] * length * (1 - share))
        value += modes[j, 3] * (far - near)
    return value


@inner(allocates=False)
def _respond(
    layout: lay.Layout, work: eq.Work, masses: np.ndarray, shape: np.ndarray, out: np.ndarray
) -> None:
    """The scaled deflection at each point that has mass, under forces of mass times `shape`."""
    x, loads, last = layout.stations[:, lay.X], work.loads[0, 0], len(layout.stations) - 1
    for station in range(last + 1):
        loads[station, ld.FORCE] = masses[3 * station] * shape[3 * station]
    for piece in range(last):
        length, point = x[piece + 1] - x[piece], 3 * piece + 1
        first = 2 * masses[point] * shape[point] / length
        second = 2 * masses[point + 1] * shape[point + 1] / length
        rise = loads[piece, ld.RISE] = (second - first) / ((POINTS[2] - POINTS[1]) * length)
        loads[piece, ld.LINE] = first - rise * POINTS[1] * length
    solve_state(layout, work, 0, 0)
    for point in range(3 * last + 1):
        piece, out[point] = min(point // 3, last - 1), 0.0
        if masses[point] != 0 and not (point % 3 == 0 and layout.stations[point // 3, lay.HELD]):
            share = POINTS[point % 3] if point < 3 * last else 1.0
            out[point] = _deflection(work, piece, x[piece + 1] - x[piece], share)


@inner(allocates=False)
def _product(masses: np.ndarray, first: np.ndarray, second: np.ndarray) -> float:
    total = 0.0
    for point in range(len(masses)):
        total += masses[point] * first[point] * second[point]
    return total


@inner(allocates=False)
def _largest_eigenvalue(rows: np.ndarray, count: int, low: float) -> float:
    """Of a tridiagonal matrix, by bisection on the signs of its pivots. It is at least `low`.

    A row has its diagonal entry, and the one that joins it to the row before.
    """
    high = max(low, rows[count - 1, 0]) + rows[count - 1, 1]
    while high - low > 1e-13 * high:
        middle, pivot, row = (low + high) / 2, 1.0, 0
        while row < count and pivot > 0:
            pivot, row = middle - rows[row, 0] - rows[row, 1] * rows[row, 1] / pivot, row + 1
        low, high = (low, middle) if pivot > 0 else (middle, high)
    return high


@inner
def _lanczos(layout: lay.Layout, work: eq.Work, masses: np.ndarray) -> float:
    """The largest eigenvalue of `_respond`. The start is uneven, so that it lacks no mode."""
    bays, size = lay.bay_count(layout), len(masses)
    before, shape, after = np.zeros(size), np.zeros(size), np.zeros(size)
    for point in range(size):
        station = layout.stations[point // 3]
        sign = 1 - 2 * (station[lay.BAY] % 2)
        after[point] = sign + 0.3 + 0.5 * ((0.618 * station[lay.BAY] + 0.3 * station[lay.X]) % 1)
    rows, largest = np.zeros((3 * bays + 40, 2)), 0.0
    for step in range(len(rows)):
        norm = math.sqrt(_product(masses, after, after))
        if not norm > 1e-9 * largest * (step > 0):
            return largest if norm >= 0 else np.nan
        for point in range(size):
            before[point], shape[point] = shape[point], after[point] / norm
        _respond(layout, work, masses, shape, after)
        rows[step, 0], rows[step, 1] = _product(masses, shape, after), norm if step else 0.0
        for point in range(size):
            after[point] -= rows[step, 0] * shape[point] + rows[step, 1] * before[point]
        previous, largest = largest, _largest_eigenvalue(rows, step + 1, largest)
        if step > len(layout.nodes) - 1 and largest - previous <= 1e-9 * largest:
            break
    return largest


@kernel
def fill_frequencies(beam: ld.Beam, members: Members, spans: np.ndarray, out: np.ndarray) -> None:
    """Fill `out[member, column]`, in Hz, with the first level's moduli. See `blocks.fill_peaks`."""
    count, _, _, modes = members.modes.shape
    for column in range(spans.shape[1]):
        for member in range(count):
            span = spans[member if len(spans) > 1 else 0, column]
            layout = lay.lay_out(beam.items, span, modes, PIECES_A_BAY)
            work = eq.new_work(layout, 1, 1, modes)
            own, rigidities = members.modes[member, 0], members.rigidities[member, 0]
            eq.set_up(layout, work, 0, own, rigidities, span)
            largest = _lanczos(layout, work, _masses(beam, layout, span, members.loading[member]))
            out[member, column] = 1 / (2 * math.pi * math.sqrt(largest * work.scales[0, eq.METRES]))
