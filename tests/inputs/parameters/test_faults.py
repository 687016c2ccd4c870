"""A config's mistakes are refused before any work; a design that cannot exist costs only itself."""

import numpy as np
import pandas as pd
import pytest

import sweep
from sweep import SweepError, SweepWarning
from tests.designs import GIRDER, assert_same, row_texts, schedule, written_out

OWN = GIRDER["parameters"]
SECTION = GIRDER["section"]
MISTAKES = {
    r'section\[1\].depth: no parameter "\$hh"; did you mean "\$h"': {
        "section": SECTION | {"depth": "$hh"}
    },
    "parameters.spare: nothing uses": {"parameters": OWN | {"spare": "1 m"}},
    r"circle: \$\w+ needs \$\w+ needs": {"parameters": OWN | {"h": "2 * $web", "web": "$h / 80"}},
    r'section\[1\].width: "0.3 \* \$slenderness" is a bare number, not a length': {
        "section": SECTION | {"width": "0.3 * $slenderness"}
    },
    r'span: "\$h \* \$h \* \$slenderness" is an area': {"span": "$h * $h * $slenderness"},
    '"width" would mean two things': {
        "parameters": OWN | {"width": ["1 m", "2 m"]},
        "section": SECTION | {"width": "0.3 * $width"},
    },
    '"deflection" would mean two things': {
        "parameters": OWN | {"deflection": ["20 mm", "30 mm"]},
        "check": {"deflection": "$deflection"},
    },
    r'check\[1\].deflection: "L / \$h" is a bare number': {"check": {"deflection": "L / $h"}},
    "span: with a parameter, give one expression": {"span": ["$slenderness * $h", "9 m"]},
    r'"\$slenderness" is text.*bananas': {"parameters": OWN | {"slenderness": "8 bananas"}},
    "a list or a range cannot name a parameter": {"parameters": OWN | {"web": ["$h / 80", "9 mm"]}},
    r"section\[1\].wdth: unknown key": {"section": SECTION | {"wdth": "$h"}},
    r"beam\[1\]: .* is a mechanism": {
        "beam": GIRDER["beam"] | {"supports": [{"type": "pin", "at": 0}]}
    },
    "none of the 60 designs can exist": {"section": SECTION | {"web_thickness": "1000 * $web"}},
    r"check\[1\]: expected a table": {"check": ["$h"]},
    "rows: nothing uses any column": {"rows": {"x": [1, 2]}},
}


@pytest.mark.parametrize("message", MISTAKES)
def test_a_mistake_is_refused(message):
    with pytest.raises(SweepError, match=message):
        sweep.evaluate(GIRDER | MISTAKES[message], lazy=True)


def test_a_bad_row_is_named_with_its_line(tmp_path):
    with pytest.warns(SweepWarning, match="4 of 7 rows cannot exist") as caught:
        found = sweep.evaluate(schedule(tmp_path))
    lines = str(caught[0].message).splitlines()[1:]
    expected = ['"B2" (line 4)', '"B4" (line 6)', '"B5" (line 7)', '"B6" (line 8)']
    reasons = ['no section "IPE 301"', "is empty", '"tbc"', "must be above zero"]
    assert [a in one and b in one for one, a, b in zip(lines, expected, reasons, strict=True)] == [
        True
    ] * 4
    assert list(found.row) == ["B1", "B2", "B3", "B4", "B5", "B6", "B1"]
    assert list(found.deflection.notnull().values.flat) == [1, 0, 1, 0, 0, 0, 1]
    assert list(found.level[1:3]) == ["first", "second"]
    texts = {"span": "4.2 m", "back_span": "3.1 m", "dead": "6 kN/m", "live": "5 kN/m"}
    alone = sweep.evaluate(written_out(schedule(tmp_path), texts | {"section": "HEB200"}))
    assert_same(found.isel(row=2), alone)
    assert found.deflection[..., 0] == found.deflection[..., 6]


