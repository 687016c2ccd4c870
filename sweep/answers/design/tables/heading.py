"""The heading of a table: every load, factor and limit that its cells rest on."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from sweep.answers.design.beam_families import SIZED_LOADS
from sweep.answers.design.beam_text import LOADS, load_text, part_text, structure_texts
from sweep.answers.design.checklist import Checklist
from sweep.answers.design.frame_stream import shared_labels
from sweep.answers.design.rounding import Rounding, feet_and_inches
from sweep.display.text import quantity
from sweep.engine.source import Array
from sweep.study.materials import CONSTANTS, CREEP, STRENGTHS
from sweep.study.sections import DESIGN_VALUES
from sweep.study.study import Study
from sweep_kernels import items as it
from sweep_kernels.sections import codes

MOST_LISTED = 12  # values of one thing; beyond that, their ends are given
MOST_LAYOUTS = 3


def basis(
    checklist: Checklist, system: str, scope: Sequence[str], unknown: int | None = None
) -> list[str]:
    """Sentences on the limits, `scope`, the labels that all rows share, the beams and properties.

    The load of the case numbered `unknown` is what the cells hold.
    """
    return [
        *checklist.about(),
        *scope,
        *label_notes(checklist.joined),
        *_beam_notes(checklist, system, unknown),
        *_property_notes(checklist, system),
    ]


def label_notes(study: Study) -> list[str]:
    """The labels that all of a table shares."""
    shared = shared_labels(study).items()
    return [f"{axis.replace('_', ' ').capitalize()}: {name}." for axis, name in shared]


def span_headings(spans: Array, spans_as: Rounding) -> list[str]:
    """The spans with their unit, in as few digits as tell them apart."""
    for digits in range(13):
        if spans_as.feet_inches:
            headings = [feet_and_inches(span, digits + 2, trimmed=True) for span in spans]
        else:
            headings = [f"{span:.{digits + 5}g} {spans_as.unit}" for span in spans / spans_as.scale]
        if len(set(headings)) == len(headings):
            break
    return headings


def _beam_notes(checklist: Checklist, system: str, unknown: int | None) -> Iterator[str]:
    """Two sentences for each [[beam]] of the config, with every value that it sweeps."""
    beams = checklist.study.beams
    tables = np.array([key.partition(".")[0] for key in beams.keys[beams.offsets[:-1]]])
    starts = [0, *np.flatnonzero(tables[1:] != tables[:-1]) + 1, len(tables)]
    for first, stop in pairwise(starts):
        own = slice(beams.offsets[first], beams.offsets[stop])
        name = "" if len(starts) == 2 else f' of "{_common_name(beams.labels[first:stop])}"'
        each = (beams.items_of(beam) for beam in range(first, stop, len(checklist.checks)))
        yield f"Layout{name}: {_layouts(each, system)}."
        items, keys = beams.items[own], beams.keys[own]
        loads = list(_loads(items, keys, beams.case_names, system, unknown))
        spacings = [quantity(s, "size", system) for s in np.unique(items[:, it.SPACING]) if s]
        loads += [f"at a spacing of {_listed(spacings)}"] if spacings else []
        yield f"Loads{name}: {'; '.join(loads) or 'none'}."


def _common_name(labels: Array) -> str:
    """What labels share before they list their swept values."""
    words = zip(*(label.split(", ") for label in labels), strict=False)
    same = [len(set(column)) == 1 for column in words]
    return ", ".join(labels[0].split(", ")[: max(1, [*same, False].index(False))])


def _layouts(each: Iterable[Array], system: str) -> str:
    parts = (items[~np.isin(items[:, it.KIND], LOADS)] for items in each)
    distinct = list({items.tobytes(): items for items in parts}.values())
    if len(distinct) <= MOST_LAYOUTS:
        return "; or ".join(", ".join(structure_texts(items, system)) for items in distinct)
    first, last = (", ".join(structure_texts(distinct[n], system)) for n in (0, -1))
    return f"{len(distinct):,} as labelled, the first with {first}; the last with {last}"


def _loads(
    items: Array, keys: Array, cases: Sequence[str], system: str, unknown: int | None
) -> Iterator[str]:
    """Each load of one [[beam]] in words."""
    is_load = np.isin(items[:, it.KIND], LOADS)
    loads, keys = items[is_load], keys[is_load]
    varied = np.isin(loads[:, it.KIND], SIZED_LOADS) & (loads[:, it.CASE] == unknown)
    varied_keys = list(dict.fromkeys(keys[varied & loads[:, [it.VALUE, it.END_VALUE]].any(axis=1)]))
    for key in sorted(set(keys), key=lambda key: (len(key), key)):
        rows = loads[keys == key]
        rows[:, [it.FACTOR, it.SUSTAINED]] = 0
        rows = np.array(list({row.tobytes(): row for row in rows}.values()))
        if varied_keys == [key] and not _slopes(rows):
            texts = [load_text(row, cases, system, "as tabulated") for row in rows]
            yield _listed(list(dict.fromkeys(texts)))
        elif key in varied_keys:
            how = "as tabulated" if key == varied_keys[0] else "in proportion"
            yield f"{_variants(rows, cases, system)}, scaled {how}"
        else:
            yield _variants(rows, cases, system)


def _slopes(rows: Array) -> bool:
    spread = rows[rows[:, it.KIND] == it.DISTRIBUTED]
    return bool((spread[:, it.VALUE] != spread[:, it.END_VALUE]).any())


def _variants(rows: Array, cases: Sequence[str], system: str) -> str:
    """One load's swept forms, with its case and pattern said once."""
    parts = _listed(list(dict.fromkeys(part_text(row, system) for row in rows)))
    return load_text(rows[0], cases, system).replace(part_text(rows[0], system), parts, 1)


