"""Sections from the rows of a user's file, checked against what else the file says of them."""

import warnings
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, SweepWarning
from sweep.inputs.keys.context import Context
from sweep.inputs.readers.section_files import SectionFile, SectionRows, read_sections
from sweep.inputs.sections.feasibility import find_faults, possible
from sweep.study.materials import Materials
from sweep.study.sections import Sections

# Rounded sizes and sloping flanges explain a few per cent; a wrong column or unit explains more.
TOLERANCE = 0.05
_LISTED = 8


def file_sections(table: SectionFile, context: Context) -> Sections:
    """The possible sections of a file, in its order. The others are reported by line."""
    parts, lines, stated, problems = [], [], [], []
    for rows in read_sections(table, context):
        if not len(rows.lines):
            continue
        sections = _labelled(rows, Path(table.file).stem)
        faults = find_faults(sections)
        for broken, describe in faults:
            example = describe(int(np.argmax(broken)), lambda _, size: f"{size * 1000:.6g} mm")
            problems.append(f"{_lines(rows.lines[broken])} ({example})")
        kept = possible(sections, faults)
        parts.append(sections.take(kept))
        lines.append(rows.lines[kept])
        stated.append(np.stack([rows.area, rows.second_moment])[:, kept])
    if not sum(map(len, parts)):
        reasons = f": {'; '.join(problems)}" if problems else ""
        raise SweepError(f'{table.file} has no possible section{reasons}; check "columns"')
    if problems:
        _warn(f"{table.file}: left out impossible sections on {'; '.join(problems)}")
    whole, numbers = Sections.joined(parts), np.concatenate(lines)
    _compare(whole, np.concatenate(stated, axis=1), numbers, table.file)
    return whole.take(np.argsort(numbers, kind="stable"))


def _labelled(rows: SectionRows, stem: str) -> Sections:
    pairs = zip(rows.names, rows.lines.tolist(), strict=True)
    labels = [name or f"{stem} line {line}" for name, line in pairs]
    return Sections.of(rows.shape, labels, rows.sizes)


def _lines(numbers: NDArray[np.int64]) -> str:
    listed = ", ".join(map(str, np.sort(numbers)[:_LISTED].tolist()))
    more = f" and {len(numbers) - _LISTED:,} more" if len(numbers) > _LISTED else ""
    return f"line{'s' if len(numbers) > 1 else ''} {listed}{more}"


def _warn(message: str) -> None:
    warnings.warn(message, SweepWarning, stacklevel=2)


def _compare(
    sections: Sections, stated: NDArray[np.float64], lines: NDArray[np.int64], file: str
) -> None:
    """Warn where the file's own area or second moment, the rows of `stated`, is not ours."""
    if not (stated > 0).any():
        return
    from sweep.mechanics.section_properties import SectionProperties

    whole = slice(None)
    ours = SectionProperties(sections, Materials.of(["any"]), ()).block(whole, whole, whole)
    pairs = {"area": (ours.area, stated[0]), "second moment": (ours.second_moment, stated[1])}
    for name, (computed, theirs) in pairs.items():
        ratios = computed.ravel() / np.where(theirs > 0, theirs, np.nan)
        differs = np.abs(ratios - 1) > TOLERANCE
        if differs.any():
            worst = int(np.nanargmax(np.abs(np.log(ratios))))
            _warn(
                f"{file}: the {name} computed from the sizes differs from the file's by more "
                f"than {TOLERANCE:.0%} on {differs.sum():,} of {len(sections):,} rows "
                f'({_lines(lines[differs])}); for "{sections.labels[worst]}" it is '
                f"{ratios[worst]:.3g} times the file's. The computed one is used; "
                'check "shape", "unit" and "columns"'
            )
