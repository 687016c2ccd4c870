"""Plain studies out of one with parameters or rows, for whatever works on five axes."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from sweep.errors import SweepError
from sweep.study.beams import Beams, creep_alone_in
from sweep.study.checks import Check, Limit
from sweep.study.designs import BEAM, COLUMN, PART, ROW, Array, Designs, at_design
from sweep.study.labels import unique_labels
from sweep.study.study import Study
from sweep.study.variables import AXES
from sweep.units.expressions import parse_expression
from sweep.units.kinds import KINDS, Coordinate
from sweep_kernels import items as it


def design_name(study: Study, design: Sequence[int]) -> str:
    """Such as 'h = 900 mm, row "B3" (line 7)'."""
    designs = study.designs
    assert designs is not None
    names = [
        f"{dim} = {value_text(designs.parameters[dim], index, study.units)}"
        for dim, index in zip(designs.dims, design, strict=True)
        if dim != ROW
    ]
    if ROW in designs.dims:
        label = designs.labels(ROW)[design[-1]]
        line = "" if designs.lines is None else f" (line {at_design(designs.lines, design)})"
        names.append((f'row "{label}"' if isinstance(label, str) else f"row {label}") + line)
    return ", ".join(names)


def value_text(parameter: Coordinate, index: int, system: str) -> str:
    """One value of a parameter, for people."""
    value = parameter.values.flat[index]
    if parameter.kind == "text":
        return str(value)
    kind = KINDS[parameter.kind]
    return f"{value / kind.scale(system):.10g} {kind.unit(system)}".rstrip()


def one_design(study: Study, design: Sequence[int] | None = None) -> Study:
    """The design with these indices, or the first, as a plain study; a plain one stays as it is.

    Sections, materials, beams and spans that cannot exist in it are left out. If nothing is left,
    a SweepError says why.
    """
    if (designs := study.designs) is None:
        return study
    design = [0] * len(designs.dims) if design is None else design
    kept = _possible(designs, design)
    if kept is None:
        name = design_name(study, design)
        raise SweepError(f"{name}{': ' * bool(name)}{designs.reason(design)}")
    picked = {}
    for axis in ("material", "section"):
        choices, own = getattr(designs, f"{axis}s"), kept.pop(axis, slice(None))
        entries = getattr(study, f"{axis}s").take(at_design(choices.picks, design)[own])
        labels = picked_labels(choices.labels[own], entries.labels)
        picked[f"{axis}s"] = replace(entries, labels=labels)
    spans = study.spans if designs.spans is None else at_design(designs.spans, design).reshape(1)
    beams = beams_in(study.beams, designs, design)
    return replace(study, beams=beams, spans=spans, designs=None, **picked).take(**kept)


def picked_labels(of_axis: Array, picked: Array) -> Array:
    """A design keeps the name that it picks, such as "IPE300", where the axis has "$section"."""
    pairs = zip(of_axis, picked, strict=True)
    labels = np.array([ours if ours.startswith(name) else name for ours, name in pairs], object)
    return unique_labels(labels, np.zeros(len(labels), bool))


def is_possible(study: Study, design: Sequence[int]) -> bool:
    """Whether anything of a design can exist, so that `one_design` gives a study."""
    return study.designs is None or _possible(study.designs, design) is not None


def _possible(designs: Designs, design: Sequence[int]) -> dict[str, Array] | None:
    """What is left of each axis that loses entries; None if one loses all."""
    kept: dict[str, Array] = {}
    for codes in designs.faults:
        faulty = at_design(codes, design) != 0
        for axis, name in enumerate(AXES):
            others = tuple(other for other in range(len(AXES)) if other != axis)
            lost = faulty.any(others) if name == "span" else faulty.all(others)
            if lost.all():
                return None
            if lost.any():
                kept[name] = kept.get(name, True) & ~lost
                faulty = faulty.compress(~lost, axis)
    is_left = all(mask.any() for mask in kept.values())
    return {name: np.flatnonzero(mask) for name, mask in kept.items()} if is_left else None


def beams_in(beams: Beams, designs: Designs, design: Sequence[int]) -> Beams:
    """The templates with the values of one design, and without the parts that it lacks."""
    items, cells = beams.items.copy(), designs.cells
    places = beams.offsets[cells[:, BEAM]] + cells[:, PART], cells[:, COLUMN]
    items[places] = at_design(designs.cell_values, design)
    present = items[:, it.KIND] >= 0
    offsets = np.append(0, np.cumsum(present))[beams.offsets]
    beams = replace(beams, items=items[present], keys=beams.keys[present], offsets=offsets)
    checks = beams.checks
    if designs.limit_values:
        values = {name: float(at_design(one, design)) for name, one in designs.limit_values.items()}
        limits = ([_with_values(one, values, designs) for one in check.limits] for check in checks)
        checks = tuple(replace(a, limits=tuple(b)) for a, b in zip(checks, limits, strict=True))
    if np.isin(cells[:, COLUMN], (it.FACTOR, it.SUSTAINED)).any():
        checks = tuple(_as_loaded(check, index, beams) for index, check in enumerate(checks))
    return replace(beams, checks=checks)


def with_numbers(text: str, values: Mapping[str, float], designs: Designs) -> str:
    """A limit's text with numbers in place of its parameters."""

    def typed(found: re.Match[str]) -> str:
        if found[0] not in values:
            return found[0]
        number, unit = repr(values[found[0]]).removesuffix(".0"), designs.limit_units[found[0]]
        is_bare = unit == "1" and not number.startswith("-")
        return number if is_bare else f"({number} {unit})".replace(" 1)", ")")

    return re.sub(r"\$\w+", typed, text)


def _with_values(limit: Limit, values: Mapping[str, float], designs: Designs) -> Limit:
    text = with_numbers(limit.text, values, designs)
    named = [name for name in limit.properties if name in values]
    properties = tuple(name for name in limit.properties if name not in values)
    if not limit.formula:
        factor = limit.factor * math.prod(values[name] for name in named)
        return replace(limit, factor=factor, properties=properties, text=text)
    bare = [name for name in limit.formula.names if name not in values]
    formula = parse_expression(text, bare, limit.formula.wanted)
    return replace(limit, properties=properties, text=text, formula=formula)


def _as_loaded(check: Check, index: int, beams: Beams) -> Check:
    """A check with the factors that its loads carry."""
    items = beams.items[np.repeat(beams.check_index == index, np.diff(beams.offsets))]
    loads = items[(items[:, it.CASE] >= 0) & ~creep_alone_in(items)].tolist()
    factors = {beams.case_names[int(load[it.CASE])]: load[it.FACTOR] for load in loads}
    shares = {beams.case_names[int(load[it.CASE])]: load[it.SUSTAINED] for load in loads}
    sustained = dict(check.sustained) | {case: shares[case] * factors[case] for case in shares}
    acting, creeping = (tuple(p for p in own.items() if p[1]) for own in (factors, sustained))
    return replace(check, factors=acting, sustained=creeping)
