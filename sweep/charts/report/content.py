"""The data of a report, as the JSON that its script reads."""

import base64
import json
import sys
from typing import Any

import numpy as np

from sweep.answers.design.checklist import Checklist
from sweep.answers.design.criteria import Criteria
from sweep.answers.design.descriptions.materials import checks_of
from sweep.charts.captions import noun
from sweep.charts.cases.lattice import Lattice
from sweep.charts.report.passing import passing_spans
from sweep.charts.report.sample import FEWEST_SPANS, beam_groups, is_scale, thinned, thinning_text
from sweep.display.figures import shortened
from sweep.engine.source import Array
from sweep.study.designs import COLUMN
from sweep.study.study import Study
from sweep.study.variables import CASE_VARIABLES, DEFAULT_VARIABLES
from sweep.units.kinds import KINDS
from sweep_kernels import items as it

ALWAYS = ("shear_fraction", "deflection")
LONGEST_LABEL = 100
BYTES_A_VALUE = 5.5  # a float32 in base64, rounded up
BYTES_A_CELL = 90  # of the table of spans, at most
RESERVE = 150_000  # bytes for the sentences


def report_json(study: Study, whole: Lattice, title: str, room: int) -> tuple[str, str]:
    """The data in at most `room` bytes, safe inside a script element, and how it was thinned.

    `whole` has the cases of `study` that conditions keep.
    """
    widest = thinned(whole, study.beams, sys.maxsize)
    room -= len(_encoded(_axes(study, widest))) + RESERVE
    names = _more_variables(study.take(beam=widest.picks["beam"]))
    tabulates = "span" in whole.picks and "utilisation" in names
    size = BYTES_A_VALUE * (2 + len(names) + 2 * (study.designs is not None))
    size += BYTES_A_CELL / min(whole.count("span"), FEWEST_SPANS) if tabulates else 0
    kept = thinned(widest, study.beams, int(room / size))
    shares, deflections, *more = kept.values([*ALWAYS, *names])
    kept.require(shares)
    thinning, part = thinning_text(whole, kept), study.take(**kept.picks)
    content = _axes(study, kept) | {
        "title": shortened(title, LONGEST_LABEL),
        "about": f"{thinning} {kept.caption()}".strip(),
        "conditions": kept.caption(),
        "threshold": kept.threshold,
        "units": {kind: KINDS[kind].unit(kept.system) for kind in ("span", "size")},
        "sizeInSpans": kept.scale("size") / kept.scale("span"),
        "lengths": {name: _lengths(kept, name) for name in ("span", "depth")},
        "shares": _packed(shares),
        "deflections": _packed(deflections / kept.scale("size")),
        "variables": [_variable(kept, *one) for one in zip(names, more, strict=True)],
        "limits": [shortened(one, 500) for one in _check_sentences(part)],
        "passing": passing_spans(part, kept.conditions, kept.system) if tabulates else {},
    }
    return _encoded(content), thinning


def _more_variables(study: Study) -> list[str]:
    """Those that the config asks for, and the utilisation if there are limits."""
    limited = ["utilisation"] if any(check.limits for check in checks_of(study)) else []
    asked = (name for name in study.output.variables if name not in DEFAULT_VARIABLES)
    return list(dict.fromkeys([*limited, *(name for name in asked if name != "utilisation")]))


def _check_sentences(study: Study) -> list[str]:
    """Where parameters set the factors, no one set of them holds, so only the limits are given."""
    checklist, designs = Checklist(study, Criteria()), study.designs
    if not (designs and np.isin(designs.cells[:, COLUMN], (it.FACTOR, it.SUSTAINED)).any()):
        return checklist.about()
    phrases = ([rule.phrase for rule in checklist.rules_of(one)] for one in checklist.checks)
    pairs = zip(checklist.checks, phrases, strict=True)
    return [f'Check "{one.name}": {"; ".join(own) or "no limit"}.' for one, own in pairs]


def _variable(lattice: Lattice, name: str, values: Array) -> dict[str, str]:
    kind = CASE_VARIABLES[name].kind
    unit = KINDS[kind].unit(lattice.system)
    return {"name": noun(name), "unit": unit, "values": _packed(values / lattice.scale(kind))}


def _axes(study: Study, lattice: Lattice) -> dict[str, Any]:
    """Each dimension, and which beam and which check each entry of the beam axis is."""
    beams, picks = study.beams, lattice.picks["beam"]
    used, places = np.unique(beams.check_index[picks], return_inverse=True)
    return {
        "dimensions": [_dimension(lattice, dim) for dim in lattice.picks],
        "beams": [shortened(n, LONGEST_LABEL) for n in dict.fromkeys(beams.base_labels[picks])],
        "checks": [shortened(beams.checks[n].name, LONGEST_LABEL) for n in used if n >= 0],
        "entries": np.column_stack([beam_groups(beams, picks), places]).tolist(),
    }


def _dimension(lattice: Lattice, dim: str) -> dict[str, Any]:
    values, kind = lattice.coordinate(dim).values, lattice.fields[dim].kind
    if is_scale(lattice, dim):
        shown, unit = values / lattice.scale(kind), KINDS[kind].unit(lattice.system)
        labels = [f"{value:.10g} {unit}".rstrip() for value in shown]
        return {"name": dim, "labels": labels, "values": shown.tolist(), "unit": unit}
    described = lattice.picks[dim] if dim in ("beam", "material") else ()
    return {
        "name": dim,
        "labels": [shortened(str(label), LONGEST_LABEL) for label in values],
        "details": [
            lattice.origin.details(dim, index, lattice.picks, lattice.system) for index in described
        ],
    }


def _lengths(lattice: Lattice, name: str) -> dict[str, Any]:
    """The span or the depth, in the unit of spans, over the dimensions that it has."""
    found = lattice.coordinate(name)
    return {"dimensions": found.dims, "values": _packed(found.values / lattice.scale("span"))}


def _packed(values: Array) -> str:
    with np.errstate(over="ignore"):
        return base64.b64encode(values.astype("<f4").tobytes()).decode()


def _encoded(content: dict[str, Any]) -> str:
    """ASCII JSON without "<", so that no name can end the element that holds it."""
    return json.dumps(content, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