def _listed(texts: Sequence[str]) -> str:
    if len(texts) > MOST_LISTED:
        return f"{texts[0]} to {texts[-1]}, in {len(texts):,} steps as labelled"
    return " or ".join([", ".join(texts[:-1]), texts[-1]] if len(texts) > 1 else texts)


def _property_notes(checklist: Checklist, system: str) -> Iterator[str]:
    """The moduli, the properties that limits name, and the creep factors if they act."""
    materials, sections = checklist.study.materials, checklist.study.sections
    named = {name for c in checklist.checks for limit in c.limits for name in limit.properties}
    creeps = any(check.sustained for check in checklist.checks)
    shears = checklist.study.shear_models != ("none",)
    creep_names = list(CREEP)[: creeps * (1 + shears)]
    names = ["E", *["G"] * shears, *(name for name in STRENGTHS if name in named), *creep_names]
    found = [
        (name, (CONSTANTS | CREEP)[name][0], getattr(materials, name), materials.labels)
        for name in names
    ]
    for (name, kind), values in zip(DESIGN_VALUES.items(), sections.design_values.T, strict=True):
        found += [(name, kind, values, sections.labels)] if name in named else []
    for name in creep_names:
        found.append((f"sections' own {name}", "number", *_own_creep(checklist.study, name)))
    texts = {name: _values(kind, values, labels, system) for name, kind, values, labels in found}
    if stated := [f"{name} = {text}" for name, text in texts.items() if text]:
        yield f"Properties: {'; '.join(stated)}."


def _own_creep(study: Study, name: str) -> tuple[Array, Array]:
    """The factors of rigidity sections and of layers, each with its section's label."""
    sections, shift = study.sections, list(CREEP).index(name)
    given = sections.shape == codes.RIGIDITY
    values = sections.sizes[given, codes.GIVEN_CREEP + shift]
    layers = sections.layers[:, codes.LAYER_CREEP + shift]
    labels = sections.labels[given], np.repeat(sections.labels, sections.layer_count)
    return np.concatenate([values, layers]), np.concatenate(labels)


def _values(kind: str, values: Array, labels: Array, system: str) -> str:
    """One value for all, a value for each label, or the least and the greatest; "" if none."""
    known = np.isfinite(values)
    if not known.any():
        return ""
    least, greatest = (quantity(end(values[known]), kind, system) for end in (np.min, np.max))
    if least == greatest and (known.all() or known.sum() > MOST_LISTED):
        return least
    pairs = dict.fromkeys(zip(values[known].tolist(), labels[known], strict=True))
    if len(pairs) > MOST_LISTED:
        return f"{least} to {greatest}"
    having: dict[str, list[str]] = {}
    for value, label in pairs:
        having.setdefault(quantity(value, kind, system), []).append(label)
    return ", ".join(f"{text} ({', '.join(own)})" for text, own in having.items())
