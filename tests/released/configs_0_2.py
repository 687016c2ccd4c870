"""Configs with every key of release 0.2.5, and the files that they read."""

import ezdxf
import pandas as pd


def mm(**sizes):
    return {key: f"{size} mm" for key, size in sizes.items()}


def shape(name, **keys):
    return {"shape": name, "name": name, **CAPACITIES, **keys}


CAPACITIES = {
    "size_factor": 1.1,
    "moment_capacity": "9 kN*m",
    "shear_capacity": "14 kN",
    "end_reaction_capacity": "9 kN",
    "inner_reaction_capacity": "20 kN",
}
CREEP = {"creep": 0.6, "shear_creep": 0.9}
EXTRAS = {"density": "450 kg/m3", "bending_strength": "24 MPa", "shear_strength": "4 MPa", **CREEP}
PART = {"E": "8 GPa", "density": "600 kg/m3", **CREEP}
SOLID = mm(width=90, depth=200)
FLANGED = SOLID | mm(web_thickness=8, flange_thickness=12)
FOLDED = mm(depth=200, width=65, thickness=2, lip=18, corner_radius=5) | {"lateral": "free"}
ANGLE = mm(depth=100, width=60, thickness=8, root_radius=9, toe_radius=4) | {"lateral": "free"}
WEB = {"web_material": {"E": "4 GPa", "G": "1 GPa", "density": "600 kg/m3"}}
LAYERS = [
    mm(thickness=20, width=90, top_width=80) | {"material": "C24"},
    mm(thickness=90, width=80) | PART | {"G": "50 MPa"},
    mm(thickness=20, width=90) | PART | {"E_over_G": 16},
]
REGIONS = [
    {
        "points": [[0, 0], [9, 0], [9, 9], [0, 9]],
        "holes": [[[3, 4, 1], [6, 4, 1]]],
        "material": "C24",
    },
    {"points": [[0, 9], [9, 9], [9, 11], [0, 11]], "G": "1 GPa", **PART},
    {"points": [[0, 11], [9, 11], [9, 14], [0, 14]], "E_over_G": 16, **PART},
]
IN_TEXT = {"decimal": ",", "encoding": "cp1251"}
LASTING = {
    "span": "4 m",
    "material": [{"library": "C24", "creep": 0.8}],
    "beam": [
        {
            "supports": "simple",
            "loads": [
                {"type": "uniform", "value": "2 kN/m", "case": "dead"},
                {"type": "self_weight", "case": "dead"},
            ],
        }
    ],
    "check": [{"sustained": {"dead": 0.5}, "deflection": "L/250"}],
    "output": {"variables": ["deflection", "shear_fraction"]},
}

SECTIONS = LASTING | {
    "section": [
        *(shape(name, **SOLID) for name in ("rectangle", "triangle", "diamond")),
        shape("circle", **mm(diameter=200)),
        shape("tube", **mm(diameter=200, thickness=9)),
        shape(
            "i", **FLANGED, **WEB, **mm(root_radius=9, bottom_width=70, bottom_flange_thickness=15)
        ),
        *(shape(name, **FLANGED, **mm(root_radius=9)) for name in ("tee", "channel")),
        shape("box", **FLANGED, **WEB),
        shape("box", **FLANGED, **mm(corner_radius=18, inner_radius=9)) | {"name": "rounded"},
        shape("angle", **ANGLE),
        *(shape(name, **FOLDED) for name in ("cee", "zed")),
        shape("stack", layers=LAYERS),
        shape("outline", regions=REGIONS, unit="cm", scale=1.5),
        shape("outline", drawing="a.dxf", drawing_layers=["cut"], lateral="restrained")
        | {"name": "drawn"},
        shape(
            "properties",
            area="50 cm2",
            second_moment="8000 cm4",
            shear_area="20 cm2",
            **mm(depth=300, centroid=120),
        ),
        shape(
            "rigidity",
            EI="900 kN*m2",
            GA="3500 kN",
            mass_per_length="4 kg/m",
            **CREEP,
            **mm(depth=240),
        ),
        {"shape": "rigidity", "EI": "900 kN*m2", "K": "5e6 lbf", "mass_per_length": "4 kg/m"},
        {"catalogue": "L4X4X1/2", "name": "steel", "lateral": "restrained", **CAPACITIES},
        {"catalogue": "CLT-E1-3", "density": "480 kg/m3", **CREEP},
        {"catalogue": "PRI-40x9.5", "mass_per_length": "2.3 lb/ft"},
        {
            "file": "sections.csv",
            "shape": "box",
            "corner_radius": "hot-finished",
            "unit": "mm",
            "columns": {"depth": "tall"},
            "density": "7850 kg/m3",
            **IN_TEXT,
            **CAPACITIES,
        },
        {
            "file": "tables.xlsx",
            "sheet": "joists",
            "name": "maker",
            "mass_per_length": "3 kg/m",
            **CREEP,
        },
        {"file": "tables.xlsx", "sheet": "angles", "shape": "angle", "lateral": "free"},
    ]
}

