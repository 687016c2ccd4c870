"""Signed diagrams and reactions for every case of a study."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from sweep.answers.query.conditions import Where
from sweep.answers.query.selection import narrow
from sweep.answers.query.sources import SourceLike, study_of
from sweep.engine.capacity import require_memory
from sweep.engine.questions import Answers, ask_each_block
from sweep.engine.source import Array, Field, study_attributes, study_fields
from sweep.errors import SweepError, located
from sweep.inputs.keys.positions import position_text, read_positions, spans_and_metres
from sweep.mechanics.cases import Cases
from sweep.mechanics.models.diagrams import DIAGRAMS, Stations
from sweep.mechanics.models.model import BeamModel
from sweep.mechanics.models.registry import model_of
from sweep.mechanics.worst_combination import each_combination
from sweep.study.designs import BEAM, COLUMN
from sweep.study.study import Study
from sweep_kernels import items as it

VALUES_A_BLOCK = 2**20
BOUNDS = ("least", "greatest")
_FIELDS = {
    "deflection": Field(("x",), "size", "deflection, downward"),
    "rotation": Field(("x",), "number", "rotation of the section in radians, clockwise"),
    "shear_force": Field(("x",), "force", "shear force"),
    "bending_moment": Field(("x",), "moment", "bending moment, sagging"),
    "reaction": Field(("support",), "force", "reaction, upward"),
    "support_position": Field(("support",), "span", "distance of the support from the left end"),
}
_CURE = "give fewer places in `at`, or choose a part of the study with `where`"


def diagrams(
    config: SourceLike,
    at: Any,
    *,
    side: str = "right",
    where: Where = None,
    workers: int | None = None,
) -> xr.Dataset:
    """Signed values at the places `at` along every beam of a config or a store, in SI.

    `at` has positions as a config does: numbers of spans, lengths, or a range. `deflection`,
    `rotation`, `shear_force` and `bending_moment` lie over `x`, and are NaN off the beam. At a jump
    they are those on `side`, "left" or "right". `reaction` lies over `support`, from 1 at the left.
    Patterns, moving loads and lists of factors add `bound`, with the "least" and the "greatest".
    `where` keeps a part of the study, by conditions on its labels and coordinates.
    """
    if side not in ("left", "right"):
        raise SweepError(f'side is "left" or "right", not {side!r}')
    places, x = _read_places(at)
    study, tests = narrow(study_of(config, designs=True), where)
    if tests:
        raise SweepError(f"where: {tests[0].name} is a result; choose by labels and coordinates")
    stations = Stations(places, side, _most_supports(study), 2 if _has_bounds(study) else 1)
    arrays = _empty_arrays(study, stations)
    most = max(1, VALUES_A_BLOCK // (len(DIAGRAMS) * stations.bounds * len(places)))
    question = partial(_ask, model_of(study), stations)
    for slices, found in ask_each_block(study, ["deflection"], question, most, workers):
        for name, whole in arrays.items():
            whole[slices] = found.get(name, np.nan)
    return _labelled(study, arrays, x)


def _read_places(at: Any) -> tuple[Array, xr.Variable]:
    """Spans and metres, and their labels: numbers if all are of one kind, and else texts."""
    with located("at"):
        spans, metres = spans_and_metres(
            read_positions(list(at) if isinstance(at, range) else at, "any")
        )
        if ((spans <= 0) & (metres <= 0) & (spans + metres < 0)).any():
            raise SweepError("a place lies before the left end; positions count from there")
    labels: Sequence[str] | Array
    if spans.any() and metres.any():
        labels = [position_text(*pair, "m") for pair in zip(spans, metres, strict=True)]
        field = Field(("x",), "text", "place along the beam")
    elif metres.any():
        labels, field = metres, Field(("x",), "span", "distance from the left end")
    else:
        labels, field = spans, Field(("x",), "number", "distance from the left end, in spans")
    return np.column_stack([spans, metres]), xr.Variable("x", labels, field.attributes())


def _most_supports(study: Study) -> int:
    """No fewer than any beam has in any design."""
    beams = study.beams
    bears = np.isin(beams.items[:, it.KIND], (it.PIN, it.FIXED, it.SPRING))
    counts = np.add.reduceat(bears, beams.offsets[:-1], dtype=np.int64)
    if study.designs:
        cells = study.designs.cells
        counts += np.bincount(cells[cells[:, COLUMN] == it.KIND, BEAM], minlength=len(beams))
    return int(counts.max())


def _has_bounds(study: Study) -> bool:
    beams = study.beams
    listed = any(beams.checks[n].choices for n in np.unique(beams.check_index) if n >= 0)
    return bool(listed or beams.items[:, it.PATTERN].any() or beams.having(it.AXLE).any())


def _empty_arrays(study: Study, stations: Stations) -> dict[str, Array]:
    if taken := {"x", "support", "bound", *_FIELDS} & {*study.axes, *study.all_coordinates()}:
        raise SweepError(f'the diagrams need the name "{min(taken)}"; rename that parameter')
    ends: dict[str, tuple[int, ...]] = dict.fromkeys(
        DIAGRAMS, (len(stations.places), stations.bounds)
    )
    ends |= {
        "reaction": (stations.supports, stations.bounds),
        "support_position": (stations.supports,),
    }
    what = f"the diagrams of {study.cases:,} cases at {len(stations.places):,} places"
    require_memory(8 * study.cases * sum(map(math.prod, ends.values())), what, _CURE)
    return {name: np.empty(study.shape + end) for name, end in ends.items()}


def _ask(model: BeamModel, stations: Stations, cases: Cases) -> Answers:
    """The diagrams of a block, with the case first and the bound last."""
    parts, is_listed = [], any(check.choices for check in cases.beams.checks)
    for own in cases.beam_by_beam() if is_listed else [cases]:
        first, *others = each_combination(own)
        parts.append(model.diagrams(first, stations))
        for other in others:
            parts[-1].widen(model.diagrams(other, stations))
    values, reactions, supports = (
        np.concatenate(arrays, axis=-2) if len(arrays) > 1 else arrays[0]
        for arrays in zip(*parts, strict=True)
    )
    bounded = zip((*DIAGRAMS, "reaction"), (*values, reactions), strict=True)
    return {name: np.moveaxis(own, 0, -1) for name, own in bounded} | {"support_position": supports}


def _labelled(study: Study, arrays: dict[str, Array], x: xr.Variable) -> xr.Dataset:
    fields, labels = study_fields(study)
    coordinates: dict[str, Any] = {
        name: xr.Variable(fields[name].dims, values, fields[name].attributes())
        for name, values in labels.items()
    }
    places = arrays["support_position"]
    count = int(np.isfinite(places).reshape(-1, places.shape[-1]).any(axis=0).sum())
    coordinates |= {"x": x, "support": np.arange(1, places.shape[-1] + 1)}
    variables = {}
    for name, field in _FIELDS.items():
        dims = (*study.axes, *field.dims, "bound")[: arrays[name].ndim]
        variables[name] = xr.Variable(dims, arrays[name], field.attributes())
    whole = xr.Dataset(variables, coordinates, study_attributes(study)).isel(support=slice(count))
    if whole.sizes["bound"] == 1:
        return whole.isel(bound=0)
    return whole.assign_coords(bound=list(BOUNDS))
