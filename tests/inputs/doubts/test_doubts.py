"""A doubtful result gets one warning that names its cure, and the cure ends it."""

import re
import tomllib
import warnings
from pathlib import Path

import pytest

import sweep
from sweep.inputs.config import load_study
from tests.studies import ROOT

HERE = Path(__file__).parent


def case(name):
    return tomllib.loads((HERE / f"{name}.toml").read_text("utf-8"))


def said(config):
    with warnings.catch_warnings(record=True, action="always") as caught:
        sweep.evaluate({"span": "5 m"} | config)
    assert all(issubclass(one.category, sweep.SweepWarning) for one in caught)
    return [str(one.message) for one in caught]


@pytest.mark.parametrize(
    ("name", "found", "right"),
    [
        ("glass-stress", 3.65, 7.118),  # Wolfel and Bennison
        ("tcc-slip", 5.1, 7.54),  # EN 1995-1-1, Annex B
        ("profiled-sandwich", 1 / 5.28, 1 / 3.25),  # sandwich theory with a stiff face
    ],
)
def test_a_soft_layer_is_named_with_the_error_that_it_causes(name, found, right):
    [message] = said(case(name))
    assert re.search(r"(layers|regions)\[2\] is a soft layer.*\"layered\"", message)
    share = int(re.search(r"(\d+)% too low", message)[1]) / 100
    assert share == pytest.approx(1 - found / right, abs=0.03)


def test_a_stiff_interlayer_or_thin_faces_are_no_doubt():
    glass = case("glass-stress")
    glass["section"][0]["layers"][1] |= {"E": "600 MPa", "G": "200 MPa"}
    assert said(glass) == []
    face = {"thickness": "0.5 mm", "width": "1 m", "E": "210 GPa", "G": "81 GPa"}
    core = {"thickness": "100 mm", "width": "1 m", "E": "3 MPa", "G": "3 MPa"}
    glass["section"][0]["layers"] = [face, core, face]
    assert said(glass | {"span": "3 m"}) == []


def test_a_frequency_without_the_members_own_weight():
    config = case("frequency-without-own-mass")
    [message] = said(config)
    assert "42.24 kg/m" in message
    heavy = config | {
        "beam": [{"supports": "simple", "loads": [{"type": "uniform", "value": "9 kN/m"}]}]
    }
    assert said(heavy) == []
    config["beam"][0]["loads"].append({"type": "self_weight"})
    assert said(config) == []
    found = sweep.evaluate(config | {"output": {"variables": ["frequency"]}}).frequency.item()
    assert found == pytest.approx(20.6, abs=0.05)  # by Timoshenko finite elements


def test_parts_that_do_not_creep_are_named_unless_they_say_so():
    config = case("layer-creep")
    [message] = said(config)
    assert "layers[1] and layers[3] have no creep factor" in message
    assert sweep.table(config).select_dtypes("number").iloc[:, 0].tolist() == pytest.approx(
        [5.2, 4.3], abs=0.051
    )
    for layer in config["section"][0]["layers"][::2]:
        layer["creep"] = 0
    assert said(config) == []


def test_a_material_without_creep_beside_one_with_it_unless_it_is_metal():
    config = case("layer-creep") | {"section": [{"catalogue": "2x10"}]}
    config["material"].append({"library": "S355"})
    assert said(config) == []
    config["material"].append({"library": "GL24h"})
    assert 'material "GL24h" has no creep factor' in said(config)[0]


def test_an_uplift_under_a_limit_on_reactions():
    config = case("uplift-reaction")
    [message] = said(config)
    assert "2.7 kN" in message  # (1.5 x 1.6 - 0.4) x 0.6 x 4.5 / 2
    check = config["check"][0]
    assert said(config | {"check": [check | {"uplift": "3 kN"}]}) == []
    assert said(config | {"check": [check | {"factors": {"G": 1, "W": 0.1}}]}) == []


def test_an_overhang_that_nobody_asked_for():
    config = case("phantom-overhang")
    [message] = said(config)
    assert 'length = "7 m"' in message
    beam, tip = config["beam"][0], {"type": "point", "value": "1 kN", "at": 1}
    assert said(config | {"span": ["1 m", "7 m"]}) == []
    assert said(config | {"beam": [beam | {"length": "7 m"}]}) == []
    assert said(config | {"beam": [beam | {"loads": [tip]}]}) == []


@pytest.mark.parametrize("command", ["beam", "table", "critical", "lightest", "query"])
def test_a_command_warns_once(command, cli):
    assert cli(command, HERE / "glass-stress.toml").err.count("is a soft layer") == 1


@pytest.mark.filterwarnings("error::sweep.SweepWarning")
@pytest.mark.parametrize("path", sorted(ROOT.glob("configs/*.toml")), ids=lambda path: path.stem)
def test_no_shipped_example_is_doubtful(path):
    load_study(path, span_optional=True)
