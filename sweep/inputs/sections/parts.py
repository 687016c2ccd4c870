"""The materials of a section's own parts: a web, or a layer."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sweep.errors import SweepError
from sweep.inputs.catalogues.shipped import all_materials
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import Grid
from sweep.inputs.keys.swept_values import Swept
from sweep.inputs.materials.material_axis import own_materials
from sweep.study.materials import Materials
from sweep.study.name_patterns import near_names, normal_name


def part_materials(choices: Swept, key: str, materials: Materials, context: Context) -> Materials:
    """What the value of `key` stands for, each once for each of its designs.

    A name is sought in `materials`, then in the library.
    """
    found, context = [], replace(context, keeps_impossible=choices.designs > 1)
    for choice in choices.values:
        is_name = isinstance(choice, str)
        own = _named(choice, key, materials) if is_name else own_materials(choice, key, context)
        if choices.designs > 1 and (is_name or Grid.over(choice.swept()).designs == 1):
            own = own.take(np.arange(len(own)).repeat(choices.designs))
        found.append(replace(own, G=np.where(np.isnan(own.E), 0.0, own.G)))  # which marks a fault
    return Materials.joined(found)


def _named(name: str, key: str, materials: Materials) -> Materials:
    defined = materials.take(np.flatnonzero(~np.isnan(materials.E)))
    for found in _candidates(name, defined):
        if len(found):
            return found
    hint = near_names(name, [*defined.labels, *all_materials().labels])
    cure = '; use a name from `sweep list`, that of a [[material]], or { E = "...", G = "..." }'
    raise SweepError(f'{key}: no material "{name}"{hint or cure}')


def _candidates(name: str, defined: Materials) -> Iterator[Materials]:
    """What `name` may mean, the most exact reading first."""
    yield defined.take(np.flatnonzero(defined.labels == name))
    # A named table that sweeps a constant has labels such as "ply G=500MPa".
    variants = re.compile(re.escape(name) + r"( \w+=\S+)+")
    yield defined.take(
        [place for place, text in enumerate(defined.labels) if variants.fullmatch(text)]
    )
    for known in (defined, all_materials()):
        spellings = np.array([normal_name(label) for label in known.labels], dtype=object)
        yield known.take(np.flatnonzero(spellings == normal_name(name))[:1])
