"""Members and beams that the tests of the layered model share."""

import numpy as np

import sweep
from tests.mechanics.models.layered.planks import Planks

TIMBER = {"thickness": "240 mm", "width": "120 mm", "E": "11500 MPa", "G": "650 MPa"}
CONCRETE = {"thickness": "70 mm", "width": "600 mm", "E": "31000 MPa", "G": "12900 MPa"}
JOINT = {"slip_modulus": "15000 N/mm", "spacing": "150 mm"}
UNIFORM = {"type": "uniform", "value": "3.6 kN/m"}
SIMPLE = {"supports": "simple", "loads": [UNIFORM]}
TWO_SPANS = {"supports": "continuous", "spans": 2, "loads": [UNIFORM]}


def stack(*layers, **keys):
    return {"shape": "stack", "layers": list(layers), **keys}


def floor(**joint):
    return stack(TIMBER, JOINT | joint, CONCRETE)


def config(section, beam=SIMPLE, variables=("deflection",), span="6 m", **keys):
    output = {"variables": list(variables)}
    own = {"span": span, "shear_model": "layered", "section": section, "beam": beam}
    return own | {"output": output} | keys


def solved(*arguments, **keys):
    return sweep.evaluate(config(*arguments, **keys)).squeeze()


def random_planks(chance, count, insulated=False):
    ranges = (0.04, 0.2, count), (0.08, 0.5, count), (8e9, 3e10, count), (3e6, 1e8, count - 1)
    sizes = (np.exp(chance.uniform(np.log(low), np.log(high), n)) for low, high, n in ranges)
    return Planks(*sizes, chance.uniform(0.005, 0.04, count - 1), insulated)


def _at(kind, at, **keys):
    return {"type": kind, "at": at, **keys}


TURNS = {"rotational_stiffness": "2e6 N*m/rad"}
LAYOUTS = [
    {"supports": [_at("pin", 0), _at("pin", 1), _at("pin", 1.8)], "length": 2},
    {"supports": [_at("fixed", 0)], "length": 1},
    {
        "supports": [_at("fixed", 0), _at("pin", 1), _at("fixed", 2)],
        "length": 2,
        "hinges": [{"at": 1.35}],
    },
    {
        "supports": [
            _at("pin", 0, **TURNS),
            _at("spring", 1, stiffness="3e6 N/m"),
            _at("guided", 1.5),
        ],
        "length": 1.5,
    },
    {
        "supports": [_at("spring", 0.1, stiffness="1e7 N/m", **TURNS), _at("pin", 1.2)],
        "length": 1.3,
        "hinges": [{"at": 0.65} | TURNS],
    },
]


def random_loads(chance, layout):
    """One load of each kind, at tenths of a span."""
    places = np.arange(round(10 * layout["length"]) + 1) / 10

    def stretch():
        return dict(
            zip(("from", "to"), np.sort(chance.choice(places, 2, False)).tolist(), strict=True)
        )

    def value(low, high, unit):
        return f"{chance.uniform(low, high)} {unit}"

    return [
        {"type": "uniform", "value": value(500, 3000, "N/m"), **stretch()},
        {
            "type": "linear",
            "start": value(0, 4000, "N/m"),
            "end": value(0, 4000, "N/m"),
            **stretch(),
        },
        _at("point", float(chance.choice(places)), value=value(-5000, 9000, "N")),
        _at("moment", float(chance.choice(places)), value=value(-4000, 4000, "N*m")),
        _at("settlement", layout["supports"][0]["at"], value=value(-0.003, 0.003, "m")),
        {
            "type": "thermal",
            "difference": value(-20, 20, "K"),
            "expansion": "1e-5 1/K",
            **stretch(),
        },
    ]
