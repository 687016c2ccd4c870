"""Positions that name L, such as "L/2 + 8 ft": so many spans plus so many metres."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sweep import units
from sweep.errors import SweepError, located
from sweep.inputs.keys import ranges
from sweep.inputs.keys.swept_values import (
    Floats,
    Sign,
    Swept,
    check_value,
    count_repeats,
    entries_of,
    is_range,
    read_count,
    read_entry,
    read_one,
    read_swept,
)
from sweep.inputs.keys.typed_values import key_expression

_SPAN = re.compile(r"(?<![A-Za-z_$])[Ll]\b")


class Position(NamedTuple):
    """From the left end. `unit` is that of the length in it, or "" if none was typed."""

    spans: float
    metres: float
    unit: str


@dataclass(frozen=True, eq=False, kw_only=True)
class MixedPositions(Swept):
    """Positions that are `values` spans plus `metres`. Their texts hold the unit."""

    metres: Floats
    length_unit: str

    def texts(self, before: str = "", after: str = "") -> list[str]:
        pairs = zip(self.values.tolist(), self.metres.tolist(), strict=True)
        return [before + position_text(*pair, self.length_unit) + after for pair in pairs]


def position_text(spans: float, metres: float, unit: str) -> str:
    """As it could be typed: "0.5 L + 8 ft"."""
    share = "L" if spans == 1 else f"{spans:.10g} L"
    if not metres:
        return share if spans else "0"
    length = f"{abs(metres) / units.factor(unit, 'length'):.10g} {unit}"
    if not spans:
        return f"-{length}" if metres < 0 else length
    return f"{share} {'-' if metres < 0 else '+'} {length}"


def spans_and_metres(positions: Swept) -> tuple[Floats, Floats]:
    """The two parts of each of a key's positions."""
    if isinstance(positions, MixedPositions):
        return positions.values, positions.metres
    zeros = np.zeros(len(positions))
    return (zeros, positions.values) if positions.unit else (positions.values, zeros)


def read_position(raw: object, sign: Sign = "any") -> Position:
    """One position: a bare number of spans, a length, or a multiple of L plus a length."""
    if not isinstance(raw, str) or not _SPAN.search(raw):
        value, unit = read_one(raw, "position", sign)
        return Position(0.0, value, unit) if unit else Position(value, 0.0, "")
    expression = key_expression(raw, "position")
    expression.check_linear("L")
    expression.check("length", {"L": "length"})
    spans, metres = expression.linear("L")
    check_value(spans, "any", raw)
    check_value(metres, "any", raw)
    check_value(max(spans, metres) or min(spans, metres), sign, raw)
    return Position(spans, metres, expression.unit("length") if metres else "")


def read_positions(raw: object, sign: Sign) -> Swept:
    """Like `read_swept`. Where L is named, spans and lengths may be mixed."""
    if isinstance(raw, float | int) or not any(map(_names_span, entries := entries_of(raw))):
        return read_swept(raw, "position", sign)
    parts, listed, unit, taken = [], [], "", 0
    for entry in entries:
        pairs, own_unit = _read_pairs(entry, sign, taken)
        parts.append(pairs)
        listed += [] if is_range(entry) else [pairs]
        unit, taken = unit or own_unit, taken + len(pairs)
    pairs, repeats = np.concatenate(parts), 0
    if taken > 1:
        pairs = pairs[np.sort(np.unique(pairs, axis=0, return_index=True)[1])]
        repeats = count_repeats(listed)
    spans, metres = pairs.T.copy()
    if not metres.any():
        return Swept(spans, repeats=repeats)
    return MixedPositions(spans, repeats=repeats, metres=metres, length_unit=unit)


def _names_span(entry: Any) -> bool:
    texts = [entry.get(key) for key in ("from", "to", "step")] if is_range(entry) else [entry]
    return any(isinstance(text, str) and _SPAN.search(text) for text in texts)


def _read_pairs(entry: Any, sign: Sign, taken: int) -> tuple[Floats, str]:
    """The spans and metres of each position of one entry, in a row each, and their unit."""
    if not _names_span(entry):
        values, unit = read_entry(entry, "position", sign, taken)
        return np.outer(values, [0, 1] if unit else [1, 0]) + 0.0, unit
    if is_range(entry):
        return _read_range(entry, sign, taken)
    position = read_position(entry, sign)
    return np.array([position[:2]]), position.unit


def _read_range(raw: Mapping[str, Any], sign: Sign, taken: int) -> tuple[Floats, str]:
    ranges.check_range_keys(raw)
    if raw.get("spacing") == "log":
        raise SweepError('spacing = "log" cannot name L; give bare numbers of spans, or lengths')
    with located("from"):
        start = read_position(raw["from"], sign)
    with located("to"):
        stop = read_position(raw["to"], sign)
    ends = list(zip(start[:2], stop[:2], strict=True))
    if "count" in raw:
        count = read_count(raw["count"], start[:2] == stop[:2], taken)
        columns = [ranges.evenly(first, last, count) for first, last in ends]
        return np.stack(columns, 1), start.unit or stop.unit
    with located("step"):
        step = read_position(raw["step"], "positive")
    moving = int(not step.spans)
    if (step.spans and step.metres) or start[1 - moving] != stop[1 - moving]:
        raise SweepError('the number of these steps would depend on the span; give "count"')
    values = ranges.stepped(*ends[moving], step[:2][moving], taken)
    pairs = np.tile(start[:2], (len(values), 1))
    pairs[:, moving] = values
    return pairs, start.unit or stop.unit or step.unit
