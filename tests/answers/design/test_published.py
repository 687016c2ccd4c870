"""Published span and load tables, each from one config, and three worked examples."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import sweep

FOLDER = Path(__file__).parent / "published"
FINE = ("--step", "0.0001 in")
LOADS = ("--kind", "load")

# The options, how many of the table's units make the one shown, and the tolerance.
TABLES = {
    "irc-floor-joists": (FINE, 12, {"atol": 0.5}),
    "lvl-live-loads": (LOADS, 1, {"atol": 0}),
    "lvl-total-loads": ((*LOADS, "--step", "0.001 plf"), 1, {"atol": 1.5}),
    "ijoist-live-loads": ((*LOADS, "--feet-inches"), 1, {"atol": 0}),
    "ijoist-spans": (FINE, 12, {"atol": 1}),
    "glulam-floors": (("--step", "0.01 mm"), 1, {"atol": 0.01}),
    "glulam-two-span-roofs": (("--step", "0.01 mm"), 1, {"rtol": 0.007}),
}


def compared(cli, name):
    """The published cells, with `ours` and the `rule` that governs it."""
    options, scale, _ = TABLES[name]
    result = cli("table", FOLDER / f"{name}.toml", *options, "--format", "csv")
    assert result.code == 0, result.err
    table = pd.read_csv(io.StringIO(result.out), index_col=["section", "material"])
    table.columns = table.columns.str.replace(r" \[.*", "", regex=True)
    cells = pd.read_csv(FOLDER / f"{name}.csv", comment="#")

    def part(name):
        return [
            table.at[(c.section, c.material), f"{c.column}, {name}"] for c in cells.itertuples()
        ]

    cells["ours"] = scale * np.array(part("with shear")) - cells.get("deducted", 0)
    cells["rule"] = list(zip(part("governs"), part("limit"), strict=True))
    return cells


@pytest.mark.parametrize("name", TABLES)
def test_every_cell_of_a_published_table_is_met(cli, name):
    cells = compared(cli, name)
    np.testing.assert_allclose(cells.ours, cells.published, **{"rtol": 0} | TABLES[name][2])
    for governs, (check, limit) in zip(cells.get("governs", []), cells.rule, strict=False):
        assert governs == check or limit == f"deflection at most {governs}"


def one_case(config, *variables):
    found = sweep.evaluate(config | {"output": {"variables": list(variables)}})
    return [found[name].values.ravel() for name in variables]


@pytest.mark.parametrize(("pattern", "total"), [(False, 19.89), (True, 22.58)])
def test_a_continuous_clt_floor_with_creep(pattern, total):
    """Slotboom, limitstates, "CLT Deflection Tables", example 2, prints 16.5 and 20 mm.

    The figures to two decimals, and the patterned one, were recomputed separately.
    """
    loads = [
        {"type": "uniform", "value": "3.7 kPa", "case": "dead"},
        {"type": "uniform", "value": "2.4 kPa", "case": "live", "pattern": pattern},
    ]
    config = {
        "span": "6 m",
        "section": {"shape": "rigidity", "EI": "4166e9 N*mm2", "GA": "15e6 N", "creep": 1},
        "beam": {"supports": "continuous", "spans": 2, "spacing": "1 m", "loads": loads},
        "check": {"factors": {"dead": 1, "live": 1}, "sustained": {"dead": 1}},
    }
    deflection, bending = one_case(config, "deflection", "bending_deflection")
    assert 1000 * deflection == pytest.approx(total, abs=0.005)
    assert pattern or 1000 * bending == pytest.approx(16.5, abs=0.05)


def test_a_sawn_joist_with_creep():
    """Benoit, Legrand and Tastet, example 2.3.1, as solved in xcfem/xc."""
    load = {"type": "uniform", "value": "1 kN/m", "case": "q"}
    config = {
        "span": "4.5 m",
        "section": {"shape": "rectangle", "width": "75 mm", "depth": "200 mm"},
        "material": {"E": "11000 MPa", "G": "690 MPa", "creep": 0.6},
        "beam": {"supports": "simple", "loads": [load]},
        "check": [
            {"factors": {"q": 0.75}},
            {"factors": {"q": 1}},
            {"factors": {"q": 1}, "sustained": {"q": 0.51}},
        ],
    }
    part, whole, final = 1000 * one_case(config, "deflection")[0]
    assert (part, whole, final - whole) == pytest.approx((7.5010, 10.0014, 3.0604), abs=5e-5)


def test_a_clt_floor_whose_cross_plies_carry_no_bending():
    """The Swedish CLT handbook, 5.7.1, finds 1.89 mm by the gamma method."""
    along = {"thickness": "40 mm", "width": "1 m", "E": "11000 MPa", "G": "690 MPa"}
    across = {"thickness": "20 mm", "width": "1 m", "E": "0 MPa", "G": "50 MPa"}
    loads = [{"type": "uniform", "value": ["1.1 kPa", "4.32 kPa"]}]
    config = {
        "span": "4.5 m",
        "shear_model": ["energy", "analogy"],
        "section": {"shape": "stack", "layers": [along, across, along, across, along]},
        "beam": {"supports": "simple", "spacing": "1 m", "loads": loads},
    }
    deflection, stress = one_case(config, "deflection", "bending_stress")
    assert 1000 * deflection[:2] == pytest.approx(1.89, rel=0.025)
    assert stress[2:] / 1e6 == pytest.approx(2.88, abs=0.005)
