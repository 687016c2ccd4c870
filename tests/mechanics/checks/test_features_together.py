"""Features that are used together give what their equivalent gives when it is typed plainly."""

import numpy as np
import pytest

import sweep

TIMBER = {"E": "11 GPa", "G": "0.69 GPa", "density": "450 kg/m3"}
RECTANGLE = {"shape": "rectangle", "width": "100 mm", "depth": "400 mm"}


def crane(dead=1.0, first=1.0, second=1.0, gap="1.5 m"):
    axles = [f"{20 * first} kN", f"{12 * second} kN"]
    return [
        {"type": "uniform", "value": f"{3 * dead} kN/m", "case": "dead"},
        {"type": "moving", "axles": axles, "gaps": [gap], "case": "crane"},
    ]


def config(loads, check=None, **changes):
    whole = {"span": "5 m", "material": [TIMBER], "section": [RECTANGLE]}
    whole["beam"] = [{"bays": ["L", "0.6 * L"], "loads": loads}]
    return whole | ({"check": [check]} if check else {}) | changes


def values(whole, *names):
    found = sweep.evaluate(whole | {"output": {"variables": list(names)}})
    return np.array([found[name].values.ravel() for name in names]).squeeze()


def test_a_moving_load_with_lists_of_factors_is_the_worst_of_each_combination():
    names = "deflection", "bending_moment", "shear_force", "uplift"
    check = {"factors": {"dead": [0.9, 1.35], "crane": [0, 1.5]}, "deflection": "10 mm"}
    each = [values(config(crane(d, c, c)), *names) for d in (0.9, 1.35) for c in (1e-12, 1.5)]
    worst = np.max(each, axis=0)
    found = values(config(crane(), check), *names, "utilisation")
    assert found == pytest.approx([*worst, worst[0] / 0.01], rel=1e-6)
    assert np.argmax(each, axis=0).tolist() == [3, 3, 3, 1]


def test_a_moving_load_holds_each_part_to_its_own_strength():
    """Two layers of one stiffness are a rectangle. Only the lower one is weak, in tension."""
    layer = {"thickness": "200 mm", "width": "100 mm", "bending_strength": "100 MPa"} | TIMBER
    stack = {"shape": "stack", "layers": [layer | {"tension_strength": "10 MPa"}, layer]}
    beam = [{"supports": "simple", "loads": crane()}]
    whole = config([], {"bending_stress": "bending_strength"}, section=[stack], beam=beam)
    stress = values(config([], beam=beam), "bending_stress")
    assert values(whole, "utilisation") == pytest.approx(stress / 10e6, rel=1e-6)
    assert "layer 1 in tension" in sweep.check(whole)["limit"].item()


def test_a_moving_load_follows_the_rows():
    rows = {"a": [20.0, 30.0, 8.0], "g": [1.5, 4.0, 0.5], "length": [5.0, 7.0, 3.0]}
    train = {"type": "moving", "axles": ["$a * 1 kN", "12 kN"], "gaps": ["$g * 1 m"]}
    names = "deflection", "bending_moment", "inner_reaction"
    found = values(config([crane()[0], train], rows=rows, span="$length * 1 m"), *names)
    for own, (a, g, length) in zip(found.T, zip(*rows.values(), strict=True), strict=True):
        alone = config(crane(first=a / 20, gap=f"{g} m"), span=f"{length} m")
        assert own == pytest.approx(values(alone, *names), rel=1e-9)


SPRUNG = {"rotational_stiffness": "3000 kN*m/rad"}
PINS = [{"type": "pin", "at": 0}, {"type": "pin", "at": 1}]
BEAMS = {
    "sprung hinge": {"bays": ["L", "L"], "hinges": [{"at": 0.7} | SPRUNG]},
    "sprung splice": {"supports": "simple", "hinges": [{"at": 0.4} | SPRUNG]},
    "spring alone": {"supports": [*PINS, {"type": "spring", "at": 0.2} | SPRUNG]},
    "guided spring": {"supports": [PINS[0], {"type": "guided", "at": 1} | SPRUNG]},
    "creep alone": {"bays": ["L", "L"]},
}


@pytest.mark.parametrize("name", BEAMS)
def test_a_layered_member_that_neither_slips_nor_shears_is_a_timoshenko_beam(name):
    stiff = {"E": "11 GPa", "G": "1e6 GPa", "creep": 0.8}
    layer = {"thickness": "200 mm", "width": "100 mm"} | stiff
    joint = {"slip_modulus": "1e12 N/mm", "spacing": "100 mm"}
    stack = {"shape": "stack", "layers": [layer, joint, layer]}
    live = {"type": "point", "value": "4 kN", "at": 0.55, "case": "live"}
    check = {"factors": {"dead": 0, "live": 1}, "sustained": {"dead": 1}, "deflection": "10 mm"}
    beam = [BEAMS[name] | {"loads": [crane()[0], live]}]
    plain = config([], check if name == "creep alone" else None, beam=beam, material=[stiff])
    names = "deflection", "bending_deflection", "bending_moment", "shear_force", "end_reaction"
    found = values(plain | {"section": [stack], "shear_model": "layered"}, *names)
    assert found == pytest.approx(values(plain, *names), rel=1e-3)


PLY = {"thickness": "200 mm", "width": "100 mm"}
GRADED = {
    "solid": {"material": [{"library": "$grade"}]},
    "layers": {"section": [{"shape": "stack", "layers": [PLY | {"material": "$grade"}] * 2}]},
    "swept layers": {
        "material": [{"library": "$grade"}],
        "section": [{"shape": "stack", "layers": [PLY, PLY]}],
    },
}


@pytest.mark.filterwarnings("ignore::sweep.SweepWarning")
@pytest.mark.parametrize("limit", ["bending_strength", "min(tension_strength, 900 MPa)"])
@pytest.mark.parametrize("grades", [["C24", "C30/37", "GL24h"], ["C30/37", "C24", "C30/37"]])
@pytest.mark.parametrize("name", GRADED)
def test_a_row_whose_material_lacks_a_strength_never_passes(name, grades, limit):
    """The library gives concrete no strength."""
    loads = [{"type": "uniform", "value": "1 kN/m"}]
    check = {"deflection": "L/100", "bending_stress": limit}
    rows = {"grade": grades, "length": [3, 4, 5]}
    whole = config(loads, check, rows=rows, span="$length * 1 m", **GRADED[name])
    if "material" not in GRADED[name]:
        del whole["material"]
    has = [grade != "C30/37" for grade in grades]
    assert (sweep.check(whole)["result"] == "passes").tolist() == has
    assert (values(whole, "utilisation") <= 1).tolist() == has
    assert sweep.lightest(whole)["section"].notna().tolist() == has
