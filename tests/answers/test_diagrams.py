"""Signed diagrams over whole studies."""

from itertools import product

import numpy as np
import pytest

import sweep

EI, GA = 10e9 * 0.1 * 0.3**3 / 12, 0.5e9 * 0.03 / 1.2
DEAD = {"type": "uniform", "value": "2 kN/m", "case": "dead"}
LIVE = {"type": "uniform", "value": "3 kN/m", "case": "live", "pattern": True}
NAMES = ["deflection", "rotation", "shear_force", "bending_moment"]


def study(beam, **more):
    section = {"shape": "rectangle", "width": "100 mm", "depth": "300 mm"}
    material = {"E": "10 GPa", "G": "0.5 GPa", "density": "500 kg/m3", "creep": 0.6}
    return {"span": "4 m", "section": section, "material": material, "beam": beam} | more


def test_a_simple_beam_has_its_closed_forms_at_every_span():
    config = study({"supports": "simple", "loads": [DEAD]}, span=["2 m", "3 m", "5 m"])
    found = sweep.diagrams(config, at=["0 m", "1 m", "2 m", "4 m"]).squeeze()
    L, x, w = found.span, found.x, 2000
    expected = {
        "deflection": w * x * (L**3 - 2 * L * x**2 + x**3) / (24 * EI) + w * x * (L - x) / (2 * GA),
        "rotation": w * (L**3 - 6 * L * x**2 + 4 * x**3) / (24 * EI),
        "shear_force": w * (L / 2 - x),
        "bending_moment": w * x * (L - x) / 2,
    }
    for name, values in expected.items():
        values = values.where(x <= L).transpose("span", "x")
        np.testing.assert_allclose(found[name], values, atol=1e-12 * float(abs(values).max()))
    assert found.reaction.dims == ("span", "support")
    np.testing.assert_allclose(found.reaction, np.outer(L, [w / 2, w / 2]))
    np.testing.assert_allclose(found.support_position, np.outer(L, [0, 1]))
    assert (found.bending_moment.units, found.x.units) == ("N*m", "m")


def test_a_swept_place_gives_the_influence_lines_of_two_spans():
    load = {"type": "point", "value": "1 N", "at": {"from": 0, "to": 1, "count": 21}}
    config = study({"supports": "continuous", "spans": 2, "loads": [load]}, shear_model="none")
    found = sweep.diagrams(config, at=1).squeeze()
    a = found.point_at.values
    np.testing.assert_allclose(found.bending_moment, -4 * a * (1 - a**2) / 4, atol=1e-13)
    np.testing.assert_allclose(found.reaction.sel(support=2), a * (3 - a**2) / 2, atol=1e-13)


def test_a_side_is_chosen_at_a_jump():
    config = study({"supports": "simple", "loads": [{"type": "point", "value": "8 N", "at": 0.25}]})
    for side, shear in (("left", 6), ("right", -2)):
        found = sweep.diagrams(config, at=[0, "L/4", "4 m"], side=side).squeeze()
        assert found.shear_force.values == pytest.approx([6, shear, -2])
    assert found.x.values.tolist() == ["0", "0.25 L", "4 m"]


def test_bounds_are_those_of_every_pattern_and_combination():
    beam, at = {"supports": "continuous", "spans": 3}, np.linspace(0, 3, 13)
    check = {"factors": {"dead": [0.9, 1.35], "live": 1.5}, "sustained": {"dead": 0.9}}
    found = sweep.diagrams(study(beam | {"loads": [DEAD, LIVE]}, check=check), at).squeeze()
    beams = [
        beam
        | {
            "loads": [
                DEAD,
                *(
                    LIVE | {"pattern": False, "value": f"{3 * on} kN/m", "from": n, "to": n + 1}
                    for n, on in enumerate(pattern)
                ),
            ]
        }
        for pattern in product([0, 1], repeat=3)
    ]
    checks = [check | {"factors": {"dead": dead, "live": 1.5}} for dead in (0.9, 1.35)]
    each = sweep.diagrams(study(beams, check=checks), at).squeeze()
    assert "bound" not in each.dims
    for name in [*NAMES, "reaction"]:
        close = {"atol": 1e-12 * float(abs(each[name]).max())}
        np.testing.assert_allclose(found[name].sel(bound="least"), each[name].min("beam"), **close)
        np.testing.assert_allclose(
            found[name].sel(bound="greatest"), each[name].max("beam"), **close
        )


