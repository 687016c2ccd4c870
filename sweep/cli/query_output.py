"""How `sweep query` prints rows and counts, and what it says under a table."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING

from sweep.answers.query.count import count_matches
from sweep.answers.query.csv_stream import csv_chunks
from sweep.answers.query.outside_theory import Tally, tally_matches, tally_rows
from sweep.answers.query.rows import Rows
from sweep.answers.query.selection import Selection
from sweep.answers.query.workers import Workers
from sweep.cli.options import Format
from sweep.cli.summaries import theory_lines
from sweep.cli.terminal import note
from sweep.display.consoles import is_terminal
from sweep.display.counts import counted
from sweep.display.csv_dialects import Dialect, csv_dialect
from sweep.study.variables import AXES

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Style:
    """The options that say how results are written."""

    form: Format
    units: str | None
    decimal: str | None

    @property
    def on_screen(self) -> bool:
        """Whether a person is reading the rows as they come."""
        return self.form == Format.table and is_terminal(sys.stdout)

    @property
    def dialect(self) -> Dialect:
        """The kind of CSV."""
        return csv_dialect(self.form == Format.excel_csv, self.decimal)

    def write(self, frames: "Iterable[pd.DataFrame]") -> None:
        """Print frames as one."""
        from sweep.display.frames import write_frames

        write_frames(frames, self.form, self.units, sys.stdout, self.decimal)
        sys.stdout.flush()


def print_counts(
    counts: "pd.DataFrame", selection: Selection, style: Style, workers: Workers
) -> None:
    """The matches by a coordinate."""
    style.write([counts])
    if style.form == Format.table and (tally := tally_matches(selection, workers)):
        _tell_theory(tally, "the matches")


def print_rows(rows: Rows, style: Style) -> None:
    """The rows, and under a table how many there are in all."""
    if style.form == Format.table:
        _print_table(rows, style)
    elif style.form == Format.json:
        style.write(map(rows.frame, rows.pages()))
    else:
        with closing(csv_chunks(rows, style.units, style.dialect)) as chunks:
            sys.stdout.writelines(text.decode() for _, text in chunks)


def _print_table(rows: Rows, style: Style) -> None:
    selection, tallies = rows.selection, []
    shared = _shared_labels(selection) if style.on_screen else {}
    hidden = [*shared, *({"check"} & {*rows.columns})]  # a beam's label ends in its check
    if shared:
        note("; ".join(f"{axis}: {label}" for axis, label in shared.items()))

    def frames() -> "Iterator[pd.DataFrame]":
        for cases in rows.pages():
            tallies.append(tally_rows(selection, cases))
            yield rows.frame(cases).drop(columns=hidden)

    style.write(frames())
    _tell_count(rows, sum(tallies, Tally()))


def _shared_labels(selection: Selection) -> dict[str, str]:
    """Those that the whole study has, which are said once to fit more in a line."""
    labels = {axis: selection.source.coordinate(axis) for axis in AXES[:3]}
    return {axis: found[0] for axis, found in labels.items() if len(found) == 1}


def _tell_count(rows: Rows, shown: Tally) -> None:
    selection, workers, whole = rows.selection, rows.workers, shown.cases != rows.limit
    tally = shown if whole and "deflection" in rows.columns else tally_matches(selection, workers)
    matches = (tally or shown).cases if tally or whole else count_matches(selection, workers)
    cut = f"; the first {shown.cases:,} are shown (see --limit and --output)"
    note(
        f"{matches:,} of {counted(selection.cases, 'case')} match"
        f"{cut if shown.cases < matches else ''}"
    )
    _tell_theory(tally or shown, "the matches" if tally else "the rows shown")


def _tell_theory(tally: Tally, among: str) -> None:
    for line in theory_lines(tally, among):
        note(line)
