"""The modes of outlines. One solve serves every scale of their size and of their moduli."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sweep.errors import located
from sweep.mechanics.sections.strips import Floats, Indices
from sweep.mechanics.sections.warping.hot_spots import hot_spots, likely_mixes
from sweep.mechanics.sections.warping.meshed import Level, Meshed, mode_count
from sweep.mechanics.sections.warping.modes import Modes, Picked, Profile, runs
from sweep.study.regions import Regions
from sweep.study.shapes import LATERAL
from sweep_kernels.layered import codes as modal
from sweep_kernels.sections import codes

_SOFTEST = 1e-3  # of the stiffest G, for a part without an E in a study without any G


class _Outline(NamedTuple):
    """One outline before its scale, with `ratios[level, part]` of E and of G to their largest."""

    label: str
    regions: Regions
    depth: float
    ratios: Floats
    insulating: NDArray[np.bool_]
    free: bool
    plane: bool

    @property
    def key(self) -> str:
        """Its name among `Solutions`."""
        arrays = self.regions.table, self.ratios, self.insulating, np.array([self.free, self.plane])
        digest = hashlib.blake2b(b"".join(own.tobytes() for own in arrays), digest_size=16)
        return f"modes {digest.hexdigest()}"

    def solve(self) -> tuple[Meshed, list[Level]]:
        parts = self.regions.materials()
        moduli = self.ratios[:, parts]
        with located(f'section "{self.label}"'):
            meshed = Meshed(self.regions, moduli, self.free, self.insulating[parts])
            count, depth = (
                1 if self.plane else mode_count(moduli),
                self.depth / meshed.boundary.size,
            )
            return meshed, [meshed.level(own, count, depth) for own in moduli]

    def solution(self) -> tuple[float, ...]:
        """Its size, the counts of modes and of each part's gauges, and then those arrays."""
        meshed, levels = self.solve()
        modes, rigidities, stresses, shears = (np.array(own) for own in zip(*levels, strict=True))
        mixes, parts, gauges = likely_mixes(modes), self.regions.materials(), []
        for values, regions in (stresses, meshed.node_regions), (shears, meshed.cut_regions):
            for part in range(self.ratios.shape[1]):
                own = values[:, parts[regions] == part].swapaxes(0, 1).reshape(-1, mixes.shape[1])
                gauges.append(own[hot_spots(own, mixes, values is stresses)] if len(own) else own)
        head = meshed.boundary.size, modes.shape[-1], *map(len, gauges)
        return (
            *head,
            *np.concatenate([own.ravel() for own in (modes, rigidities, *gauges)]).tolist(),
        )


def _ratios(moduli: Floats) -> Floats:
    """Where a part has no G, as under `none`, stresses are those for a G in proportion to E."""
    ratios = moduli / moduli.max(axis=-2, keepdims=True)
    lacking = np.isnan(ratios[..., 1])
    ratios[..., 1][lacking] = np.maximum(ratios[..., 0][lacking], _SOFTEST)
    return ratios


def _scales(picked: Picked) -> Floats:
    return np.nan_to_num(picked.sections.sizes[picked.places, codes.SCALE], nan=1.0)


def _first_outline(picked: Picked, moduli: Floats) -> _Outline:
    sections, place = picked.sections, picked.places[0]
    return _Outline(
        sections.labels[place],
        sections.regions_of(sections.outline[place]),
        sections.sizes[place, codes.DEPTH] / _scales(picked)[0],
        _ratios(moduli[0]),
        sections.insulating[picked.rows()[0]],
        sections.sizes[place, codes.LATERAL] == LATERAL.index("free"),
        picked.plane,
    )


def alike_outlines(picked: Picked, levels: Sequence[float]) -> Indices:
    """For sections of one outline, a number that those share which differ only in scale."""
    lateral = np.nan_to_num(picked.sections.sizes[picked.places, codes.LATERAL])
    ratios = _ratios(picked.moduli(levels)).reshape(len(picked), -1)
    return np.unique(np.c_[ratios, lateral], axis=0, return_inverse=True)[1].ravel()


def outline_modes(picked: Picked, levels: Sequence[float]) -> Modes:
    """For outlines that are alike."""
    moduli, solved = picked.moduli(levels), picked.sections.solved
    outline, parts = _first_outline(picked, moduli), moduli.shape[2]
    if (key := outline.key) not in solved:
        solved[key] = outline.solution()
    (size, count), counts, values = np.split(np.array(solved[key]), [2, 2 + 2 * parts])
    shape, each = (len(levels), int(count)), runs(1, counts.astype(int).tolist())
    modes, rigidities, gauges = np.split(values, np.cumsum([3 * shape[1], 2]) * len(levels))
    gauges = np.concatenate(
        [np.broadcast_to(np.eye(1, shape[1]), (1, *shape)), gauges.reshape(-1, *shape)]
    )
    sizes, (E, G) = size * _scales(picked)[:, None], np.moveaxis(moduli.max(axis=2), -1, 0)
    flexibility = sizes**2 * E / G
    scales = np.stack(np.broadcast_arrays(flexibility**-0.5, 1.0, 1 / sizes), axis=-1)
    stiff = np.empty((*E.shape, 2))
    stiff[..., modal.EI], stiff[..., modal.LEFT_FLEXIBILITY] = E * sizes**4, flexibility
    powers = np.repeat([0.0, -3.0, -2.0], [1, int(counts[:parts].sum()), int(counts[parts:].sum())])
    return Modes(
        modes.reshape(len(levels), 3, -1) * scales[..., None],
        rigidities.reshape(-1, 2) * stiff,
        gauges * (sizes**powers)[..., None, None],
        each[:parts],
        each[parts:],
        spaced=False,
    )


def outline_profile(picked: Picked, levels: Sequence[float]) -> Profile:
    """For one outline."""
    outline = _first_outline(picked, picked.moduli(levels))
    meshed, found = outline.solve()
    size, parts = meshed.boundary.size * _scales(picked)[0], outline.regions.materials()
    stresses = np.stack([level.stresses for level in found], axis=1) / size**3
    heights = (meshed.heights - meshed.heights.min()) * size
    return Profile(heights, parts[meshed.node_regions], stresses, {})
