"""Each part against its own strength, for each sign, by the transformed section."""

import numpy as np
import pytest

import sweep
from sweep import SweepError, SweepWarning

STEEL = {"E": "210 GPa", "G": "81 GPa"}
WOOD = {"E": "11 GPa", "G": "690 MPa", "bending_strength": "24 MPa", "shear_strength": "4 MPa"}
PLY = {"thickness": "30 mm", "width": "1 m"}
CROSS = PLY | {"E": "0 MPa", "G": "50 MPa"}
BENDING, SHEAR = {"bending_stress": "bending_strength"}, {"shear_stress": "shear_strength"}


def uniform(value, **more):
    return {"type": "uniform", "value": value, **more}


def study(section, check, material=WOOD, loads="10 kN/m", span="4 m", **beam):
    loads = [uniform(loads)] if isinstance(loads, str) else loads
    config = {"span": span, "section": section, "check": check}
    config |= {"beam": {"supports": "simple", "loads": loads} | beam}
    return config | {"output": {"variables": ["utilisation"]}} | {"material": material or []}


def stack(*layers):
    return {"shape": "stack", "layers": list(layers)}


def box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def outline(*regions, **more):
    return {"shape": "outline", "unit": "mm", "regions": list(regions), **more}


def first_limit(config):
    return sweep.beam(config).limits.iloc[0]


def test_the_timber_of_a_flitch_beam_fails():
    flitch = outline(
        {"points": box(0, 0, 45, 220), "material": "C24"},
        {"points": box(45, 35, 55, 185)},
        {"points": box(55, 0, 100, 220), "material": "C24"},
    )
    config = study(flitch, BENDING, {"library": "S355"}, "16.5 kN/m")
    stress = 33e3 * 11e9 * 0.11 / (11e9 * 0.09 * 0.22**3 / 12 + 210e9 * 0.01 * 0.15**3 / 12)
    found = first_limit(config)
    assert (found.demand, found.allowed) == pytest.approx((stress, 24e6), rel=1e-9)
    assert (found.part, found.sign) == ("region 1", "tension")
    assert sweep.evaluate(config).utilisation.item() == pytest.approx(stress / 24e6, rel=1e-9)
    assert stress > 27e6


@pytest.mark.parametrize("model", ["energy", "layered"])
def test_the_core_of_a_profiled_sandwich_has_its_own_limit(model):
    rib = [[250, 40.4], [157.5, 40.4], [137.5, 80.4], [112.5, 80.4], [92.5, 40.4], [0, 40.4]]
    sheet = [[250, 40.9], [157.809, 40.9], [137.809, 80.9], [112.191, 80.9], [92.191, 40.9]]
    core = {"E": "3 MPa", "G": "3 MPa", "shear_strength": "0.08 MPa"}
    panel = outline(
        {"points": box(0, 0, 250, 0.4)} | STEEL,
        {"points": [[0, 0.4], [250, 0.4], *rib]} | core,
        {"points": [*rib[::-1], *sheet, [0, 40.9]]} | STEEL,
    )
    loads = [uniform("1 kN/m2", case="snow")]
    config = study(panel, SHEAR | {"factors": {"snow": 1.5}}, None, loads, "2 m", spacing="250 mm")
    with pytest.warns(SweepWarning, match="region 1 and region 3 of .* no shear_strength"):
        *_, load, _, _, limit = sweep.table(config | {"shear_model": model}, kind="load").iloc[0]
    # The lower face is 100 mm2, and the upper 150 mm2 with 30,800 mm4 and its centroid 49.7 mm up.
    steiner = 100 * 150 / 250 * 49.7**2
    force = 0.08 * 250 * 49.7 * (1 + 30_800 / steiner)
    if model == "energy":
        assert load == pytest.approx(force / (1.5 * 0.25), rel=0.03)
    else:  # sandwich theory allows 5.1 kN/m2 by the core's mean stress, which is below its largest
        assert 4.8e3 < load < 5.1e3
    assert limit.endswith("(region 2)")


def transformed(thickness, width, moduli):
    """Each layer's stresses: at its bottom and top for a unit moment, and for a unit shear."""
    tops = np.cumsum(thickness)
    middles, weights = tops - thickness / 2, moduli * width * thickness
    axis = weights @ middles / weights.sum()
    rigidity = weights @ ((middles - axis) ** 2 + thickness**2 / 12)
    nearest = np.clip(axis, tops - thickness, tops)[:, None]
    below = np.clip(nearest - (tops - thickness), 0, thickness)
    moments = (moduli * width * below * (axis - (tops - thickness) - below / 2)).sum(axis=1)
    fibres = moduli * (axis - np.array([tops - thickness, tops]))
    return fibres / rigidity, moments / width / rigidity


