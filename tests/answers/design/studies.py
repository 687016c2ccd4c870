"""Small studies for the tests of design answers."""

import numpy as np

import sweep

UNIFORM = {"type": "uniform", "value": "10 kN/m"}
SIMPLE = {"name": "simple", "supports": "simple", "loads": [UNIFORM]}
WOOD = {"name": "wood", "E": "12 GPa", "G": "0.75 GPa", "density": "500 kg/m3"}
MEMBER = ["beam", "shear_model", "material", "section"]


def rectangles(*beams, **changes):
    """Rectangles 100 mm wide and 200, 400 and 600 mm deep, with E/G = 16."""
    section = {"shape": "rectangle", "width": "100 mm", "depth": ["200 mm", "400 mm", "600 mm"]}
    config = {"span": ["4 m", "6 m"], "section": [section], "material": [WOOD]}
    return config | {"beam": list(beams or [SIMPLE])} | changes


def on_springs(stiffness, *loads):
    supports = [{"type": "spring", "at": at, "stiffness": stiffness} for at in (0, 1)]
    return {"name": "springs", "supports": supports, "loads": list(loads)}


def metres(spans):
    return [f"{float(span)!r} m" for span in spans]


def random_study(seed):
    """Five awkward beams, sound from 1 m up, with 2 models, 3 materials and 7 sections."""
    random = np.random.default_rng(seed)

    def some(low, high, unit, count=None):
        values = [f"{value:.5g} {unit}" for value in random.uniform(low, high, count or 1)]
        return values if count else values[0]

    def point(at, low=5, high=40):
        return {"type": "point", "value": some(low, high, "kN"), "at": at}

    uniform = {"type": "uniform", "value": some(2, 12, "kN/m")}
    weight = {"type": "self_weight"}
    couple = {"type": "moment", "value": some(-20, 20, "kN*m"), "at": 0.7}
    beams = [
        {"name": "uplift", "supports": "simple", "loads": [uniform, point(0.4, -40, -10)]},
        {"name": "propped", "supports": "propped", "loads": [uniform, couple, weight]},
        {"name": "three", "supports": "continuous", "spans": 3, "loads": [uniform, point(1.3)]},
        {"name": "placed", "supports": "fixed", "loads": [point(some(0.3, 0.9, "m")), weight]},
        on_springs(some(3e3, 9e4, "kN/m"), uniform),
    ]
    sections = [
        {"shape": "rectangle", "width": some(60, 200, "mm", 2), "depth": some(150, 900, "mm", 3)},
        {"catalogue": "IPE400"},
    ]
    return {
        "span": metres(np.sort(random.uniform(1.5, 12, 4))),
        "shear_model": ["energy", "peak"],
        "material": [{"library": ["GL24h", "C16", "6061-T6"]}],
        "section": sections,
        "beam": beams,
    }


DEAD = {"type": "uniform", "value": "1 kPa", "case": "dead"}
LIVE = {"type": "uniform", "value": "3 kPa", "case": "live", "pattern": True}
CHECKS = [
    {"name": "live", "factors": {"live": 1}, "deflection": "bay/360"},
    {
        "name": "final",
        "factors": {"dead": 1, "live": 1},
        "sustained": {"dead": 1, "live": 0.3},
        "deflection": ["bay/250", "25 mm"],
    },
    {"name": "bending", "factors": {"dead": 1.35, "live": 1.5}, "bending_stress": "14 MPa"},
]


def pins(*places):
    return [{"type": "pin", "at": at} for at in places]


def floor(*loads, **beam):
    """Rectangles on a simple span with three checks, and no `span`."""
    own = {"name": "floor", "supports": "simple", "spacing": "1 m"}
    config = rectangles(own | {"loads": list(loads or (DEAD, LIVE))} | beam, check=CHECKS)
    del config["span"]
    return config | {"material": [WOOD | {"creep": 0.6}]}


def random_floors(seed):
    """Patterned beams with an overhang, mixed loads or a spring, and every sort of limit."""
    random = np.random.default_rng(seed)

    def some(low, high, unit):
        return f"{random.uniform(low, high):.4g} {unit}"

    dead, live = DEAD | {"value": some(0.5, 2, "kPa")}, LIVE | {"value": some(1, 5, "kPa")}
    weight = {"type": "self_weight", "case": "dead"}
    point = {"type": "point", "value": some(1, 9, "kN"), "at": 0.4, "case": "dead"}
    spring = {"type": "spring", "at": 1, "stiffness": some(2e4, 9e4, "kN/m")}
    beams = [
        {"name": "simple", "supports": "simple", "loads": [dead, live, point]},
        {"name": "overhang", "supports": pins(0, 1), "length": 1.3, "loads": [dead, live, weight]},
        {"name": "unequal", "supports": pins(0, 0.6, 1.6, 2), "loads": [dead, live, weight]},
        {"name": "mixed", "supports": pins(0, 1, 2), "loads": [dead, live, point]},
        {"name": "sprung", "supports": [*pins(0, 2), spring], "loads": [dead, live]},
    ]
    forces = {
        "name": "forces",
        "factors": {"dead": 1.2, "live": 1.6},
        "shear_force": some(25, 60, "kN"),
        "end_reaction": some(25, 60, "kN"),
        "inner_reaction": some(40, 90, "kN"),
    }
    vibration = {"name": "vibration", "factors": {"dead": 1}, "frequency": some(5, 9, "Hz")}
    return floor() | {
        "beam": [beam | {"spacing": ["0.4 m", some(0.8, 2, "m")]} for beam in beams],
        "check": [*CHECKS, forces, vibration],
    }


def utilisations(config, spans, model="energy"):
    """From the block function, by (beam, check, section, span)."""
    changes = {"span": metres(spans), "shear_model": model}
    found = sweep.evaluate(config | changes | {"output": {"variables": ["utilisation"]}})
    return found.utilisation.values.reshape(
        -1, len(config["check"]), found.section.size, len(spans)
    )
