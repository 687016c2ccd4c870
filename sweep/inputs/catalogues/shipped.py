"""The shipped sections and materials, as axes to choose from."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from sweep.inputs.catalogues.data_files import read_data
from sweep.study.materials import CONSTANTS, Materials
from sweep.study.name_patterns import select
from sweep.study.sections import Sections
from sweep.study.shapes import SHAPES
from sweep.study.solutions import Solutions
from sweep_kernels.sections import codes

SECTION_FILES = ("european", "aisc", "clt", "joists", "sawn", "angles")
# Families that a pattern passes over if it also matches other sections, so that a config with
# "*" has the same sections in every release.
_ON_REQUEST = ("sawn", "L")


@cache
def all_materials() -> Materials:
    """The whole library."""
    data = read_data("materials")
    return Materials.of(data["name"], **{key: data[key] for key in CONSTANTS})


@cache
def all_sections() -> Sections:
    """Every catalogue, in the order of SECTION_FILES and of their rows."""
    return Sections.joined([_layups() if name == "clt" else _sized(name) for name in SECTION_FILES])


def section_column(key: str) -> NDArray[np.object_]:
    """A column of text that every catalogue has, in the order of `all_sections`."""
    return np.concatenate([read_data(name)[key] for name in SECTION_FILES])


def us_sections() -> set[str]:
    """The names of the sections that are published in inches."""
    return {
        label for name in ("aisc", "joists", "sawn", "angles") for label in read_data(name)["name"]
    }


def library_materials(patterns: Sequence[str]) -> Materials:
    """The shipped materials that match."""
    return all_materials().take(_library_places(tuple(patterns)))


@lru_cache(maxsize=64)
def _library_places(patterns: tuple[str, ...]) -> tuple[int, ...]:
    data = read_data("materials")
    return tuple(select(patterns, data["name"], data["family"], "material"))


def catalogue_sections(patterns: Sequence[str]) -> Sections:
    """The shipped sections that match."""
    chosen = dict.fromkeys(place for pattern in patterns for place in _catalogue_places(pattern))
    return replace(all_sections().take(list(chosen)), solved=Solutions())


@lru_cache(maxsize=1024)
def _catalogue_places(pattern: str) -> tuple[int, ...]:
    families = section_column("family")
    found = select([pattern], all_sections().labels, families, "section")
    return tuple([place for place in found if families[place] not in _ON_REQUEST] or found)


def _sized(name: str) -> Sections:
    data = read_data(name)
    groups = {
        shape: np.flatnonzero(data["shape"] == shape) for shape in dict.fromkeys(data["shape"])
    }
    parts = []
    for shape, rows in groups.items():
        keys = data.keys() & {*SHAPES[shape].required, *SHAPES[shape].optional}
        parts.append(Sections.of(shape, data["name"][rows], {key: data[key][rows] for key in keys}))
    return Sections.joined(parts).take(np.argsort(np.concatenate(list(groups.values()))))


def _layups() -> Sections:
    """CLT strips one metre wide, with PRG 320's ratios: E90 = E/30, G = E/16, rolling G = G/10.

    A cross ply is held in rolling shear alone, since design lets it crack along its grain.
    """
    data = read_data("clt")
    parts = []
    for row, name in enumerate(data["name"]):
        along, across = data["E_along"][row], data["E_across"][row]
        layers = np.full((int(data["plies"][row]), codes.LAYER_COLUMNS), np.nan)
        layers[:, : codes.LAYER_E] = data["ply_thickness"][row], 1.0, 1.0
        layers[0::2, [codes.LAYER_E, codes.LAYER_G]] = along, along / 16
        layers[1::2, [codes.LAYER_E, codes.LAYER_G]] = across / 30, across / 160
        strengths = layers[:, codes.LAYER_STRENGTHS : codes.LAYER_STRENGTHS + 2]
        strengths[0::2] = data["bending_strength"][row], data["shear_strength"][row]
        strengths[1::2] = np.inf, data["rolling_shear_strength"][row]
        parts.append(Sections.of("stack", [name], {}, layers[None]))
    return Sections.joined(parts)