def random_layers(random, count):
    thickness, width = random.uniform(0.02, 0.1, count), random.uniform(0.1, 0.4, count)
    moduli, strengths = random.uniform(3e9, 30e9, count), random.uniform(1e6, 30e6, (3, count))
    creep = random.uniform(0, 2, count)
    layers = [
        {"E": f"{e} Pa", "G": f"{e / 8} Pa", "creep": k, "tension_strength": f"{t} Pa"}
        | {"compression_strength": f"{c} Pa", "shear_strength": f"{v} Pa"}
        | {"thickness": f"{h} m", "width": f"{b} m"}
        for e, k, t, c, v, h, b in zip(moduli, creep, *strengths, thickness, width, strict=True)
    ]
    return layers, (thickness, width, moduli), creep, strengths


@pytest.mark.parametrize("seed", range(4))
def test_random_stacks_under_patterns_and_creep_by_part(seed):
    """An overhang of 0.4 L, whose moments follow from statics in each of the four patterns."""
    random = np.random.default_rng(seed)
    layers, (thickness, width, moduli), creep, strengths = random_layers(random, 2 + seed)
    loads = [uniform("3 kN/m", case="dead"), uniform("5 kN/m", case="live", pattern=True)]
    check = {"factors": {"dead": 1, "live": 1}, "sustained": {"dead": seed % 2}}
    config = study(stack(*layers), [check | BENDING, SHEAR], None, loads, length=1.4)
    config["shear_model"] = ["energy", "none"]
    x = np.linspace(0, 4, 20001)[:, None, None]
    in_bay, from_overhang = x * (4 - x) / 2, -(1.6**2) / 2 * x / 4
    now, shear = transformed(thickness, width, moduli)
    later = transformed(thickness, width, moduli / (1 + creep * (seed % 2)))[0]
    stresses = np.array(
        [
            3e3 * (in_bay + from_overhang) * later + 5e3 * (a * in_bay + b * from_overhang) * now
            for a in (0, 1)
            for b in (0, 1)
        ]
    )
    used = np.array([stresses.max(axis=(0, 1, 2)), -stresses.min(axis=(0, 1, 2))]) / strengths[:2]
    in_shear = 8e3 * (2 + 1.6**2 / 8) * shear / strengths[2]
    found = sweep.evaluate(config).utilisation.to_numpy().reshape(2, 2).T
    np.testing.assert_allclose(found, [[used.max(), in_shear.max()]] * 2, rtol=1e-7)
    sign, part = np.unravel_index(used.argmax(), used.shape)
    named = first_limit(config)
    assert (named.part, named.sign) == (f"layer {part + 1}", ("tension", "compression")[sign])


def test_an_outline_has_the_stresses_of_the_same_stack_at_any_scale():
    layers, (thickness, *_), _, _ = random_layers(np.random.default_rng(7), 3)
    ends = np.append(0, np.cumsum(thickness)) * 500
    regions = [
        {key: value for key, value in layer.items() if key not in ("thickness", "width")}
        | {"points": box(0, low, 50, high)}
        for layer, low, high in zip(layers, ends, ends[1:], strict=False)
    ]
    sections = [stack(*(one | {"width": "0.1 m"} for one in layers)), outline(*regions, scale=2)]
    config = study(sections, [BENDING, SHEAR], None) | {"shear_model": ["elasticity", "none"]}
    found = sweep.evaluate(config).utilisation.to_numpy().reshape(4, 2)
    np.testing.assert_allclose(found[:, 1], found[:, 0], rtol=5e-3)


def test_a_web_is_held_to_its_material():
    web = {"E": "3 GPa", "G": "1 GPa", "bending_strength": "5 MPa", "shear_strength": "6 MPa"}
    sizes = {"depth": "300 mm", "width": "60 mm", "web_thickness": "10 mm"}
    joist = {"shape": "i", "flange_thickness": "40 mm", "web_material": web} | sizes
    layers = np.array([[0.04, 0.22, 0.04], [0.06, 0.01, 0.06], [11e9, 3e9, 11e9]])
    fibres, shear = transformed(*layers)
    found = sweep.beam(study(joist, BENDING | SHEAR)).limits
    assert found.part.tolist() == ["flange", "web"]
    assert found.demand.tolist() == pytest.approx([20e3 * fibres[0, 0], 20e3 * shear[1]])
    assert found.allowed.tolist() == [24e6, 6e6]


@pytest.mark.parametrize(("load", "lever"), [("10 kN/m", 1 / 3), ("-10 kN/m", 2 / 3)])
def test_a_material_that_is_weak_in_tension(load, lever):
    concrete = WOOD | {"tension_strength": "3 MPa"}
    triangle = {"shape": "triangle", "width": "300 mm", "depth": "600 mm"}
    per_lever = 20e3 * 0.6 / (0.3 * 0.6**3 / 36)
    limits = ["bending_strength", "0.5 * compression_strength", "tension_strength"]
    found = sweep.beam(study(triangle, {"bending_stress": limits}, concrete, load)).limits
    assert found.sign.tolist() == ["tension", "compression", "tension"]
    expected = per_lever * np.array([lever / 3e6, (1 - lever) / 12e6, lever / 3e6])
    np.testing.assert_allclose(found.utilisation, expected)


