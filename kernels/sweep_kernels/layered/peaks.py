"""The peaks of a solved case: of its gauges along the beam, and of its reactions."""

import numpy as np

from sweep_kernels.jit import inner
from sweep_kernels.layered import codes
from sweep_kernels.layered import layout as lay
from sweep_kernels.layered.envelopes import TIE, Search, envelope_at, highest, tabulate
from sweep_kernels.layered.equations import Work
from sweep_kernels.layered.gauges import fill_rates, read_gauge

_BETWEEN = 0.9  # of a peak between two spaced gauges, the nearer one reads more than this


@inner(allocates=False, inline=True)
def _read(
    work: Work, search: Search, reading: int, gauge: np.ndarray, on: tuple[int, float, float]
) -> None:
    """`on` has the piece, its length and the span."""
    read_gauge(work, reading, gauge, on[0], on[1], on[2], search.readings)


@inner(allocates=False, inline=True)
def _vertex(before: float, middle: float, after: float) -> float:
    """The top of a parabola through three evenly spaced values, if it lies among them; else 0."""
    slope, bend = (after - before) / 2, 2 * middle - before - after
    return middle + slope * slope / (2 * bend) if abs(slope) < bend else 0.0


@inner(allocates=False, inline=True)
def _peak_on_piece(
    work: Work,
    search: Search,
    request: np.ndarray,
    gauges: np.ndarray,
    on: tuple[int, float, float],
    floor: float,
) -> tuple[float, float]:
    """The highest of a request's gauges and its place; something lower if it is below `floor`."""
    reading, sign, first = request[codes.READING], request[codes.SIGN], request[codes.FIRST]
    best, place, chosen = 0.0, 0.0, first
    floor *= _BETWEEN if request[codes.SPACED] else 1.0
    for gauge in range(first, request[codes.STOP]):
        _read(work, search, reading, gauges[gauge], on)
        value, at = highest(search, sign, max(best, floor))
        if value > best:
            best, place, chosen = value, at, gauge
    if request[codes.SPACED] and best > floor:
        middle, three = min(max(chosen, first + 1), request[codes.STOP] - 2), (0.0, 0.0, 0.0)
        for gauge in range(middle - 1, middle + 2):
            _read(work, search, reading, gauges[gauge], on)
            three = three[1], three[2], envelope_at(search, sign, place)[0]
        best = max(best, _vertex(three[0], three[1], three[2]))
    return best, place


@inner(allocates=False, inline=True)
def _largest_reaction(layout: lay.Layout, reactions: np.ndarray, reading: int) -> float:
    """Upward at the two outermost supports or at the others, or downward at any; at least 0."""
    first, last, best = len(layout.nodes), 0, 0.0
    for node in range(len(layout.nodes)):
        if lay.bears(layout.stations, layout.nodes[node, lay.STATION]):
            first, last = min(first, node), node
    for node in range(first, last + 1):
        kind = codes.INNER_REACTION if first < node < last else codes.END_REACTION
        counts, total = reading == kind or reading == codes.UPLIFT, 0.0
        if counts and lay.bears(layout.stations, layout.nodes[node, lay.STATION]):
            for load_set in range(len(reactions)):
                force = 0.0
                for level in range(reactions.shape[1]):
                    force += reactions[load_set, level, node, 0]
                force = -force if reading == codes.UPLIFT else force
                total += max(force, 0.0) if load_set else force
        best = max(best, total)
    return best


@inner(allocates=False, inline=True)
def find_peaks(
    layout: lay.Layout,
    work: Work,
    search: Search,
    requests: np.ndarray,
    gauges: np.ndarray,
    span: float,
    peaks: np.ndarray,
) -> None:
    """Raise `peaks` by the requests. The last gets the leftmost place of the largest deflection."""
    x = layout.stations
    for piece in range(len(x) - 1):
        length = x[piece + 1, lay.X] - x[piece, lay.X]
        fill_rates(work, length, search.rates)
        tabulate(search)
        for index in range(len(requests)):
            request = requests[index]
            output, reading = request[codes.OUTPUT], request[codes.READING]
            if reading < codes.END_REACTION:
                over = x[piece, lay.BAY_LENGTH] * span if reading == codes.OVER_BAY else 1.0
                on, floor = (piece, length, span), peaks[output] * over
                value, at = _peak_on_piece(work, search, request, gauges, on, floor)
                if reading == codes.DEFLECTION and value > floor * TIE:
                    peaks[len(peaks) - 1] = (x[piece, lay.X] + at * length) * span
                peaks[output] = max(peaks[output], value / over)
            elif piece == 0:
                peaks[output] = _largest_reaction(layout, work.reactions, reading)
