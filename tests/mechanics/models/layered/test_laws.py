"""Closed forms, limits and laws that the layered model must keep."""

from itertools import product

import numpy as np
import pytest

import sweep
from tests.mechanics.models.layered.members import (
    CONCRETE,
    JOINT,
    LAYOUTS,
    SIMPLE,
    TIMBER,
    TWO_SPANS,
    UNIFORM,
    config,
    floor,
    random_loads,
    random_planks,
    solved,
    stack,
)

PEAKS = [
    "deflection", "position", "bending_moment", "shear_force", "bending_stress", "end_reaction",
    "inner_reaction", "uplift", "deflection_over_bay", "frequency",
]  # fmt: skip


@pytest.mark.parametrize("seed", range(6))
def test_newmarks_closed_form_for_two_layers(seed):
    planks, q = random_planks(np.random.default_rng(seed), 2), 3600.0
    L, EA = np.geomspace(1, 30, 7), planks.E * planks.width * planks.thickness
    arm, series = planks.thickness.mean() + planks.gaps[0], EA.prod() / EA.sum()
    loose = EA @ planks.thickness**2 / 12
    bonded = loose + series * arm**2
    a = np.sqrt(planks.joints[0] * bonded / (series * loose))
    left = L**2 / 8 - (1 - 1 / np.cosh(a * L / 2)) / a**2
    axial = q * series * arm / bonded * left
    curvature = (q * L**2 / 8 - axial * arm) / loose
    faces = np.outer(axial, 1 / EA) + np.outer(curvature, planks.thickness / 2)
    gamma = 1 / (1 + np.pi**2 * series / (planks.joints[0] * L**2))
    expected = {
        "deflection": 5 * q * L**4 / (384 * bonded) + q * (1 / loose - 1 / bonded) * left / a**2,
        "bending_deflection": 5 * q * L**4 / (384 * bonded),
        "bending_stress": (faces * planks.E).max(axis=1),
        "connector_force": 0.1 * q * series * arm / bonded * (L / 2 - np.tanh(a * L / 2) / a),
        "effective_EI": loose + gamma * series * arm**2,
        "frequency": np.pi / (2 * L**2) * np.sqrt((loose + gamma * series * arm**2) * 9.80665 / q),
    }
    found = solved(planks.section(), SIMPLE, expected, span=[f"{one} m" for one in L])
    for name, values in expected.items():
        np.testing.assert_allclose(found[name], values, rtol=1e-5 if name == "frequency" else 1e-6)


def _rigidity(EI):
    return {"shape": "rigidity", "EI": f"{EI} N*m2"}


