"""The materials of a section's own parts: a web, or a layer."""

import re
from collections.abc import Iterator

import numpy as np

from sweep.errors import SweepError
from sweep.inputs.catalogues.shipped import all_materials
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.swept_values import Swept
from sweep.inputs.materials.material_axis import own_materials
from sweep.study.materials import Materials
from sweep.study.name_patterns import near_names, normal_name


def part_materials(choices: Swept, key: str, materials: Materials, context: Context) -> Materials:
    """What the value of `key` stands for. A name is sought in `materials`, then in the library."""
    return Materials.joined(
        [
            _named(choice, key, materials)
            if isinstance(choice, str)
            else own_materials(choice, key, context)
            for choice in choices.values
        ]
    )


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