MATERIALS = LASTING | {
    "shear_model": ["cowper", "elasticity"],
    "section": [{"shape": "rectangle", **SOLID}],
    "material": [
        {"library": "GL24h", "name": "glulam", **EXTRAS},
        {
            "name": "tested",
            "E": "11 GPa",
            "G": "0.7 GPa",
            "nu": 0.3,
            "apparent_span_to_depth": 14,
            "apparent_loading": "third_points",
            **EXTRAS,
        },
        {"name": "ratio", "E": "9 GPa", "E_over_G": 16, "nu": 0.3, **EXTRAS},
        {
            "file": "materials.csv",
            "name": "listed",
            "unit": "GPa",
            "columns": {"E": "stiff"},
            "G": "0.6 GPa",
            "nu": 0.3,
            **IN_TEXT,
            **EXTRAS,
        },
        {"file": "tables.xlsx", "sheet": "grades", "E_over_G": 16, "nu": 0.3, **EXTRAS},
    ],
}

PART_OF_BEAM = {"from": 0.2, "to": 1.6}
LIVE, STILL = {"case": "live", "pattern": True}, {"case": "dead", "pattern": False}
BEAMS = {
    "span": [
        {"from": "3 m", "to": "4 m", "step": "1 m"},
        {"from": "5 m", "to": "7 m", "count": 2, "spacing": "log"},
    ],
    "section": [{"shape": "rectangle", **SOLID}],
    "material": [{"library": "C24"}],
    "beam": [
        {
            "name": "parts",
            "supports": [
                {"type": "pin", "at": 0, "rotational_stiffness": "500 kN*m/rad"},
                {"type": "roller", "at": 1, "rotational_stiffness": "200 kN*m/rad"},
                {
                    "type": "spring",
                    "at": 1.8,
                    "stiffness": "900 kN/m",
                    "rotational_stiffness": "90 kN*m/rad",
                },
            ],
            "length": 2,
            "loads": [
                {"type": "point", "value": "3 kN", "at": 0.4, **LIVE},
                {"type": "moment", "value": "1 kN*m", "at": 1.3, **LIVE},
                {"type": "uniform", "total": "4 kN", **PART_OF_BEAM, **LIVE},
                {"type": "linear", "start": "0 kN/m", "end": "1 kN/m", **PART_OF_BEAM, **LIVE},
                {"type": "settlement", "value": "3 mm", "at": 1, **STILL},
                {
                    "type": "thermal",
                    "difference": "20 K",
                    "expansion": "5e-6 1/K",
                    **PART_OF_BEAM,
                    **STILL,
                },
            ],
        },
        {
            "name": "hinged",
            "supports": [
                {"type": "fixed", "at": 0},
                {"type": "pin", "at": 1},
                {"type": "guided", "at": 1.7},
            ],
            "hinges": [0.3],
            "segments": [{"EI_factor": 2, "GA_factor": 1.5, **PART_OF_BEAM}],
            "loads": [{"type": "self_weight", **STILL}],
        },
        {
            "name": "tapered",
            "supports": "simple",
            "taper": [{"at": 0, "factor": 0.6}, {"at": 0.5, "factor": 1}],
            "loads": [{"type": "uniform", "value": "2 kN/m"}],
        },
    ],
    "output": {
        "variables": ["deflection", "shear_fraction", "bending_stress"],
        "dtype": "float64",
        "compression": "zstd",
    },
}
CONFIGS = {"SECTIONS": SECTIONS, "MATERIALS": MATERIALS, "BEAMS": BEAMS}


def write_files(folder):
    """The tables and the drawing."""
    (folder / "sections.csv").write_text("name;tall;width;thickness\nтруба;200;100;6,3\n", "cp1251")
    (folder / "materials.csv").write_text("name;stiff\nель;10,5\n", "cp1251")
    sheets = {
        "joists": {"name": "J1", "EI [kN*m2]": 900, "GA [kN]": 3500},
        "angles": {"name": "A1", "depth [mm]": 90, "width [mm]": 60, "thickness [mm]": 7},
        "grades": {"name": "G1", "E [GPa]": 12},
    }
    with pd.ExcelWriter(folder / "tables.xlsx") as book:
        for name, row in sheets.items():
            pd.DataFrame([row]).to_excel(book, sheet_name=name, index=False)
    drawing = ezdxf.new(units=4)
    corners = [(0, 0), (90, 0), (60, 200), (0, 200)]
    drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": "cut"})
    drawing.modelspace().add_circle((0, 0), 500)
    drawing.saveas(folder / "a.dxf")
