"""The peaks of many layered cases."""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import product

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import DEFLECTIONS, Cases
from sweep.mechanics.members import Floats
from sweep.mechanics.models.layered.groups import Group, groups_of
from sweep.mechanics.models.layered.loaded_beams import LoadedBeam
from sweep.mechanics.models.layered.requests import requests_for
from sweep.mechanics.sections.warping.modes import Modes
from sweep_kernels.layered import blocks, codes
from sweep_kernels.layered.vibration import PIECES_A_BAY, fill_frequencies

CALL_MICROSECONDS = 100_000  # of one call of a kernel, which Ctrl-C cannot reach
_FOLLOWING = {*DEFLECTIONS[1:], "position", "frequency"}  # the peaks that no request names


def fill_peaks(cases: Cases, peaks: Mapping[str, Floats]) -> None:
    """Fill `peaks`, by beam, member and span, for members that are all of the layered model."""
    scaled = cases.members.scaled_cases
    beams = [LoadedBeam.of(cases.beams, n, scaled) for n in range(len(cases.beams))[cases.chosen]]
    for values in peaks.values():
        values[:, np.isnan(cases.members.properties["EI"])] = np.nan
    for group in groups_of(cases.members, cases.members.levels.tolist()):
        spans = cases.spans[group.rows, None] if cases.paired else cases.spans[None]
        modes_for = lru_cache(maxsize=8)(group.modes)
        for place, beam in enumerate(beams):
            stop_if_cancelled()
            found = {}
            if peaks.keys() - {"frequency"}:
                found = _static(beam, group, modes_for(beam.levels, beam.slip_factor), spans, peaks)
            if "frequency" in peaks:
                members = group.for_kernels(modes_for((0.0,), beam.slip_factor))
                found["frequency"] = _frequencies(beam, members, spans)
            for name, values in peaks.items():
                values[place, group.rows] = found[name]


def _static(
    beam: LoadedBeam, group: Group, modes: Modes, spans: Floats, wanted: Mapping[str, Floats]
) -> dict[str, Floats]:
    has_shares = not wanted.keys().isdisjoint(DEFLECTIONS[1:])
    names = wanted.keys() - _FOLLOWING
    names |= {"deflection"} if has_shares or "position" in wanted else set()
    found = _peaks(beam, group, modes, spans, sorted(names))
    if has_shares:
        total = found["deflection"]
        plane = _peaks(beam, group, modes.plane(0.0), spans, ["deflection"])["deflection"]
        bending = found["bending_deflection"] = np.where(total == 0, 0.0, plane)
        shear = found["shear_deflection"] = total - bending
        found["shear_fraction"] = shear / np.where(total == 0, 1.0, total)
    return found


def _peaks(
    beam: LoadedBeam, group: Group, modes: Modes, spans: Floats, names: list[str]
) -> dict[str, Floats]:
    requests, members = requests_for(names, modes, group.is_one_part), group.for_kernels(modes)
    (pieces, sets), (count, levels, _, size) = beam.sizes(), modes.modes.shape
    gauges = int((requests[:, codes.STOP] - requests[:, codes.FIRST]).sum())
    cost = pieces * levels * size * (sets * (0.2 + 0.05 * gauges) + 0.005 * size * size)
    out = np.empty((len(names) + 1, count, spans.shape[1]))
    for some, own, (rows, columns) in _portions(members, spans, cost):
        part = np.empty(out[:, rows, columns].shape)
        blocks.fill_peaks(beam.beam, some, own, requests, part)
        out[:, rows, columns] = part
    return dict(zip([*names, "position"], out, strict=True))


def _frequencies(beam: LoadedBeam, members: blocks.Members, spans: Floats) -> Floats:
    (pieces, _), (count, _, _, size) = beam.sizes(), members.modes.shape
    out, massed = np.empty((count, spans.shape[1])), beam.with_masses()
    cost = 0.1 * PIECES_A_BAY * pieces * size * (8 + pieces)
    for some, own, place in _portions(members, spans, cost):
        part = np.empty(out[place].shape)
        fill_frequencies(massed, some, own, part)
        out[place] = part
    return out


def _portions(
    members: blocks.Members, spans: Floats, microseconds: float
) -> Iterator[tuple[blocks.Members, Floats, tuple[slice, slice]]]:
    """Members and spans that cover the cases, for so long a case, with their rows and columns."""
    count, width = len(members.modes), spans.shape[1]
    cases = max(1, int(CALL_MICROSECONDS / microseconds))
    tall, wide = min(count, cases), max(1, cases // count)
    for row, column in product(range(0, count, tall), range(0, width, wide)):
        stop_if_cancelled()
        rows, columns = slice(row, row + tall), slice(column, column + wide)
        own = np.array(
            spans[rows if len(spans) > 1 else slice(None), columns], np.float64, order="C"
        )
        yield blocks.Members(*(values[rows] for values in members)), own, (rows, columns)


def effective_rigidities(cases: Cases) -> Floats:
    """EI under a half sine wave over the span, without creep, for members of the layered model.

    With k = pi / L: EI / EI_ef = 1 + k^2 (u + sum of r^2 / (k^2 + a^2)), over the modes after 0.
    """
    out = np.full(cases.shape, np.nan)
    indices = cases.beams.check_index[cases.chosen].tolist()
    factors = np.array([cases.beams.checks[n].slip_factor if n >= 0 else 1.0 for n in indices])
    for group in groups_of(cases.members, [0.0]):
        squared = (math.pi / (cases.spans[group.rows, None] if cases.paired else cases.spans)) ** 2
        for factor in np.unique(factors).tolist():
            stop_if_cancelled()
            found = group.modes((0.0,), factor)
            rigidity, flexibility = found.rigidities[:, 0].T[..., None]
            for decay, share, _ in found.modes[:, 0, :, 1:].T[..., None]:
                flexibility = flexibility + share**2 / (squared + decay**2)
            out[np.ix_(factors == factor, group.rows)] = rigidity / (1 + squared * flexibility)
    return out
