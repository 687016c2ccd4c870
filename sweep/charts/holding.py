"""Holding the other parameters of an axis while some of them are shown."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from sweep.charts.captions import noun, value_text
from sweep.study.sections import DESIGN_VALUES


def held(table: pd.DataFrame, shown: Sequence[str]) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Fix each other parameter that is independent of the `shown` ones, and tell at what.

    One that is tied to them, as in a catalogue, would cost most of the chart and stays free. So
    does a capacity, which changes no share.
    """
    table, fixed = table.dropna(subset=list(shown)), {}
    for name in table.columns.difference(shown, sort=False):
        if name in DESIGN_VALUES or table[name].nunique() < 2:
            continue
        cells = table.groupby(list(shown)).ngroup()
        reach = cells.groupby(table[name]).nunique()
        widest = reach.index[reach == reach.max()]
        if reach.max() > cells.nunique() / 2:
            fixed[name] = widest[(len(widest) - 1) // 2]
            table = table[table[name] == fixed[name]]
    return table, fixed


def held_notes(fixed: Mapping[str, Any], kinds: Mapping[str, str], system: str) -> list[str]:
    """A sentence for each parameter that `held` fixed."""
    return [f"Held: {noun(n)} = {value_text(v, kinds[n], system)}." for n, v in fixed.items()]
