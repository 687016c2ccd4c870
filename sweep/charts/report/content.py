"""The data of a report, as the JSON that its script reads."""

import base64
import json
from dataclasses import replace
from typing import Any

import numpy as np

from sweep.charts.captions import entry_details, noun
from sweep.charts.report.sample import MOST, beam_groups, kept_counts, thinned, thinning_text
from sweep.charts.scope import Scope
from sweep.charts.values import depths
from sweep.display.figures import shortened
from sweep.engine.source import Array
from sweep.study.checks import LEAST, Limit
from sweep.study.study import Study
from sweep.study.variables import AXES, CASE_VARIABLES, DEFAULT_VARIABLES
from sweep.units.kinds import KINDS

ALWAYS = ("shear_fraction", "deflection")
LONGEST_LABEL = 100
BYTES_A_VALUE = 5.5  # a float32 in base64, rounded up
RESERVE = 50_000  # bytes for the sentences


def report_json(scope: Scope, title: str, room: int) -> tuple[str, str]:
    """The data in at most `room` bytes, safe inside a script element, and how it was thinned."""
    whole = scope.study
    widest = thinned(whole, kept_counts(whole, int(np.prod(list(MOST.values())))))
    room -= len(_encoded(_axes(replace(scope, study=widest)))) + RESERVE
    names = _more_variables(whole)
    cases = int(room / (BYTES_A_VALUE * (2 + len(names))))
    kept = replace(scope, study=thinned(widest, kept_counts(widest, cases)))
    shares, deflections, *more = kept.solve(kept.study.spans, *ALWAYS, *names)
    kept.require(shares)
    thinning = thinning_text(whole, kept.study)
    content = _axes(kept) | {
        "title": shortened(title, LONGEST_LABEL),
        "about": f"{thinning} {kept.caption()}".strip(),
        "threshold": scope.threshold,
        "units": {kind: KINDS[kind].unit(scope.system) for kind in ("span", "size")},
        "sizeInSpans": scope.scale("size") / scope.scale("span"),
        "shares": _packed(shares),
        "deflections": _packed(deflections / scope.scale("size")),
        "variables": [_variable(scope, *one) for one in zip(names, more, strict=True)],
    }
    return _encoded(content), thinning


def _more_variables(study: Study) -> list[str]:
    """Those that the config asks for, and the utilisation if there are limits."""
    checks = (study.beams.checks[index] for index in set(study.beams.check_index.tolist()) - {-1})
    limited = ["utilisation"] if any(check.limits for check in checks) else []
    asked = (name for name in study.output.variables if name not in DEFAULT_VARIABLES)
    return list(dict.fromkeys([*limited, *asked]))


def _variable(scope: Scope, name: str, values: Array) -> dict[str, str]:
    kind = CASE_VARIABLES[name].kind
    unit = KINDS[kind].unit(scope.system)
    return {"name": noun(name), "unit": unit, "values": _packed(values / scope.scale(kind))}


def _checks(study: Study) -> dict[str, Any]:
    """Which beam and which check each entry of the beam axis is."""
    beams = study.beams
    used, places = np.unique(beams.check_index, return_inverse=True)
    checks = [beams.checks[index] for index in used if index >= 0]
    limits = (map(_limit_text, check.limits) for check in checks)
    return {
        "beams": [shortened(name, LONGEST_LABEL) for name in dict.fromkeys(beams.base_labels)],
        "checks": [shortened(check.name, LONGEST_LABEL) for check in checks],
        "limits": [shortened(", ".join(texts), 3 * LONGEST_LABEL) for texts in limits],
        "entries": np.column_stack([beam_groups(study), places]).tolist(),
    }


def _limit_text(limit: Limit) -> str:
    return (
        f"{noun(limit.variable)} at {'least' if limit.variable in LEAST else 'most'} {limit.text}"
    )


def _axes(scope: Scope) -> dict[str, Any]:
    """Labels and coordinates. Depths are in the unit of the spans."""
    study, labels = scope.study, scope.study.labels()
    return _checks(study) | {
        "labels": {a: [shortened(name, LONGEST_LABEL) for name in labels[a]] for a in AXES[:4]},
        "details": {
            axis: [entry_details(study, axis, n, scope.system) for n in range(scope.count(axis))]
            for axis in ("beam", "material")
        },
        "spans": (study.spans / scope.scale("span")).tolist(),
        "depths": _packed(depths(study) / scope.scale("span")),
    }


def _packed(values: Array) -> str:
    with np.errstate(over="ignore"):
        return base64.b64encode(values.astype("<f4").tobytes()).decode()


def _encoded(content: dict[str, Any]) -> str:
    """ASCII JSON without "<", so that no name can end the element that holds it."""
    return json.dumps(content, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
