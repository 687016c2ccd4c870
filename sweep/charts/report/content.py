"""The data of a report, as the JSON that its script reads."""

import base64
import json
from dataclasses import replace
from typing import Any

import numpy as np

from sweep.charts.captions import entry_details
from sweep.charts.report.sample import MOST, kept_counts, thinned, thinning_text
from sweep.charts.scope import Scope
from sweep.charts.values import depths
from sweep.display.figures import shortened
from sweep.engine.source import Array
from sweep.study.variables import AXES
from sweep.units.kinds import KINDS

LONGEST_LABEL = 100
BYTES_A_CASE = 11  # two float32 values in base64, rounded up
RESERVE = 50_000  # bytes for the sentences


def report_json(scope: Scope, title: str, room: int) -> tuple[str, str]:
    """The data in at most `room` bytes, safe inside a script element, and how it was thinned."""
    whole = scope.study
    widest = thinned(whole, kept_counts(whole, int(np.prod(list(MOST.values())))))
    room -= len(_encoded(_axes(replace(scope, study=widest)))) + RESERVE
    kept = replace(scope, study=thinned(widest, kept_counts(widest, room // BYTES_A_CASE)))
    shares, deflections = kept.solve(kept.study.spans, "shear_fraction", "deflection")
    kept.require(shares)
    thinning = thinning_text(whole, kept.study)
    content = _axes(kept) | {
        "title": shortened(title, LONGEST_LABEL),
        "about": f"{thinning} {kept.caption()}".strip(),
        "threshold": scope.threshold,
        "units": {kind: KINDS[kind].unit(scope.system) for kind in ("span", "size")},
        "shares": _packed(shares),
        "deflections": _packed(deflections / scope.scale("size")),
    }
    return _encoded(content), thinning


def _axes(scope: Scope) -> dict[str, Any]:
    """Labels and coordinates. Depths are in the unit of the spans."""
    study, labels = scope.study, scope.study.labels()
    return {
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
