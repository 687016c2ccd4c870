"""Some designs of a study as the rows of another, with the labels that each has alone."""

from dataclasses import replace

import numpy as np

from sweep.study.designs import ROW, Array, Choices
from sweep.study.one_design import picked_labels
from sweep.study.parts import differing_strengths
from sweep.study.study import Study
from sweep.study.variables import AXES
from sweep.units.kinds import Coordinate

SECTION = AXES.index("section")


def batch_of(study: Study, places: Array) -> Study:
    """A row for each of `places`, by (row, dimension). It has only the entries that they pick."""
    assert study.designs is not None

    def gathered(values: Array) -> Array:
        lengths = values.shape[values.ndim - places.shape[1] :]
        return values[..., *(places * (np.array(lengths) > 1))[: None if max(lengths) > 1 else 1].T]

    rows = {ROW: Coordinate(np.arange(len(places)), "number", ROW)}
    bare = replace(study.designs, parameters={})
    designs = bare.changed(gathered, dims=(ROW,), shape=(len(places),), parameters=rows)
    for name in ("materials", "sections"):
        choices = getattr(designs, name)
        used = np.unique(choices.picks[choices.picks >= 0])
        if len(used):
            picks = np.where(choices.picks < 0, -1, np.searchsorted(used, choices.picks))
            designs = replace(designs, **{name: Choices(choices.labels, picks)})  # type: ignore[arg-type]
            study = replace(study, **{name: getattr(study, name).take(used)})
    return replace(study, designs=designs)


def lost_sections(batch: Study) -> Array:
    """By (section, row), those that cannot exist. A fault of any other kind loses them all."""
    assert batch.designs is not None
    lost = np.zeros((batch.shape[SECTION], len(batch.designs)), bool)
    for codes in batch.designs.faults:
        is_of_sections = codes[..., 0].size == codes.shape[SECTION]
        lost |= codes[0, 0, 0, :, 0] != 0 if is_of_sections else codes.any(axis=(0, 1, 2, 3, 4))
    return lost


def held_by_part(batch: Study) -> Array:
    """The rows in which a strength may differ by part or by sign."""
    assert batch.designs is not None
    found = np.zeros(len(batch.designs), bool)
    choices = batch.designs.materials, batch.designs.sections
    for own, differs in zip(choices, differing_strengths(batch), strict=True):
        found |= np.append(differs, False)[own.picks].any(axis=0)
    return found


def labels_by_design(batch: Study, axis: str, lost: Array | bool = False) -> Array:
    """By (entry, row), the labels of the materials or of the sections, without those `lost`."""
    assert batch.designs is not None
    choices, names = getattr(batch.designs, f"{axis}s"), getattr(batch, f"{axis}s").labels
    picks = np.where(lost, -1, choices.picks) if np.any(lost) else choices.picks
    distinct, back = np.unique(picks, axis=1, return_inverse=True)
    labels = np.full(distinct.shape, None, dtype=object)
    for column, own in enumerate(distinct.T):
        labels[own >= 0, column] = picked_labels(choices.labels[own >= 0], names[own[own >= 0]])
    return np.broadcast_to(labels[:, back.ravel()], (len(labels), len(batch.designs)))
