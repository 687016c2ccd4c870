"""The peak of a reading on one piece, over all load patterns.

At any point the worst pattern has the sets whose reading there has one sign. That envelope is
sampled at sixteenths of the piece, and ever more closely towards its ends, where the exponentials
are steep. Newton's method then climbs each hump that could be the highest.
"""

from typing import NamedTuple

import numpy as np

from sweep_kernels.jit import inner
from sweep_kernels.layered.codes import POWERS
from sweep_kernels.layered.equations import decayed

HALVINGS, SAMPLES = 7, 31
_NEAR_START = [0.0, *(2.0 ** (k - 4 - HALVINGS) for k in range(HALVINGS))]
# The last place repeats, so that a row is a whole number of vectors.
PLACES = np.array([*_NEAR_START, *(np.arange(1, 16) / 16), *(1 - np.array(_NEAR_START[::-1])), 1])
ROW = SAMPLES + 1
TIE = 1 + 1e-9  # a peak must be this much higher to take the place of one further left
_SETTLED = 1e-8  # of the peak: the gain of the last step, which is taken unseen
ONE, UPPER, LOWER = range(3)


class Search(NamedTuple):
    """The arrays of a search."""

    readings: np.ndarray  # [set, term]
    rates: np.ndarray
    table: np.ndarray  # [term, sample]: the value of each term
    samples: np.ndarray  # [ONE set, UPPER or LOWER envelope, sample]
    exponentials: np.ndarray


@inner
def new_search(sets: int, terms: int) -> Search:
    """Room for readings of so many sets and terms."""
    table, pairs = np.zeros((terms, ROW)), (terms - POWERS) // 2
    for sample in range(ROW):
        for power in range(POWERS):
            table[power, sample] = table[power - 1, sample] * PLACES[sample] if power else 1.0
    return Search(
        np.zeros((sets, terms)), np.zeros(pairs), table, np.zeros((3, ROW)), np.zeros(terms)
    )


@inner(allocates=False, inline=True)
def _times(first: float, second: float) -> float:
    return first * second if first > 1e-20 and second > 1e-20 else 0.0


@inner(allocates=False, inline=True)
def tabulate(search: Search) -> None:
    """Fill in the exponentials for `rates`. Each sample's is the product of two earlier ones."""
    for pair in range(len(search.rates)):
        row, mirrored = search.table[POWERS + 2 * pair], search.table[POWERS + 2 * pair + 1]
        row[0], row[1] = 1.0, decayed(search.rates[pair] * PLACES[1])
        for sample in range(2, HALVINGS + 2):
            row[sample] = _times(row[sample - 1], row[sample - 1])
        for step in range(2, 16):
            half = step // 2
            row[HALVINGS + step] = _times(row[HALVINGS + half], row[HALVINGS + step - half])
        for step in range(HALVINGS):
            row[HALVINGS + 16 + step] = _times(row[HALVINGS + 15 + step], row[HALVINGS - step])
        row[SAMPLES - 1] = _times(row[SAMPLES - 2], row[1])
        for sample in range(SAMPLES):
            mirrored[sample] = row[SAMPLES - 1 - sample]


@inner(allocates=False, inline=True)
def _sample(readings: np.ndarray, table: np.ndarray, samples: np.ndarray, sign: int) -> None:
    """Put the envelope's size at each sample into the row UPPER."""
    one, upper, lower = samples[ONE], samples[UPPER], samples[LOWER]
    for load_set in range(len(readings)):
        for sample in range(ROW):
            one[sample] = readings[load_set, 0]
        for term in range(1, len(table)):
            weight, row = readings[load_set, term], table[term]
            if weight != 0:
                for sample in range(ROW):
                    one[sample] += weight * row[sample]
        for sample in range(ROW):
            value = one[sample]
            upper[sample] = upper[sample] + (value if value > 0 else 0.0) if load_set else value
            lower[sample] = lower[sample] - (value if value < 0 else 0.0) if load_set else -value
    for sample in range(ROW):
        is_lower = sign < 0 or (sign == 0 and lower[sample] > upper[sample])
        upper[sample] = lower[sample] if is_lower else upper[sample]


@inner(allocates=False, inline=True)
def envelope_at(search: Search, sign: int, s: float) -> tuple[float, float, float]:
    """The envelope's size at `s`, and its first two derivatives."""
    rates, known = search.rates, search.exponentials
    for pair in range(len(rates)):
        known[2 * pair] = decayed(rates[pair] * s)
        known[2 * pair + 1] = decayed(rates[pair] * (1 - s))
    upper = lower = (0.0, 0.0, 0.0)
    for load_set in range(len(search.readings)):
        terms, value, slope, bend = search.readings[load_set], 0.0, 0.0, 0.0
        for power in range(POWERS - 1, -1, -1):
            value, slope, bend = value * s + terms[power], slope * s + value, bend * s + 2 * slope
        for pair in range(len(rates)):
            near = terms[POWERS + 2 * pair] * known[2 * pair]
            far = terms[POWERS + 2 * pair + 1] * known[2 * pair + 1]
            value, slope = value + near + far, slope + rates[pair] * (far - near)
            bend += rates[pair] * rates[pair] * (near + far)
        if load_set == 0 or value > 0:
            upper = upper[0] + value, upper[1] + slope, upper[2] + bend
        if load_set == 0 or value < 0:
            lower = lower[0] - value, lower[1] - slope, lower[2] - bend
    return lower if sign < 0 or (sign == 0 and lower[0] > upper[0]) else upper


@inner(allocates=False, inline=True)
def _climb(search: Search, sign: int, sample: int) -> tuple[float, float]:
    """The top of the hump at a sample, and its place. The first guess is that of a parabola."""
    sizes, low, high = search.samples[UPPER], PLACES[sample - 1], PLACES[sample + 1]
    best, place = sizes[sample], PLACES[sample]
    rise = (best - sizes[sample - 1]) / (place - low)
    fall = (best - sizes[sample + 1]) / (high - place)
    s = (low + place + (high - low) * rise / (rise + fall)) / 2
    for _ in range(40):
        value, slope, bend = envelope_at(search, sign, s)
        step = -slope / bend if bend < 0 else 2.0
        if abs(step) < high - low and slope * step <= _SETTLED * value:
            value, s, low = value + slope * step / 2, s + step, high
        if value > best:
            best, place = value, s
        if low == high:
            break
        low, high = (s, high) if slope > 0 else (low, s)
        s = s + step if low < s + step < high else (low + high) / 2
    return best, place


@inner(allocates=False, inline=True)
def highest(search: Search, sign: int, floor: float) -> tuple[float, float]:
    """The peak and its place; something lower if it is below `floor`. `sign` 0 is for both."""
    _sample(search.readings, search.table, search.samples, sign)
    sizes, best, place = search.samples[UPPER], 0.0, 0.0
    for sample in range(SAMPLES):
        best = max(best, sizes[sample])
    if best < 0.8 * floor:
        return best, place
    for sample in range(SAMPLES - 1, -1, -1):
        place = PLACES[sample] if sizes[sample] * TIE >= best else place
    for sample in range(1, SAMPLES - 1):
        size, before, after = sizes[sample], sizes[sample - 1], sizes[sample + 1]
        is_hump = size >= before and size >= after and size > 0
        if is_hump and size + 2 * (size - min(before, after)) > max(best, floor) * (1 + 1e-13):
            value, at = _climb(search, sign, sample)
            is_better = value > best * TIE or (value * TIE > best and at < place)
            best, place = max(best, value), at if is_better else place
    return best, place