@pytest.mark.parametrize("seed", range(5))
def test_from_loose_layers_to_the_bonded_section(seed):
    chance = np.random.default_rng(seed)
    planks, layout = random_planks(chance, 2 + seed), LAYOUTS[seed % 3]
    beam = layout | {"loads": random_loads(chance, layout)[:3]}
    section, moduli = planks.section(), [0.0, *np.logspace(-12, 18, 31)]
    sections = []
    for modulus in moduli:
        own = {"slip_modulus": f"{modulus} N/m"}
        sections.append(stack(*(one | own if "gap" in one else one for one in section["layers"])))
    names = ["deflection", "bending_moment", "frequency"]
    found = solved(sections, beam, [*names, "bending_stress", "shear_stress", "connector_force"])
    assert all(
        np.isfinite(found[name]).all() for name in (*names, "shear_stress", "connector_force")
    )
    assert (np.diff(found.frequency) > -1e-6 * found.frequency[1:]).all()
    loose = _rigidity((planks.E * planks.width * planks.thickness**3).sum() / 12)
    apart = solved(loose, beam, names, shear_model="none")
    bonded = solved(section, beam, [*names, "bending_stress"], shear_model="none")
    for name in names:
        np.testing.assert_allclose(found[name][:3], apart[name], rtol=2e-5)
        np.testing.assert_allclose(found[name][-1], bonded[name], rtol=2e-5)
    np.testing.assert_allclose(found.bending_stress[-1], bonded.bending_stress, rtol=1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_maxwells_reciprocity(seed):
    chance, layout = np.random.default_rng(seed), LAYOUTS[seed]
    here, there = (chance.uniform(0, layout["length"], 2)).tolist()
    section = floor(slip_modulus=f"{10 ** chance.uniform(2, 6)} N/mm")

    def under(kind, value, at, seen):
        beam = layout | {"loads": [{"type": kind, "value": value, "at": at}]}
        return sweep.beam(config(section, beam), at=[seen]).points.iloc[0]

    force_here, force_there = under("point", "1 N", here, there), under("point", "1 N", there, here)
    assert force_here.deflection == pytest.approx(force_there.deflection, rel=1e-8, abs=0)
    couple = under("moment", "1 N*m", there, here)
    assert force_here.rotation == pytest.approx(couple.deflection, rel=1e-8, abs=0)


@pytest.mark.parametrize("seed", range(5))
def test_a_rigid_joint_under_a_plane_model_is_timoshenkos_beam(seed):
    layout = LAYOUTS[seed]
    beam = layout | {"loads": random_loads(np.random.default_rng(seed), layout)}
    beam["loads"][0] |= {"pattern": True}
    sections = [stack(TIMBER, CONCRETE), stack(TIMBER, {"spacing": "0.2 m"}, CONCRETE)]
    names = [*PEAKS, "bending_deflection", "shear_stress"]
    found = solved(sections, beam, names, span=["2 m", "7 m"], shear_model=["energy", "none"])
    for name in names:
        tolerance = {"frequency": 1e-4, "position": 1e-5}.get(name, 1e-8)
        np.testing.assert_allclose(
            *found[name].transpose("section", ...), rtol=tolerance, err_msg=name
        )


def test_a_rigid_joints_connectors_take_vq_over_i():
    board = {"thickness": "50 mm", "width": "100 mm", "E": "10 GPa", "G": "600 MPa"}
    section = stack(board, {"spacing": "200 mm", "gap": "50 mm"}, board)
    found = solved(section, SIMPLE, ["connector_force"], shear_model="energy")
    second_moment = 0.1 * (0.15**3 - 0.05**3) / 12
    assert found.second_moment == pytest.approx(second_moment)
    assert found.connector_force == pytest.approx(10800 * 0.005 * 0.05 / second_moment * 0.2)


def test_a_rectangle_warps_as_in_elasticity_as_a_stack_and_as_an_outline():
    """Under a sine wave, G u_zz = E k^2 u gives EI_ef k^2 = G A (1 - tanh(b) / b)."""
    E, G, spans = 11.5e9, 650e6, np.array([0.6, 1.2, 4.0])
    points = [[0, 0], [120, 0], [120, 240], [0, 240]]
    region = {"points": points, "E": TIMBER["E"], "G": TIMBER["G"]}
    sections = [stack(TIMBER), {"shape": "outline", "unit": "mm", "regions": [region]}]
    names = ["effective_EI", "deflection", "bending_stress", "shear_stress"]
    found = solved(sections, SIMPLE, names, span=[f"{one} m" for one in spans])
    b = np.pi / spans * 0.12 * np.sqrt(E / G)
    expected = G * 0.12 * 0.24 * (1 - np.tanh(b) / b) * (spans / np.pi) ** 2
    np.testing.assert_allclose(found.effective_EI, [expected] * 2, rtol=1e-5)
    for name in ("deflection", "bending_stress"):
        np.testing.assert_allclose(*found[name], rtol=1e-3, err_msg=name)
    # At a knife edge the shear stress settles slowly, and the outline has one more mode.
    np.testing.assert_allclose(*found.shear_stress, rtol=0.015)
    assert found.shear_stress[0, -1] == pytest.approx(1.5 * 7200 / 0.0288, rel=0.07)


def test_patterns_take_the_worst_of_all_subsets():
    names = [
        "deflection",
        "bending_stress",
        "shear_stress",
        "connector_force",
        "inner_reaction",
        "uplift",
    ]
    bays, dead = [(0, 1), (1, 1.8), (1.8, 2)], {"type": "uniform", "value": "0.2 kN/m"}
    patterned = LAYOUTS[0] | {"loads": [dead, UNIFORM | {"pattern": True}]}
    subsets = [
        LAYOUTS[0]
        | {
            "loads": [
                dead,
                *(
                    UNIFORM | {"from": a, "to": b}
                    for (a, b), on in zip(bays, acts, strict=True)
                    if on
                ),
            ]
        }
        for acts in product((0, 1), repeat=3)
    ]
    found = solved(floor(), [patterned, *subsets], names)
    for name in names:
        assert found[name][0] == pytest.approx(found[name][1:].max().item(), rel=1e-4), name


def test_each_part_and_each_joint_creeps_by_its_own_factor():
    creeping = stack(TIMBER | {"creep": 0.6}, JOINT | {"creep": 1.2}, CONCRETE | {"creep": 2.5})
    beam = SIMPLE | {"loads": [UNIFORM | {"case": "dead"}, UNIFORM | {"case": "live"}]}
    checks = [
        {"factors": {"dead": 1}, "sustained": {"dead": 1}},
        {"factors": {"dead": 1, "live": 1}, "sustained": {"dead": 1}},
        {"factors": {"dead": 0}, "sustained": {"dead": 1}},
    ]
    names = ["deflection", "connector_force"]
    found = solved(creeping, beam, names, check=checks)
    timber = TIMBER | {"E": f"{11500 / 1.6} MPa", "G": f"{650 / 1.6} MPa"}
    concrete = CONCRETE | {"E": f"{31000 / 3.5} MPa", "G": f"{12900 / 3.5} MPa"}
    later = solved(
        stack(timber, JOINT | {"slip_modulus": f"{15000 / 2.2} N/mm"}, concrete), SIMPLE, names
    )
    now = solved(floor(), SIMPLE, names)
    for name in names:
        np.testing.assert_allclose(
            found[name][:2], [later[name], later[name] + now[name]], rtol=1e-9
        )
    assert found.deflection[2] == pytest.approx(
        (later.deflection - now.deflection).item(), rel=1e-9
    )


def test_a_checks_slip_factor_multiplies_the_modulus():
    names = ["deflection", "connector_force", "effective_EI", "frequency"]
    found = solved(floor(), TWO_SPANS, names, check=[{"slip_factor": 2 / 3}, {}])
    expected = solved(floor(slip_modulus=["10000 N/mm", "15000 N/mm"]), TWO_SPANS, names)
    for name in names:
        np.testing.assert_allclose(found[name], expected[name], rtol=1e-9)


@pytest.mark.parametrize("apart", [1e-11, 1e-8, 1e-5])
def test_parts_that_nearly_coincide_cost_no_accuracy(apart):
    def beam(gap):
        springs = [{"type": "spring", "at": at, "stiffness": "5000 kN/m"} for at in (0, 1, 1.5)]
        loads = [{"type": "point", "value": "5 kN", "at": at} for at in (0.4, 0.4 + gap)]
        return {"supports": springs, "length": 1.5 + gap, "loads": [*loads, UNIFORM]}

    names = ["deflection", "bending_deflection", "bending_stress", "shear_force", "connector_force"]
    found = solved(floor(), [beam(0), beam(apart)], names)
    for name in names:
        np.testing.assert_allclose(*found[name], rtol=1e-5 + 100 * apart, err_msg=name)


def test_heat_falls_across_the_insulation_of_a_stack_and_of_an_outline():
    faces, core = {"E": "30 GPa", "G": "12 GPa"}, {"E": "5 MPa", "G": "3 MPa", "insulating": True}
    parts = [(0, 60, faces), (60, 140, core), (140, 190, faces)]
    layers = [own | {"thickness": f"{top - low} mm", "width": "300 mm"} for low, top, own in parts]
    regions = [own | {"points": [[0, a], [300, a], [300, b], [0, b]]} for a, b, own in parts]
    sections = [stack(*layers), {"shape": "outline", "unit": "mm", "regions": regions}]
    heat = {"type": "thermal", "difference": "40 K", "expansion": "1e-5 1/K"}
    names, models = ["deflection", "bending_stress"], ["layered", "energy"]
    found = solved(sections, SIMPLE | {"loads": [heat]}, names, shear_model=models)
    for name in names:
        np.testing.assert_allclose(*found[name][0], rtol=1e-3)
    series, own = 60 * 50 / 110, (60**3 + 50**3) / 12
    curvature = 4e-4 * series * 135 / (series * 135**2 + own) * 1e3
    np.testing.assert_allclose(found.deflection[1], curvature * 6**2 / 8, rtol=1e-3)


def test_an_outline_scales_with_its_size_and_its_material():
    points = [[0, 0], [20, 0], [20, 80], [150, 80], [150, 95], [0, 95]]
    angle = {"shape": "outline", "unit": "mm", "regions": [{"points": points}], "scale": [1, 2]}
    materials = [{"E": f"{E} GPa", "G": f"{E / 16} GPa"} for E in (10, 30)]
    names = ["deflection", "bending_stress", "shear_stress"]
    for lateral in ("free", "restrained"):
        own = {
            "material": materials,
            "span": ["1 m", "2 m", "40 m"],
            "shear_model": ["layered", "energy"],
        }
        found = solved(angle | {"lateral": lateral}, SIMPLE, names, **own)
        for name, factor in zip(names, (1 / 3, 1 / 2, 1 / 2), strict=True):
            layered, plane = found[name].values
            assert layered[1, 1, 1] == pytest.approx(layered[0, 0, 0] * factor, rel=1e-8)
            assert layered[0, 0, 2] == pytest.approx(
                plane[0, 0, 2], rel=0.02 if "shear" in name else 1e-3
            )
