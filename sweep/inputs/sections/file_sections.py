"""Sections from the rows of a user's file, checked against what else the file says of them."""

import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sweep.errors import SweepError, SweepWarning
from sweep.inputs.keys.context import Context
from sweep.inputs.readers.sections.checks import TOLERANCE
from sweep.inputs.readers.sections.files import SectionRows, read_sections
from sweep.inputs.readers.sections.moments import moments
from sweep.inputs.readers.tables.notes import lines_text
from sweep.inputs.sections.feasibility import find_faults, possible
from sweep.inputs.sections.section_keys import FileSections
from sweep.study.materials import Materials
from sweep.study.sections import STATED_MASS, Sections


def file_sections(table: FileSections, context: Context, materials: Materials) -> Sections:
    """The possible sections of a file, in its order. The others are reported by line."""
    parts, lines, ratios, problems = [], [], [], []
    needs_mass, has_lateral = _needs_mass(table, materials), table.lateral is not None
    for rows in read_sections(table, context, needs_mass, has_lateral):
        sections = _labelled(rows, Path(table.file).stem)
        faults = find_faults(sections)
        for broken, describe in faults:
            example = describe(int(np.argmax(broken)), _in_millimetres)
            problems.append(f"{lines_text(rows.lines[broken].tolist())} ({example})")
        kept = possible(sections, faults)
        parts.append(sections.take(kept))
        lines.append(rows.lines[kept])
        ratios.append(_over_published(rows)[:, kept])
    if not sum(map(len, parts)):
        reasons = f": {'; '.join(problems)}" if problems else ""
        raise SweepError(f'{table.file} has no possible section{reasons}; check "columns"')
    if problems:
        _warn(f"{table.file}: left out impossible sections on {'; '.join(problems)}")
    whole, numbers = Sections.joined(parts), np.concatenate(lines)
    _compare(whole, np.concatenate(ratios, axis=1), numbers, table.file)
    return whole.take(np.argsort(numbers, kind="stable"))


def _needs_mass(table: FileSections, materials: Materials) -> bool:
    """Whether the sections' mass is their own, and not that of the swept material."""
    is_stated = any(getattr(table, key) is not None for key in STATED_MASS)
    return is_stated or bool(np.isnan(materials.density).all())


def _labelled(rows: SectionRows, stem: str) -> Sections:
    pairs = zip(rows.names, rows.lines.tolist(), strict=True)
    labels = [name or f"{stem} line {line}" for name, line in pairs]
    values, absent = rows.sizes | rows.extras, np.full(len(labels), np.nan)
    masses = np.stack([values.get(key, absent) for key in STATED_MASS], axis=1)
    if rows.shape != "rigidity":
        values.pop("mass_per_length", None)
    return replace(Sections.of(rows.shape, labels, values), stated_mass=masses)


def _in_millimetres(key: str, size: float) -> str:
    power = {"area": 2, "shear_area": 2, "section_modulus": 3, "second_moment": 4}.get(key, 1)
    return f"{size * 1000**power:.6g} mm{power if power > 1 else ''}"


def _warn(message: str) -> None:
    warnings.warn(message, SweepWarning, stacklevel=2)


def _over_published(rows: SectionRows) -> NDArray[np.float64]:
    """The area and the second moment of the sizes, each over the file's own, or NaN."""
    ours, theirs = moments(rows.shape, rows.sizes), np.stack([rows.area, rows.second_moment])
    return np.array(ours[:2] if ours else np.nan) / np.where(theirs > 0, theirs, np.nan)


def _compare(
    sections: Sections, ratios: NDArray[np.float64], lines: NDArray[np.int64], file: str
) -> None:
    for name, ratio in zip(("area", "second moment"), ratios, strict=True):
        differs = np.abs(ratio - 1) > TOLERANCE
        if differs.any():
            worst = int(np.nanargmax(np.abs(np.log(ratio))))
            _warn(
                f"{file}: the {name} computed from the sizes differs from the file's by more "
                f"than {TOLERANCE:.0%} on {differs.sum():,} of {len(sections):,} rows "
                f'({lines_text(lines[differs].tolist())}); for "{sections.labels[worst]}" it is '
                f"{ratio[worst]:.3g} times the file's. The computed one is used; "
                'check "shape", "unit" and "columns"'
            )
