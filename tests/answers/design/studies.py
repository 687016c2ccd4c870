"""Small studies for the tests of design answers."""

import numpy as np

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