ROWS = {"x": [0.5, 0.25, 0.4], "name": ["IPE300", "HEB200", "IPE200"], "grade": ["S355"] * 3}
POINT = {"type": "point", "value": "9 kN", "at": 0.5}
SOUND = {
    "span": "5 m",
    "section": {"catalogue": "$name", "size_factor": "1 + $x^2"},
    "material": {"library": "$grade"},
    "beam": {"supports": "simple", "loads": [POINT]},
    "check": [{"deflection": "L/300"}, {"bending_stress": "300 MPa"}],
    "output": {"variables": ["deflection", "utilisation"]},
}
IMPOSSIBLE = {
    "lies off the beam": (1.5, {"beam": SOUND["beam"] | {"loads": [POINT | {"at": "$x"}]}}),
    "repeats another support": (
        0,
        {"beam": {"supports": [{"type": "pin", "at": at} for at in (0, "$x")], "loads": [POINT]}},
    ),
    "has no value": (
        -1,
        {"beam": SOUND["beam"] | {"loads": [POINT | {"value": "sqrt($x) * 1 kN"}]}},
    ),
    "must be above zero": (-1, {"check": {"deflection": "$x * L / 100"}}),
    "no bay has a length": (0, {"beam": {"bays": ["$x * 20 m"], "loads": [POINT]}}),
    "give a whole number": (
        0.33,
        {"beam": {"supports": "continuous", "spans": "10 * $x", "loads": [POINT]}},
    ),
    "has no mass": (
        -1,
        {"beam": SOUND["beam"] | {"loads": [POINT | {"value": "$x * 1 kN"}]}}
        | {"check": {"frequency": "3 Hz"}},
    ),
    "stands for 18 sections": ("IPE", {}),
    '"cowper" is not defined': ("UPN200", {"shear_model": "cowper"}),
    "has no mass; give": (
        "CLT-E1-3",
        {"beam": SOUND["beam"] | {"loads": [POINT, {"type": "self_weight"}]}},
    ),
}


@pytest.mark.parametrize("reason", IMPOSSIBLE)
def test_a_row_that_cannot_exist_costs_only_itself(reason):
    value, changes = IMPOSSIBLE[reason]
    column = "name" if isinstance(value, str) else "x"
    rows = ROWS | {column: [ROWS[column][0], value, ROWS[column][2]]}
    config = SOUND | changes | {"rows": {"file": rows, "name": "name"}}
    with pytest.warns(SweepWarning, match=f"(?s)1 of 3 rows.*{reason}"):
        found = sweep.evaluate(config)
    assert found.utilisation[..., 1].isnull().all()
    for row in (0, 2):
        assert_same(found.isel(row=row), sweep.evaluate(written_out(config, row_texts(rows, row))))


def test_an_impossible_combination_keeps_its_place():
    config = GIRDER | {"parameters": OWN | {"web": ["8 mm", "200 mm"]}}
    with pytest.warns(SweepWarning, match=r"(?s)4 of 40 designs.*200 mm is wider .*\(180 mm\)"):
        found = sweep.evaluate(config)
    assert (found.deflection.isnull() == (found.web > 0.3 * found.h)).all()
    assert (found.area.isnull() == (found.web > 0.3 * found.h)).all()
    assert found.span.dims == ("h", "slenderness")
    assert found.width.dims == ("h",)


def test_a_dimension_may_be_the_key_of_its_name():
    config = GIRDER | {
        "span": "$span",
        "parameters": {"depth": ["0.2 m", "0.4 m"], "span": ["4 m", "5 m", "6 m"]},
    }
    config["section"] = {"shape": "rectangle", "width": ["0.1 m", "0.2 m"], "depth": "$depth"}
    found = sweep.evaluate(config)
    assert found.deflection.dims[3:] == ("section", "depth", "span")
    np.testing.assert_allclose(found.area, [[0.02, 0.04], [0.04, 0.08]])
    assert sweep.count(config, where="span_to_depth > 14") == 4 * 4


def test_single_values_leave_a_plain_study():
    texts = {"h": "900 mm", "web": "10 mm", "slenderness": 12}
    found = sweep.evaluate(GIRDER | {"parameters": texts})
    assert found.deflection.dims == ("beam", "shear_model", "material", "section", "span")
    assert_same(found, sweep.evaluate(written_out(GIRDER, texts)))


def test_a_formula_fills_empty_cells_and_a_key_may_share_its_name():
    rows = pd.DataFrame({"Depth [mm]": [300, 400], "Width [mm]": [np.nan, 90], "E [GPa]": [9, 11]})
    config = GIRDER | {"span": "5 m", "parameters": {"width": "$depth / 2"}, "rows": rows}
    config["section"] = {"shape": "rectangle", "width": "$width", "depth": "$depth"}
    found = sweep.evaluate(config | {"material": {"E": "$E", "E_over_G": 16}})
    np.testing.assert_allclose(found.area.squeeze(), [0.3 * 0.15, 0.4 * 0.09])
    np.testing.assert_allclose(found.G, [9e9 / 16, 11e9 / 16])


def test_a_layer_follows_the_material_that_it_names():
    layers = [{"thickness": "0.2 m", "width": "0.1 m", "material": "oak"}]
    config = GIRDER | {"span": "5 m", "parameters": {"e": ["9 GPa", "18 GPa"]}}
    config["section"] = {"shape": "stack", "layers": layers}
    found = sweep.evaluate(config | {"material": {"name": "oak", "E": "$e", "E_over_G": 16}})
    soft, stiff = found.deflection.values.flat
    assert soft == pytest.approx(2 * stiff, rel=1e-12)
