"""Quantities along a layered beam: on each piece, a polynomial and decaying exponentials."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sweep.mechanics.members import Floats
from sweep_kernels import items as it
from sweep_kernels.layered.codes import POWERS
from sweep_kernels.layered.envelopes import PLACES, TIE

# Shares of a piece at which a curve is first looked at.
SHARES = np.unique([*PLACES, *np.linspace(0, 1, 257)])
_ZOOMS, _POINTS_A_ZOOM = 4, 17


def term_values(rates: Floats, shares: Floats) -> Floats:
    """On a last axis, the terms of `sweep_kernels.layered.gauges`. `rates` has one such axis."""
    s = shares[..., None]
    pairs = np.exp(np.stack(np.broadcast_arrays(-rates * s, -rates * (1 - s)), axis=-1))
    flat = pairs.reshape(*shares.shape, 2 * rates.shape[-1])
    return np.concatenate([s ** np.arange(POWERS), flat], axis=-1)


@dataclass(frozen=True)
class Curve:
    """The reading of a gauge, from `terms[gauge, piece]`; of several, the largest magnitude."""

    stations: Floats
    rates: Floats
    terms: Floats

    def each(self, x: ArrayLike, side: str = "right") -> Floats:
        """On a first axis, what each gauge reads at `x` metres."""
        at = np.asarray(x, dtype=np.float64)
        nudge = it.SAME_PLACE * self.stations[-1] * (1 if side == "right" else -1)
        piece = np.searchsorted(self.stations[1:-1], at + nudge)
        shares = np.clip((at - self.stations[piece]) / np.diff(self.stations)[piece], 0, 1)
        values = term_values(self.rates[piece], np.asarray(shares))
        return np.array([(terms[piece] * values).sum(axis=-1) for terms in self.terms])

    def __call__(self, x: ArrayLike, side: str = "right") -> Floats:
        """The value at `x` metres; at a jump, the one on `side`, "left" or "right"."""
        each = self.each(x, side)
        return each[0] if len(each) == 1 else np.abs(each).max(axis=0)

    def peak(self, sign: int = 0) -> tuple[float, float]:
        """The largest magnitude, of one `sign` if given, and the leftmost place that has it."""
        found = []
        for piece, (start, length) in enumerate(
            zip(self.stations, np.diff(self.stations), strict=False)
        ):
            shares = SHARES
            for _ in range(_ZOOMS):
                values = self.terms[:, piece] @ term_values(self.rates[piece], shares).T
                sizes = (sign * values).clip(0) if sign else np.abs(values)
                best = int(np.argmax(sizes.max(axis=0) * (1 + 1e-13) >= sizes.max()))
                share, around = shares[best], shares[max(best - 1, 0) : best + 2]
                shares = np.linspace(around[0], around[-1], _POINTS_A_ZOOM)
            found.append((float(sizes.max()), float(start + share * length)))
        largest = float(np.max([size for size, _ in found]))
        return largest, next((at for size, at in found if size * TIE >= largest), np.nan)
