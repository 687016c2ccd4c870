"""Each row equals a study of that row alone."""

import numpy as np
import pytest

import sweep
from tests.designs import (
    GIRDER,
    VARIABLES,
    assert_each_row_alone,
    assert_same,
    row_texts,
    written_out,
)

RANGES = {
    "l [m]": (3, 9), "h [mm]": (200, 600), "b [mm]": (90, 200), "t [mm]": (6, 20),
    "e [GPa]": (9, 14), "g [MPa]": (400, 900), "q [kN/m]": (-3, 9), "w [kN/m]": (1, 9),
    "p [kN]": (1, 30), "a": (0.1, 0.9), "r": (0.5, 1.4), "d [m]": (0.2, 1.4),
    "k [kN/m]": (1e3, 1e5),
    "area_load [kPa]": (1, 5), "f [MPa]": (20, 30), "n": (200, 500), "rho [kg/m3]": (350, 500),
}  # fmt: skip
CHOICES = {
    "profile": ["IPE 300", "HEB200", "W12X26"],
    "grade": ["S355", "GL24h"],
    "ends": ["simple", "cantilever", "propped", "fixed"],
    "count": [1, 2, 4],
    "psi": [0.3, 0.6],
    "back [m]": [0, 2.5, 4],
}
UNIFORM = {"type": "uniform", "value": "$w"}
RECTANGLE = {"shape": "rectangle", "width": "$b", "depth": "$h"}
TIMBER = {"E": "$e", "G": "$g", "density": "$rho", "creep": "$r"}
CASES = [
    {"type": "uniform", "value": "$w", "case": "dead"},
    {"type": "self_weight", "case": "dead"},
    {"type": "uniform", "value": "$q", "case": "live", "pattern": True},
    {"type": "point", "value": "$p", "at": 0.3, "case": "plant"},
]
TWO_BAYS = {"supports": "continuous", "spans": 2, "loads": CASES}
LIMITED = {"output": {"variables": [*VARIABLES, "utilisation"]}}
STUDIES = {
    "members and a load": {},
    "a span axis": {"span": ["4 m", "5.5 m", "7 m"], "shear_model": ["energy", "cowper"]},
    "lists beside formulas": {
        "section": [RECTANGLE | {"depth": ["$h", "1.2 * $h", "1 m"]}, {"catalogue": "IPE200"}],
        "material": [{"library": "S355"}, TIMBER | {"G": ["$g", "2 * $g"]}],
        "beam": {"supports": "simple", "loads": [UNIFORM | {"value": ["$w", "3 kN/m"]}]},
    },
    "names": {
        "section": {"catalogue": "$profile", "size_factor": "$r"},
        "material": {"library": "$grade"},
        "beam": {"supports": "$ends", "loads": [UNIFORM]},
    },
    "layers and webs": {
        "section": [
            {
                "shape": "stack",
                "layers": [
                    {"thickness": "$t", "width": "$b"},
                    {"thickness": "$h", "width": "$b", "E": "$e / 30", "G": "$g / 10"},
                    {"thickness": "$t", "width": "$b", "material": "$grade"},
                ],
            },
            RECTANGLE
            | {"shape": "i", "web_thickness": "$t", "flange_thickness": "40 mm"}
            | {"web_material": [{"E": "$e / 3", "G": "2 * $g"}, "GL24h"]},
        ]
    },
    "joints that slip": {
        "section": {
            "shape": "stack",
            "layers": [
                {"thickness": "$h", "width": "$b"},
                {"slip_modulus": "$k", "spacing": "$d / 4"},
                {"thickness": "4 * $t", "width": "600 mm", "E": "3 * $e", "G": "$e"},
            ],
        },
        "beam": [
            {"supports": "simple", "loads": [UNIFORM]},
            {"bays": ["L", "$r * L"], "loads": [UNIFORM]},
        ],
        "output": {"variables": ["deflection", "connector_force", "effective_EI"]},
    },
    "strengths by part": LIMITED
    | {
        "section": {
            "shape": "stack",
            "layers": [
                {"thickness": "$h", "width": "$b"},
                {"thickness": "$t", "width": "$b", "material": "S355"},
            ],
        },
        "material": TIMBER | {"bending_strength": "$f"},
        "beam": {"bays": ["L", "$back"], "loads": [UNIFORM]},
        "check": {"bending_stress": "bending_strength / $r", "span": "$n * depth / 20"},
    },
    "outlines": {
        "section": {
            "shape": "outline",
            "unit": "mm",
            "scale": "$r",
            "regions": [{"points": [[0, 0], [90, 0], [90, "$count * 100"], [0, "$count * 100"]]}],
        },
        "output": {"variables": ["deflection"]},
    },
    "loads of both signs": {"beam": TWO_BAYS},
    "layouts": {
        "beam": {
            "bays": ["L", "$r * L", "$back"],
            "overhangs": ["0 m", "$d"],
            "spacing": "$d",
            "loads": [
                {"type": "point", "value": "$p", "at": "$a"},
                {"type": "linear", "start": "$q", "end": "$w", "to": "L/2 + $d"},
                {"type": "uniform", "value": "$area_load", "pattern": True},
            ],
        }
    },
    "layouts over a span axis": {
        "span": ["4 m", "5.5 m"],
        "beam": [
            {"supports": "continuous", "spans": "$count", "loads": [UNIFORM]},
            {"supports": "propped", "loads": [{"type": "point", "value": "$p", "at": "$d"}]},
        ],
    },
    "springs and a taper": {
        "beam": {
            "supports": [
                {"type": "fixed", "at": 0},
                {"type": "spring", "at": 1, "stiffness": "$k"},
            ],
            "taper": [{"at": 0, "factor": 1}, {"at": 1, "factor": "$r"}],
            "loads": [UNIFORM, {"type": "settlement", "value": "$t", "at": 0}],
        }
    },
    "factors and limits": LIMITED
    | {
        "beam": TWO_BAYS,
        "check": [
            {"factors": {"dead": "$r", "live": 1.5, "plant": "1 + $a"}, "bending_stress": "$f"},
            {"factors": {"dead": 1, "live": "$r"}, "deflection": ["L / $n", "min(bay / $n, $t)"]},
            {"factors": {"dead": [1, 1.35], "plant": [0, 1.5]}, "shear_stress": "0.1 * $f"},
        ],
    },
    "creep": LIMITED
    | {
        "beam": TWO_BAYS,
        "check": {"sustained": {"dead": 1, "live": "$psi"}, "deflection": "L/250"},
    },
    "frequency": {
        "beam": [
            {"supports": "simple", "loads": [UNIFORM, {"type": "point", "value": "$p", "at": 0.4}]},
            {"bays": ["L", "$r * L"], "loads": [UNIFORM]},
        ],
        "output": {"variables": ["deflection", "frequency"]},
    },
}


