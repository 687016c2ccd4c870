"""Beams in words: their layouts and loads."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from sweep.answers.design.beam_families import SIZED_LOADS
from sweep.answers.design.beam_text import LOADS, load_text, part_text, structure_texts
from sweep.display.text import joined, stated
from sweep.engine.source import Array
from sweep.study.beams import Beams
from sweep_kernels import items as it

MOST_LISTED = 12  # values of one load; beyond that, their ends are given
MOST_LAYOUTS = 3


def beam_sentences(beams: Beams, system: str, unknown: int | None = None) -> Iterator[str]:
    """The layout and the loads of each [[beam]] of the config, with every value that it sweeps.

    The load of the case numbered `unknown` is said to be "as tabulated".
    """
    tables = np.array([key.partition(".")[0] for key in beams.keys[beams.offsets[:-1]]])
    starts = [0, *np.flatnonzero(tables[1:] != tables[:-1]) + 1, len(tables)]
    for first, stop in pairwise(starts):
        own = slice(beams.offsets[first], beams.offsets[stop])
        name = "" if len(starts) == 2 else f' of "{_common_name(beams.base_labels[first:stop])}"'
        once = first + np.flatnonzero(beams.check_index[first:stop] == beams.check_index[first])
        each = map(beams.items_of, once.tolist())
        yield f"Layout{name}: {_layouts(each, system)}."
        items, keys = beams.items[own], beams.keys[own]
        loads = list(_loads(items, keys, beams.case_names, system, unknown))
        spacings = [stated(s, "size", system) for s in np.unique(items[:, it.SPACING]) if s]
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
    return joined(texts, "or")