def test_a_taper_has_the_stress_of_its_local_depth():
    rectangle = {"shape": "rectangle", "width": "100 mm", "depth": "500 mm"}
    taper = [{"at": 0, "factor": 0.3}, {"at": 1, "factor": 1}]
    material = WOOD | {"compression_strength": "12 MPa"}
    config = study(rectangle, [BENDING, SHEAR], material, taper=taper)
    x = np.linspace(0, 4, 40001)
    stress = (5e3 * x * (4 - x) * 6 / (0.1 * (0.15 + 0.35 * x / 4) ** 2)).max()
    expected = [stress / 12e6, 1.5 * 20e3 / (0.1 * 0.15) / 4e6]
    np.testing.assert_allclose(sweep.evaluate(config).utilisation.squeeze(), expected, rtol=1e-5)


def test_no_route_or_neighbour_changes_a_utilisation():
    panel = stack(PLY, CROSS | {"shear_strength": "1 MPa"}, PLY | {"thickness": "50 mm"})
    sections = [panel, {"shape": "rectangle", "width": "100 mm", "depth": "300 mm"}]
    loads = [uniform("5 kN/m", pattern=True)]
    spans = {"from": "1 m", "to": "8 m", "count": 9}
    config = study(sections, [BENDING, SHEAR], WOOD, loads, spans, supports="continuous", spans=2)

    def used(method, **changes):
        output = {"variables": ["utilisation"], "method": method}
        return sweep.evaluate(config | {"output": output} | changes).utilisation.to_numpy()

    solved = used("solver")
    np.testing.assert_allclose(used("interpolation"), solved, rtol=1e-8)
    np.testing.assert_allclose(used("solver", section=sections[1]), solved[:, :, :, 1:], rtol=1e-12)


def test_lightest_names_the_part():
    layers = [PLY, CROSS | {"shear_strength": "0.2 MPa", "density": "400 kg/m3"}, PLY]
    config = study(stack(*layers), SHEAR, WOOD | {"density": "400 kg/m3"}, "1 kN/m")
    assert sweep.lightest(config).limit.item() == "shear stress at most shear_strength (layer 2)"


def test_a_part_without_a_bending_strength_keeps_the_materials_and_says_so():
    config = study(stack(PLY, CROSS, PLY | {"E": "20 GPa", "G": "1 GPa"}), BENDING)
    with pytest.warns(SweepWarning, match=r'layer 3 of section "stack" has no bending_strength'):
        found = sweep.beam(config)
    assert found.utilisation == pytest.approx(found.bending_stress / 24e6)


def test_a_sign_without_a_strength_is_said():
    material = STEEL | {"tension_strength": "3 MPa"}
    with pytest.warns(SweepWarning, match="no compression_strength, and so no limit in compr"):
        sweep.evaluate(study(stack(PLY), BENDING, material))


@pytest.mark.parametrize(
    ("section", "check", "words"),
    [
        (stack(PLY, CROSS, PLY), SHEAR, "layer 2 .* that of a stiffer part does not hold"),
        (stack(PLY | STEEL, CROSS, PLY | STEEL), BENDING, "layer 1 and layer 3 .* no bending_str"),
    ],
)
def test_a_limit_that_would_miss_the_weakest_part_is_refused(section, check, words):
    with pytest.raises(SweepError, match=words):
        sweep.evaluate(study(section, check))


def test_the_layers_of_a_drawing_have_their_own_strengths(tmp_path):
    import ezdxf

    drawing = ezdxf.new(units=4)
    for layer, left, right in (("wood", 0, 45), ("plate", 45, 55), ("wood", 55, 100)):
        points = box(left, 0, right, 220)
        drawing.modelspace().add_lwpolyline(points, close=True, dxfattribs={"layer": layer})
    drawing.saveas(tmp_path / "flitch.dxf")
    regions = [
        {"layer": "plate", "material": "S355"},
        {"layer": "wood", "material": "C24", "bending_strength": "10 MPa"},
    ]
    section = {"shape": "outline", "drawing": str(tmp_path / "flitch.dxf"), "regions": regions}
    found = first_limit(study(section, BENDING, None))
    stress = 20e3 * 11e9 * 0.11 / ((11e9 * 0.09 + 210e9 * 0.01) * 0.22**3 / 12)
    assert (found.utilisation, found.part) == (pytest.approx(stress / 10e6), "drawn material 2")
