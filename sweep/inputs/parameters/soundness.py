"""The designs whose beams cannot be solved, or whose members lack what a beam or a check needs."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from sweep.errors import SweepError
from sweep.inputs.parameters.scope import Codes, Faults, Scope, spread
from sweep.mechanics.case_variables import has_mass, peaks_for
from sweep.mechanics.models.timoshenko.layouts import fault_text, layout_faults
from sweep.mechanics.varied_beams import VariedBeam
from sweep.study.designs import COLUMN, PART, Array, Designs
from sweep.study.one_design import one_design
from sweep.study.study import Study
from sweep_kernels import items as it

LAYOUTS_AT_ONCE = 2**13


def beam_faults(study: Study, scope: Scope, sound: Array) -> Codes | None:
    """Codes over the five axes and the designs. The layouts of the `sound` beams need no test.

    A fault under one check is a fault under all, so that the others cannot pass for the beam.
    """
    beams, designs, found = study.beams, study.designs, dict[str, Codes]()
    assert designs is not None
    spans = study.spans.reshape(-1, *[1] * len(designs.dims))
    spans = spans if designs.spans is None else np.nan_to_num(designs.spans, nan=1.0)[None]
    has_frequency = "frequency" in peaks_for(beams, [*study.output.variables, "utilisation"])
    for index in range(len(beams)) if has_frequency else np.flatnonzero(~sound).tolist():
        beam = VariedBeam.of(beams, designs, index)
        own = peaks_for(beam.beam, [*study.output.variables, "utilisation"])
        codes = _layout_codes(beam, spans, scope, "frequency" in own)
        if codes is not None:
            before = found.setdefault(beams.base_labels[index], codes)
            found[beams.base_labels[index]] = np.where(before, before, codes)
    if not found:
        return None
    shape = np.broadcast_shapes(*(codes.shape for codes in found.values()))
    by_beam = np.array([np.broadcast_to(found.get(label, 0), shape) for label in beams.base_labels])
    return by_beam[:, None, None, None]


def _layout_codes(beam: VariedBeam, spans: Array, scope: Scope, needs_mass: bool) -> Codes | None:
    """By span and design."""
    spans = spans if beam.moves and spans.size else np.ones([1] * spans.ndim)
    values = beam.values[:, None]
    if not len(values) or (beam.scales is not None and not needs_mass):
        values = values[(slice(None), *[slice(1)] * spans.ndim)]
    shape = np.broadcast_shapes(spans.shape, values.shape[1:])
    faults, spans = Faults(scope, shape), spread(spans, shape)
    for start in range(0, faults.size, LAYOUTS_AT_ONCE):
        places = np.arange(start, min(start + LAYOUTS_AT_ONCE, faults.size))
        at = np.unravel_index(places, shape)
        cells = np.array([spread(one, shape)[at] for one in values]).reshape(-1, len(places))
        layouts = beam.layouts(cells)
        kinds, culprits = layout_faults(layouts, spans[at])
        if (broken := np.flatnonzero(kinds)).size:
            parts = _template_parts(beam, cells[:, broken], culprits[broken])
            for kind, part in np.unique([kinds[broken], parts], axis=1).T.tolist():
                own = broken[(kinds[broken] == kind) & (parts == part)]
                faults.add(places[own], fault_text(kind, beam.beam.keys[part]))
        if needs_mass:
            heavy = has_mass(replace(beam.beam, offsets=layouts.offsets, items=layouts.items))
            faults.add(places[~heavy], "the beam has no mass, and so no frequency")
    return faults.codes


def _template_parts(beam: VariedBeam, cells: Array, culprits: Array) -> Array:
    """Which parts of the template these are, given their places among those that are present."""
    kinds = np.tile(beam.beam.items[:, it.KIND], (len(culprits), 1))
    varied = beam.cells[:, COLUMN] == it.KIND
    kinds[:, beam.cells[varied, PART]] = cells[varied].T
    return np.asarray(np.argmax(np.cumsum(kinds >= 0, axis=1) > culprits[:, None], axis=1))


def unlike_designs(
    designs: Designs, variants: Sequence[Array]
) -> Iterator[tuple[Array, tuple[int, ...]]]:
    """For each combination of variants: where it is, and the first such design that can exist."""
    numbers = np.zeros([1] * len(designs.dims), np.int64)
    for own in variants:
        numbers = np.unique(numbers * (own.max() + 1) + own, return_inverse=True)[1]
    possible = np.flatnonzero(~designs.impossible())
    kinds, firsts = np.unique(spread(numbers, designs.shape).ravel()[possible], return_index=True)
    for kind, first in zip(kinds.tolist(), possible[firsts].tolist(), strict=True):
        yield numbers == kind, tuple(map(int, np.unravel_index(first, designs.shape)))


def member_faults(
    study: Study, variants: Sequence[Array], scope: Scope, check: Callable[[Study], None]
) -> Codes | None:
    """What `check` refuses, by design. If it refuses every variant, the config is at fault."""
    assert study.designs is not None
    try:
        check(study)
    except SweepError:
        if not variants:
            raise
    else:
        return None
    shape = np.broadcast_shapes(*(own.shape for own in variants))
    faults, errors, count = Faults(scope, shape), [], 0
    for where, design in unlike_designs(study.designs, variants):
        count += 1
        try:
            with warnings.catch_warnings(action="ignore"):
                check(one_design(study, design))
        except SweepError as error:
            errors.append(error)
            faults.flag(where, str(error))
    if errors and len(errors) == count:
        raise errors[0]
    return None if faults.codes is None else faults.codes[(None,) * 5]
