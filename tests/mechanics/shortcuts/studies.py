"""Studies that are interpolated, and the same by the solver."""

import numpy as np

import sweep
from sweep.engine.memory import compute
from sweep.inputs.config import load_study
from tests.mechanics.models.cases import Case, pin, point
from tests.mechanics.models.exact import Exact, sound_case

UNIFORM = {"type": "uniform", "value": "5 kN/m"}
WEIGHT = {"type": "self_weight"}
POINT = {"type": "point", "value": "20 kN", "at": 0.4}
SUN = {"type": "thermal", "difference": "-40 K", "expansion": "1.2e-5 1/K"}
SINKING = {"type": "settlement", "value": "12 mm", "at": 1}
DEAD = UNIFORM | {"case": "dead"}
LIVE = {"type": "uniform", "value": "8 kN/m", "case": "live", "pattern": True}
TAPER = [{"at": 0, "factor": 0.5}, {"at": 0.5, "factor": 1}, {"at": 1, "factor": 0.5}]
BOTH = {"dead": 1, "live": 1}
CHECKS = [
    {"name": "live", "factors": {"live": 1}, "deflection": "bay/360"},
    {"name": "final", "factors": BOTH, "sustained": BOTH | {"live": 0.3}, "deflection": "L/250"},
    {"name": "strength", "factors": {"dead": 1.35, "live": 1.5}, "bending_stress": "15 MPa"},
]
KINKED = Case([pin(0), pin(1), pin(2)], [point(9e3, 0.5), point(20e3, 1.85)], 2)
TIMBER = {"name": "timber", "E": "11 GPa", "G": "0.69 GPa", "density": "420 kg/m3", "creep": 0.6}


INTERPOLATED = {"method": "interpolation"}


def with_output(config, **keys):
    return config | {"output": config.get("output", {}) | keys}


def continuous(spans, *loads):
    return {"supports": "continuous", "spans": spans, "loads": list(loads)}


def rectangles(beam, sections=1300, spans=110, **more):
    depths = {"from": "60 mm", "to": "1500 mm", "count": sections}
    return {
        "span": {"from": "0.8 m", "to": "20 m", "count": spans},
        "section": [{"shape": "rectangle", "width": "140 mm", "depth": depths}],
        "material": [TIMBER],
        "beam": [beam],
        "output": INTERPOLATED,
    } | more


def scalable_case(random, size):
    """A sound Case without springs or self-weight."""
    while True:
        case = sound_case(random, size).case
        if "'spring'" not in str(case.supports) and "self_weight" not in str(case.loads):
            return case


def over_phi(case, low, high, count=1100, spans=64):
    """A Case of the exact solver, with phi from `low` to `high` at its span, and longer spans."""
    config, at_one = case.but(flexibility=1).config(), case.EI / case.span**2
    rigidities = {"from": f"{at_one / low!r} N", "to": f"{at_one / high!r} N", "count": count}
    config["section"][0]["GA"] = rigidities | {"spacing": "log"}
    config["span"] = {"from": f"{case.span} m", "to": f"{2 * case.span} m", "count": spans}
    return config | {"output": INTERPOLATED}


def solved(config, names, every=1):
    """Variables by beam, member and span, from the solver alone, for each so many sections."""
    study = load_study(with_output(config, variables=names, method="solver"))
    found = compute(study.take(section=np.arange(0, len(study.sections), every)))
    return {
        name: found[name].values.reshape(len(study.beams), -1, len(study.spans)) for name in names
    }


def exact_deflection(case, results, section, span=0):
    at = results.isel(section=section, span=span)
    phi = case.EI / (at.GA.item() * at.span.item() ** 2)
    return Exact(case.but(span=at.span.item(), flexibility=phi)).peak("deflection")


def assert_like_solver(config, names, tolerance=2e-11, every=1):
    results = sweep.evaluate(with_output(config, variables=names))
    for name, wanted in solved(config, names, every).items():
        found = results[name].values[..., ::every, :].reshape(wanted.shape)
        floor = 1e-12 if name == "shear_fraction" else 0
        np.testing.assert_allclose(found, wanted, rtol=tolerance, atol=floor, err_msg=name)
    return results
