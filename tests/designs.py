"""Configs with parameters, and the plain study of any one of their designs."""

import re

import numpy as np

import sweep

VARIABLES = ["deflection", "shear_fraction", "bending_moment", "shear_stress", "end_reaction"]
GIRDER = {
    "span": "$slenderness * $h",
    "parameters": {
        "h": {"from": "600 mm", "to": "2000 mm", "count": 5},
        "web": ["8 mm", "10 mm", "12 mm"],
        "slenderness": [8, 10, 12, 16],
    },
    "section": {
        "shape": "i",
        "depth": "$h",
        "width": "0.3 * $h",
        "web_thickness": "$web",
        "flange_thickness": "20 mm",
    },
    "material": {"library": ["S355", "GL24h"]},
    "beam": {"supports": "simple", "loads": [{"type": "uniform", "value": "50 kN/m"}]},
}
SCHEDULE = {
    "span": "$span",
    "parameters": {"back_span": "0 m"},
    "rows": {"file": "schedule.csv", "name": "Mark"},
    "section": {"catalogue": "$section"},
    "material": {"library": "S355"},
    "beam": {
        "bays": ["L", "$back_span"],
        "loads": [
            {"type": "uniform", "value": "$dead", "case": "dead"},
            {"type": "uniform", "value": "$live", "case": "live", "pattern": True},
        ],
    },
}
SCHEDULE_TEXT = """Level 2 beams
Mark;Section;Span [m];Back span [m];Dead [kN/m];Live [kN/m];Level
B1;IPE 300;6,0;;4,5;3;first
B2;IPE 301;5,0;;4,5;3;first
B3;HE 200 B;4,2;3,1;6;5;second
B4;IPE 300;;;4,5;3;second
B5;IPE 400;8,0;6,0;tbc;3;second
B6;IPE 300;-2;;4,5;3;second
B1;IPE 300;6,0;;4,5;3;second
"""


def schedule(folder, **changes):
    """SCHEDULE, with its file in `folder`. Only its first, third and last rows can exist."""
    (folder / "schedule.csv").write_text(SCHEDULE_TEXT)
    return SCHEDULE | {"rows": {"file": str(folder / "schedule.csv"), "name": "Mark"}} | changes


def written_out(config, texts):
    """A config without parameters, with `texts` typed in place of their names."""
    if isinstance(config, dict):
        kept = config.keys() - {"parameters", "rows"}
        return {key: written_out(value, texts) for key, value in config.items() if key in kept}
    if isinstance(config, list):
        return [written_out(entry, texts) for entry in config]
    if not isinstance(config, str):
        return config
    if whole := re.fullmatch(r"\$(\w+)", config):
        return texts[whole[1]]
    return re.sub(r"\$(\w+)", lambda found: f"({texts[found[1]]})", config)


def row_texts(rows, index):
    """One row of a dict of columns, as it would be typed in a config."""
    texts = {}
    for heading, column in rows.items():
        name, _, unit = heading.rstrip("]").partition(" [")
        value = column[index]
        texts[name] = value if isinstance(value, str) else f"{float(value)!r} {unit}".strip()
    return texts


def assert_same(found, alone):
    """One design of a dataset has the values of a plain study's, within 1e-10."""
    for name, expected in alone.data_vars.items():
        expected = expected.broadcast_like(alone.deflection).transpose(*alone.deflection.dims)
        values = found[name].broadcast_like(found.deflection).transpose(*found.deflection.dims)
        # A share is a difference of two deflections, so its rounding is relative to 1.
        floor = 1e-10 if name == "shear_fraction" else 1e-13 * np.nan_to_num(expected.values).max()
        np.testing.assert_allclose(
            values.values.ravel(), expected.values.ravel(), 1e-10, floor, err_msg=name
        )


def assert_each_row_alone(config, every=1):
    """Each row equals a study of that row alone."""
    found = sweep.evaluate(config)
    assert not found.deflection.isnull().any()
    for index in range(0, found.sizes["row"], every):
        alone = sweep.evaluate(written_out(config, row_texts(config["rows"], index)))
        assert_same(found.isel(row=index), alone)
    return found