@pytest.mark.parametrize("seed", range(6))
def test_any_beam_equals_its_own_report_and_balances(seed):
    random = np.random.default_rng(seed)
    place = lambda low, high: round(float(random.uniform(low, high)), 3)  # noqa: E731
    springs = [
        {"type": "spring", "at": 0.9 + 0.1 * n, "stiffness": "900 kN/m"} for n in range(seed + 1)
    ]
    beam = {
        "supports": [
            {"type": "fixed", "at": 0},
            *springs,
            {"type": "pin", "at": 1.7, "rotational_stiffness": "500 kN*m/rad"},
        ],
        "length": 2,
        "hinges": [place(0.2, 0.4)],
        "loads": [
            {
                "type": "point",
                "value": "5 kN",
                "at": f"{place(1, 5)} m" if seed % 2 else place(0, 2),
            },
            {"type": "moment", "value": "3 kN*m", "at": place(0.5, 2)},
            {"type": "settlement", "value": "2 mm", "at": 1.7},
            {"type": "thermal", "difference": "20 K", "expansion": "1e-5 1/K"},
            DEAD,
        ],
        "segments": [{"from": 0.5, "to": 1.2, "EI_factor": 2, "GA_factor": 0.5}],
    }
    beam |= {"taper": [{"at": 0, "factor": 1.4}, {"at": 1, "factor": 1}]} if seed % 3 == 0 else {}
    at = [0, *sorted(random.uniform(0, 2, 5)), 2]
    config = study(beam, span={"from": "3 m", "to": "6 m", "count": 4 if seed > 3 else 151})
    found = sweep.diagrams(config, at).squeeze()
    np.testing.assert_allclose(found.reaction.sum("support"), 5000 + 4000 * found.span)
    report, last = sweep.beam(config, span="6 m", at=at), found.isel(span=-1)
    for name in NAMES:
        scale = report.points[name].abs().max()
        np.testing.assert_allclose(last[name], report.points[name], atol=1e-6 * scale)
    np.testing.assert_allclose(last.reaction, report.reactions["force"], rtol=1e-9)


def test_what_cannot_be_done_is_refused_with_its_cure():
    config = study({"supports": "simple", "loads": [DEAD]})
    many = config | {"span": {"from": "1 m", "to": "9 m", "count": 900_000}}
    with pytest.raises(sweep.SweepError, match=r"900,000 cases at 90,000 places need .* fewer"):
        sweep.diagrams(many, {"from": 0, "to": 1, "count": 90_000})
    assert sweep.diagrams(many, 0.5, where="span < 1.001 m").sizes["span"] == 113
    for at, more, said in (
        ("-1 m", {}, "before the left end"),
        ("3 kN", {}, "at: "),
        ([], {}, "at: "),
        (0.5, {"side": "up"}, '"left" or "right"'),
        (0.5, {"where": "deflection > 1 mm"}, "is a result"),
    ):
        with pytest.raises(sweep.SweepError, match=said):
            sweep.diagrams(config, at, **more)


def test_layered_members_lie_between_bonded_and_loose_layers():
    layer = {"thickness": "150 mm", "width": "100 mm"}
    joint = {"slip_modulus": ["1e-6 N/mm", "5000 N/mm", "1e12 N/mm"], "spacing": "100 mm"}
    config = study({"supports": "simple", "loads": [LIVE]}, shear_model="layered")
    config |= {"section": {"shape": "stack", "layers": [layer, joint, layer]}}
    found = sweep.diagrams(config | {"span": "40 m"}, at=[0.5, 1.5]).squeeze()
    loose, screwed, bonded = (
        found.deflection.sel(x=0.5, bound="greatest") * 384 * EI / (15e3 * 40**4)
    )
    assert (loose, bonded) == pytest.approx((4, 1), rel=2e-3)
    assert bonded < screwed < loose
    np.testing.assert_allclose(found.reaction.sel(bound="greatest"), 3000 * 40 / 2)
    np.testing.assert_allclose(found.bending_moment.sel(x=0.5, bound="least"), 0)
    assert found.deflection.sel(x=1.5).isnull().all()