def with_rows(changes, count, seed):
    generator = np.random.default_rng(seed)
    rows = {heading: generator.uniform(*ends, count) for heading, ends in RANGES.items()}
    rows |= {heading: generator.choice(choices, count) for heading, choices in CHOICES.items()}
    config = {"span": "$l", "section": RECTANGLE, "material": TIMBER, "rows": rows}
    config |= {"beam": {"supports": "simple", "loads": [UNIFORM]}}
    return config | {"output": {"variables": VARIABLES}} | changes


@pytest.mark.parametrize("name", STUDIES)
def test_each_row_is_a_study_of_its_own(name):
    assert_each_row_alone(with_rows(STUDIES[name], 5, list(STUDIES).index(name)))


def test_thousands_of_layouts_in_several_blocks():
    assert_each_row_alone(with_rows(STUDIES["layouts"], 20_000, 20), every=6666)


def test_each_combination_of_parameters_is_a_study_of_its_own():
    found = sweep.evaluate(GIRDER)
    assert found.deflection.dims[4:] == ("h", "web", "slenderness")
    for h, web, slenderness in [(0, 0, 0), (4, 1, 2), (2, 2, 3), (1, 0, 1)]:
        one = found.isel(h=h, web=web, slenderness=slenderness)
        texts = {"h": f"{one.h.item()} m", "web": f"{one.web.item()} m"}
        alone = sweep.evaluate(written_out(GIRDER, texts | {"slenderness": one.slenderness.item()}))
        assert_same(one, alone)
        assert one.span == alone.span
        assert one.width == alone.width


def test_parameters_cross_rows():
    config = with_rows({"parameters": {"x": [0.25, 0.5], "y": [1, 2, 3]}}, 4, 30)
    config["section"] = RECTANGLE | {"width": "$y * $b"}
    config["beam"] = {
        "supports": "propped",
        "loads": [{"type": "point", "value": "$p", "at": "$x"}],
    }
    found = sweep.evaluate(config)
    assert found.deflection.shape == (1, 1, 1, 1, 2, 3, 4)
    for x, y, row in [(0.25, 3, 1), (0.5, 1, 3), (0.5, 2, 0)]:
        texts = row_texts(config["rows"], row) | {"x": x, "y": y}
        assert_same(found.sel(x=x, y=y, row=row), sweep.evaluate(written_out(config, texts)))
