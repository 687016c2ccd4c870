"""Each part's stresses for a unit moment and a unit force, where sections stay plane.

Results are by [BOTTOM, TOP or SHEAR, part, section]. The first two are E y / EI at the part's
extreme fibres under a sagging moment, positive in tension. The last is its largest shear stress.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from sweep.mechanics.sections.creep import crept_materials
from sweep.mechanics.sections.problems import OF_WHOLE, Need, Problem, problems_of
from sweep.mechanics.sections.properties import Kinds, Picks, batches
from sweep.mechanics.sections.stated import stated_rows
from sweep.mechanics.sections.strips import STRIPS_AT_ONCE, Batch, Cut, Floats, Indices
from sweep.study.materials import Materials
from sweep.study.parts import Parts
from sweep.study.sections import Sections
from sweep.study.shapes import STATED, WITHOUT_FORMULA, is_among, with_default
from sweep_kernels.sections import codes
from sweep_kernels.sections.stresses import fill_stresses

BOTTOM, TOP, SHEAR = range(3)


class PartStresses:
    """For any block of materials and sections. Without `shear`, an outline's SHEAR may be NaN."""

    def __init__(self, sections: Sections, materials: Materials, shear: bool) -> None:
        self.parts, self._kinds = Parts.of(sections), Kinds(sections)
        self._materials, self._shear = materials, shear

    def block(self, materials: Picks, sections: Picks, share: float) -> Floats:
        """By [BOTTOM, TOP or SHEAR, part, material, section], under a sustained `share`."""
        picks, apart = self._kinds.unit.picks[sections], self._kinds.solved_apart(share)[sections]
        constants = crept_materials(self._materials, materials, share)
        rows = constants if isinstance(materials, slice) else constants[:1]
        found = np.zeros((3, self.parts.count[sections].max(), len(rows), len(picks)))
        once = self._of(self._kinds.unit[picks[~apart]], found.shape[1])
        found[..., ~apart] = once[:, :, None]
        if apart.any():
            each = self._kinds.in_materials(picks[apart], rows, share)
            each = each if isinstance(materials, slice) else replace(each, swept=constants[apart])
            found[..., apart] = self._of(each, found.shape[1]).reshape(*found.shape[:3], -1)
        return found

    def _of(self, batch: Batch, most: int) -> Floats:
        shapes, counts = batch.sections.shape[batch.picks], self.parts.count[batch.picks]
        found = np.zeros((3, most, len(shapes)))
        stated, meshed = is_among(shapes, STATED), is_among(shapes, WITHOUT_FORMULA)
        if stated.any():
            found[:, 0, stated] = _of_stated(batch[stated])
        by_formula, step = np.flatnonzero(~(stated | meshed)), max(1, STRIPS_AT_ONCE // most)
        for start in range(0, len(by_formula), step):
            some = by_formula[start : start + step]
            found[..., some] = _of_strips(Cut.of(batch[some]), counts[some], most)
        for place in np.flatnonzero(meshed).tolist():
            [(problem, _)] = problems_of(batch[place : place + 1], self._need(counts[place]))
            found[:, : counts[place], place] = _of_mesh(problem, batch, counts[place])
        return found

    def _need(self, count: int) -> Need:
        return Need.PARTS if self._shear and count > 1 else Need.STRESSES

    def unsolved(self, shares: Iterable[float]) -> Iterator[Problem]:
        """The problems of elasticity that `block` would have to solve for its parts, each once."""
        sections, seen = self._kinds.unit.sections, set()
        wanted = is_among(sections.shape, WITHOUT_FORMULA) & (self.parts.count > 1) & self._shear
        for batch in batches(self._kinds, self._materials, shares) if wanted.any() else ():
            for problem, _ in problems_of(batch[wanted[batch.picks]], Need.PARTS):
                if problem.key not in seen and problem.found_in(sections.solved) is None:
                    seen.add(problem.key)
                    yield problem


def _of_stated(batch: Batch) -> Floats:
    sizes = batch.sections.sizes[batch.picks]
    below = np.nan_to_num(with_default(sizes, "centroid") / sizes[:, codes.DEPTH], nan=0.5)
    largest = stated_rows(batch, [])[codes.BENDING_STRESS] / np.maximum(below, 1 - below)
    return largest * np.array([below, below - 1, np.nan * below])


def _of_strips(cut: Cut, counts: Indices, most: int) -> Floats:
    """Each strip is searched as if it were a section, and then joins its part."""
    section, index = np.nonzero(np.arange(cut.strips.shape[1]) < cut.counts[:, None])
    strips, of_strips = cut.strips[section, index], cut.found.take(section, axis=1)
    fill_stresses(strips.reshape(-1, 1), np.ones_like(section), of_strips, np.empty(len(section)))
    arms = of_strips[codes.CENTROID] - np.array([strips["bottom"], strips["top"]])
    bottom, top = strips["E"] * arms / of_strips[codes.EI]
    found = np.full((3, most, len(counts)), -np.inf)
    places = strips["layer"] * (counts[section] > 1), section
    for own, values in zip(found, (bottom, -top, of_strips[codes.SHEAR_STRESS]), strict=True):
        np.maximum.at(own, places, values)
    found[TOP] *= -1
    return np.where(np.isinf(found), 0.0, found)


def _of_mesh(problem: Problem, batch: Batch, count: int) -> Floats:
    solution = problem.solution(batch.sections.solved)
    shear_stress = solution[OF_WHOLE - 1]
    areas, bottom, top, shears = np.reshape(solution[OF_WHOLE:], (4, -1))
    if count == 1:
        found = np.array([[bottom[areas > 0].max()], [top[areas > 0].min()], [shear_stress]])
    else:
        found = np.array([bottom, top, shears])
    return found / problem.scale ** np.array([[3], [3], [2]])
