"""Parts that lack the strength to which a limit would hold them. None is passed unsaid."""

import warnings
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from sweep.errors import DoubtWarning, SweepError, located
from sweep.study.checks import SIGNS, Limit
from sweep.study.materials import ALL_STRENGTHS, Materials
from sweep.study.parts import Parts, limits_by_part, part_name
from sweep.study.study import Study
from sweep_kernels.sections import codes

Mask = NDArray[np.bool_]  # by [part, material, section]

MOST_NAMED = 4  # parts of one section
_CURE = "give it one, or put a value in its place in the limit"


def check_strengths(study: Study) -> None:
    """Refuse a limit that would hold nothing, or miss a core. Warn once of each other gap."""
    if not (by_part := set(limits_by_part(study))):
        return
    lacks, said = _Lacks(study), set()
    for number, check in enumerate(study.beams.checks, 1):
        for limit in filter(by_part.__contains__, check.limits):
            key = f"check[{number}].{limit.variable}"
            with located(key):
                gaps = list(lacks.gaps(limit))
            for gap in gaps:
                if gap not in said:
                    said.add(gap)
                    warnings.warn(f"{key}: {gap}", DoubtWarning, stacklevel=2)


def _kinds_of(materials: Materials) -> Materials:
    """One material for each set of strengths that some have."""
    has = np.isnan([getattr(materials, name) for name in ALL_STRENGTHS])
    return materials.take(np.sort(np.unique(has, axis=1, return_index=True)[1]))


class _Lacks:
    def __init__(self, study: Study) -> None:
        self._sections, self._materials = study.sections, _kinds_of(study.materials)
        self._parts = parts = Parts.of(study.sections)
        swept = {name: getattr(self._materials, name)[:, None] for name in ALL_STRENGTHS}
        self._own, self._held = (parts.strengths(swept, borrow) for borrow in (False, True))
        self._is_swept = np.isnan(parts.column(codes.LAYER_E))
        self._bends = parts.present() & (parts.column(codes.LAYER_E) != 0)

    def gaps(self, limit: Limit) -> Iterator[str]:
        """What the user must be told of this limit."""
        stressed = self._parts.present() if limit.stresses == ("shear",) else self._bends
        for name in dict.fromkeys(n for n in limit.properties if n in ALL_STRENGTHS):
            meant = [limit.strength_for(name, kind) for kind in limit.stresses]
            unheld = np.array([np.isnan(self._held[one]) & stressed for one in meant])
            borrowed = np.any([np.isnan(self._own[one]) & stressed for one in meant], axis=0)
            borrowed &= ~unheld.any(axis=0)
            if (bare := (unheld | ~stressed).all(axis=(0, 1)) & unheld[0]).any():
                raise SweepError(f"{self._named(bare)} no {name}; {_CURE}")
            if name == "shear_strength":
                self._refuse_soft(unheld[0])
            yield from self._unheld(name, meant, unheld)
            if borrowed.any():
                yield (
                    f"{self._named(borrowed)} no {name}, and so that of the [[material]]; "
                    "give each part its own"
                )

    def _unheld(self, name: str, meant: list[str], unheld: NDArray[np.bool_]) -> Iterator[str]:
        wholly: Mask = np.logical_and.reduce(unheld)
        if wholly.any():
            yield f"{self._named(wholly)} no {name}, and so no limit; give each part its own"
        for sign, strength, own in zip(SIGNS, meant, unheld & ~wholly, strict=False):
            if own.any():
                yield f"{self._named(own)} no {strength}, and so no limit in {sign}; give it one"

    def _refuse_soft(self, unheld: Mask) -> None:
        """Cores, webs and cross plies fail in shear far below the parts that carry the bending."""
        moduli = [
            np.where(self._is_swept, swept[:, None], self._parts.column(column))
            for swept, column in (
                (self._materials.G, codes.LAYER_G),
                (self._materials.E, codes.LAYER_E),
            )
        ]
        present = self._parts.present()
        stiffness = np.where((np.isnan(moduli[0]) & present).any(axis=0), *moduli[::-1])
        softest_held = np.where(present & ~unheld, stiffness, np.inf).min(axis=0)
        if (soft := unheld & (stiffness < softest_held)).any():
            raise SweepError(
                f"{self._named(soft)} no shear_strength, and that of a stiffer part does not hold "
                "for a softer one; give each its own, or put a value in its place in the limit"
            )

    def _named(self, lacking: Mask) -> str:
        """The first section's parts that lack something, up to the verb, "has" or "have"."""
        sections = lacking.any(axis=(0, 1))
        section = int(np.argmax(sections))
        material = int(np.argmax(lacking[:, :, section].any(axis=0)))
        parts = np.flatnonzero(lacking[:, material, section]).tolist()
        names = [part_name(int(self._parts.naming[section]), part) for part in parts]
        names[MOST_NAMED:] = ["more"] * (len(names) > MOST_NAMED)
        listed = " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
        text = f'{listed and f"{listed} of "}section "{self._sections.labels[section]}"'
        if self._is_swept[parts, 0, section].any():
            text += f' in material "{self._materials.labels[material]}"'
        others = f" (and parts of {sections.sum() - 1:,} more)" * bool(sections.sum() > 1)
        return f"{text}{others} {'have' if len(parts) > 1 else 'has'}"
