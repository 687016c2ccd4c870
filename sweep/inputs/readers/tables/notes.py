"""Telling the user what was taken from a table and what was left out."""

import warnings
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from sweep.display.counts import counted
from sweep.errors import SweepError, SweepWarning

_SHOWN = 8


def lines_text(lines: Sequence[int]) -> str:
    """Line numbers with runs joined: "lines 3, 7-12"."""
    runs: list[list[int]] = []
    for line in sorted(lines):
        if runs and runs[-1][1] + 1 == line:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    shown = [
        f"{first}-{last}" if last > first else str(first) for first, last in runs[: 3 * _SHOWN]
    ]
    more = ", ..." if len(runs) > len(shown) else ""
    return f"line{'s' * (len(lines) > 1)} {', '.join(shown)}{more}"


@dataclass
class Report:
    """`faults` has the reason for each line that is left out; `cautions` become warnings."""

    file: str
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    faults: dict[int, str] = field(default_factory=dict)

    def leave_out(self, line: int, reason: str) -> None:
        """Record the first reason why `line` cannot be used."""
        self.faults.setdefault(line, reason)

    def adopt(self, other: "Report", lines: Collection[int]) -> None:
        """Take over what `other` has to say, and its faults on `lines`."""
        self.notes += other.notes
        self.cautions += other.cautions
        self.faults = {n: why for n, why in other.faults.items() if n in lines} | self.faults

    def deliver(self, taken: int, notes: list[str]) -> None:
        """Add to `notes` and warn, or refuse the file if no row was `taken`."""
        if not taken:
            raise self.refusal()
        notes.extend(f"{self.file}: {note}" for note in dict.fromkeys(self.notes))
        left_out = f"left out {counted(len(self.faults), 'row')}{self._reasons()}"
        for caution in dict.fromkeys([*self.cautions, *([left_out] if self.faults else [])]):
            warnings.warn(f"{self.file}: {caution}", SweepWarning, stacklevel=2)

    def refusal(self) -> SweepError:
        """The error for a table with no usable row."""
        return SweepError(f"no row can be used{self._reasons() or '; the table has no numbers'}")

    def _reasons(self) -> str:
        lines = defaultdict(list)
        for line, reason in sorted(self.faults.items()):
            lines[reason].append(line)
        entries = [f"{lines_text(found)}: {reason}" for reason, found in lines.items()]
        if rest := [line for found in list(lines.values())[_SHOWN:] for line in found]:
            entries[_SHOWN:] = [f"{lines_text(rest)}: other faults"]
        return ":" + "".join(f"\n  {entry}" for entry in entries) if entries else ""
