"""The beam, model, material and section of a case, in words for a caption."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from sweep.answers.design.beam_text import LOADS, combination_text, load_text, structure_texts
from sweep.display.figures import shortened
from sweep.display.text import quantity, stated
from sweep.engine.source import Array
from sweep.study.beams import Beams
from sweep.study.study import Study
from sweep_kernels import items as it

LONGEST_NAME = 70
MOST_PARTS = 6  # of the supports and the like, and of the loads


def noun(axis: str) -> str:
    """The name of an axis or a coordinate, for people."""
    return axis.replace("_", " ")


def percent(fraction: float) -> str:
    """A share as "12.5%"."""
    return quantity(fraction, "fraction", "si")


def value_text(value: Any, kind: str, system: str) -> str:
    """A label, or an SI number with its unit."""
    return shortened(str(value), LONGEST_NAME) if kind == "text" else stated(value, kind, system)


def side_title(name: str) -> str:
    """What a side of a chart calls a coordinate."""
    return "span over depth, L/d" if name == "span_to_depth" else noun(name)


def entry_text(study: Study, axis: str, index: int, system: str) -> str:
    """The label of one entry of an axis, and the figures that a label may hide."""
    label = study.labels()[axis][index]
    if axis == "span":
        return quantity(label, "span", system)
    details = entry_details(study, axis, index, system)
    return shortened(label, LONGEST_NAME) + (f" ({details})" if details else "")


def entry_details(study: Study, axis: str, index: int, system: str) -> str:
    """A beam's supports and loads, or a material's moduli; "" for other axes."""
    if axis == "beam":
        return _beam_details(study.beams, index, system)
    if axis != "material":
        return ""
    if math.isnan(study.materials.E[index]):
        return "as each section states"
    moduli = {"E": study.materials.E[index], "G": study.materials.G[index]}
    known = {key: value for key, value in moduli.items() if math.isfinite(value)}
    texts = [f"{key} = {quantity(value, 'modulus', system)}" for key, value in known.items()]
    if study.beams.items[:, it.SUSTAINED].any() and np.isfinite(study.materials.creep[index]):
        texts.append(f"creep = {study.materials.creep[index]:g}")
    return ", ".join(texts)


def joined_beam_text(beams: Beams, system: str) -> str:
    """The label and parts of one beam, which `beams` holds once for each check."""
    loads = np.isin(beams.items[:, it.KIND], LOADS)
    by_key = dict(zip(beams.keys[loads], beams.items[loads], strict=True))
    once = [by_key[key] for key in sorted(by_key, key=lambda key: (len(key), key))]
    details = _parts_text(beams.items_of(0), once, beams.case_names, system)
    return f"{shortened(beams.base_labels[0], LONGEST_NAME)} ({details})"


def _beam_details(beams: Beams, index: int, system: str) -> str:
    items, check = beams.items_of(index), beams.check_index[index]
    loads = list(items[np.isin(items[:, it.KIND], LOADS)])
    text = _parts_text(items, loads, beams.case_names, system)
    return text + (f"; {combination_text(beams.checks[check])}" if check >= 0 else "")


def _parts_text(items: Array, loads: list[Array], cases: Sequence[str], system: str) -> str:
    texts = _at_most(structure_texts(items, system))
    texts += _at_most([load_text(load, cases, system) for load in loads])
    if spacing := max((load[it.SPACING] for load in loads), default=0):
        texts.append(f"at a spacing of {quantity(spacing, 'size', system)}")
    return ", ".join(texts)


def _at_most(texts: list[str]) -> list[str]:
    more = [f"{len(texts) - MOST_PARTS:,} more"] if len(texts) > MOST_PARTS else []
    return texts[:MOST_PARTS] + more
