"""Floats as the text of `f"{value:.15g}"`, a whole array at a time.

Text is held as `Words`: one array for every four bytes, with a value for each row. Zero bytes pad
it anywhere, and are dropped when rows are joined. Arrow, Polars and orjson write the shortest text
that reads back, which is not the text that scripts have been given.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Words = list[NDArray[np.uint32]]

DIGITS = 15
# 10^22 is the last power of ten that a float holds exactly. Other values are left to Python.
LOWEST_EXPONENT = DIGITS - 1 - 22
LOWEST_PLAIN_EXPONENT = -4  # below it, the text has an exponent
DECIMALS = 19  # three beside the point, and four in each further word

_POWERS = np.array([float(10**power) for power in range(23)])
_WHOLE_POWERS = np.array([10**power for power in range(DECIMALS + 1)], np.uint64)


def words_of(texts: Sequence[bytes] | NDArray[np.bytes_]) -> NDArray[np.uint32]:
    """Texts as an array by word and text."""
    array = np.asarray(texts, np.bytes_)
    width = -(-int(np.strings.str_len(array).max()) // 4) or 1
    return array.astype(f"S{4 * width}").view(np.uint32).reshape(-1, width).T.copy()


@cache
def _digit_words(before: str, width: int, zeros: str) -> NDArray[np.uint32]:
    """The word for each number of `width` digits; then again, without some of its `zeros`."""
    full = [f"{number:0{width}}" for number in range(10**width)]
    if zeros == "trailing":
        short = [before + text.rstrip("0") if int(text) else "" for text in full]
    else:
        none = "0" if zeros == "leading but one" else ""
        short = [before + (text.lstrip("0") or none) for text in full]
    return words_of([text.encode() for text in (*(before + text for text in full), *short)])[0]


def number_words(values: Floats, before: str, point: str) -> Words:
    """Each value after the separator `before`, with `point` as its decimal mark. NaN is blank."""
    digits, exponents, usual = _rounded(np.abs(values))
    small = exponents < LOWEST_PLAIN_EXPONENT
    decimals = DIGITS - 1 - np.where(small, 0, exponents)
    unit = _POWERS.take(decimals)
    whole = np.floor(digits / unit)
    fraction = (digits - whole * unit).astype(np.int64).view(np.uint64)
    words = [
        *_whole_words(whole.astype(np.int64), values < 0, before),
        *_fraction_words(fraction * _WHOLE_POWERS.take(DECIMALS - decimals), point),
    ]
    if small.any():
        suffixes = [f"e-{-power:02}".encode() for power in range(0, LOWEST_EXPONENT - 1, -1)]
        words.append(words_of(suffixes)[0].take(-exponents * small) * small)
    if not usual.all():
        _mend(words, np.flatnonzero(~usual), values, before, point)
    return words


def _rounded(sizes: Floats) -> tuple[Floats, NDArray[np.int64], NDArray[np.bool_]]:
    """N and e with size = N 10^(e - 14), N rounded exactly to 15 digits; and where that held."""
    usual = (sizes >= 10.0**LOWEST_EXPONENT) & (sizes < 10.0**DIGITS)
    sizes = np.where(usual, sizes, 1.0)
    exponents = np.floor(np.log10(sizes)).astype(np.int64).clip(LOWEST_EXPONENT, DIGITS - 1)
    scales = _POWERS.take(DIGITS - 1 - exponents)
    scaled = sizes * scales
    digits = np.rint(scaled)
    halves = np.flatnonzero(np.abs(scaled - digits) == 0.5)  # perhaps only by the product's error
    side = np.sign(_product_error(sizes[halves], scales[halves]))
    digits[halves] = np.rint(scaled[halves] + side / 4)
    usual &= (scaled >= _POWERS[DIGITS - 1]) & (digits < _POWERS[DIGITS])
    return digits, exponents, usual


def _product_error(left: Floats, right: Floats) -> Floats:
    """The exact product less the rounded one, by Dekker's splitting into halves of 26 bits."""

    def split(values: Floats) -> tuple[Floats, Floats]:
        spread = values * (2**27 + 1)
        high = spread - (spread - values)
        return high, values - high

    (left_high, left_low), (right_high, right_low) = split(left), split(right)
    error = left_high * right_high - left * right
    return error + left_high * right_low + left_low * right_high + left_low * right_low


def _whole_words(whole: NDArray[np.int64], negative: NDArray[np.bool_], before: str) -> Words:
    """The first word has the separator, the sign and two digits; each further one, four digits."""
    words, zeros = [], "leading but one"
    while whole.max() >= 100:
        higher = whole // 10_000
        places = whole - 10_000 * (higher - (higher == 0))
        words.append(_digit_words("", 4, zeros).take(places))
        whole, zeros = higher, "leading"
    plus, minus = (_digit_words(before + sign, 2, zeros)[100:] for sign in ("", "-"))
    return [np.concatenate([plus, minus]).take(whole + 100 * negative), *reversed(words)]


def _fraction_words(rest: NDArray[np.uint64], point: str) -> Words:
    """`rest` is the fraction times 10^DECIMALS. A whole number has no point."""
    words: Words = []
    for power in range(DECIMALS - 3, -1, -4):
        if not rest.any():
            break
        group = rest // _WHOLE_POWERS[power]
        rest = rest - group * _WHOLE_POWERS[power]
        table = _digit_words("", 4, "trailing") if words else _digit_words(point, 3, "trailing")
        words.append(table.take(group.view(np.int64) + len(table) // 2 * (rest == 0)))
    return words


def _mend(words: Words, rows: NDArray[np.int64], values: Floats, before: str, point: str) -> None:
    """Let Python write the values in `rows`, each distinct one once."""
    bits, places = np.unique(values[rows].view(np.int64), return_inverse=True)
    texts = (f"{value:.{DIGITS}g}" for value in bits.view(np.float64).tolist())
    cells = [before + text.replace("nan", "").replace(".", point) for text in texts]
    written = words_of([cell.encode() for cell in cells])
    words += [np.zeros(len(values), np.uint32) for _ in range(len(written) - len(words))]
    for index, word in enumerate(words):
        word[rows] = written[index].take(places) if index < len(written) else 0
