"""Layered members in studies, stores, design answers and `sweep beam`."""

import logging
import subprocess
import sys

import numpy as np
import pytest
import xarray as xr

import sweep
from sweep.errors import DoubtWarning, SweepError
from tests.mechanics.models.layered.members import (
    CONCRETE,
    JOINT,
    SIMPLE,
    TIMBER,
    TWO_SPANS,
    UNIFORM,
    config,
    floor,
    solved,
    stack,
)

NAMES = ["deflection", "shear_fraction", "bending_stress", "connector_force", "effective_EI"]
CORE = {"thickness": "80 mm", "width": "1 m", "E": "4 MPa", "G": "3 MPa", "insulating": True}
AXLE = {"type": "moving", "axles": ["5 kN"]}
POINT = {"type": "point", "value": "5 kN", "at": "1.5 m"}


def test_each_member_of_a_mixed_study_is_as_it_is_alone():
    sections = [floor(spacing=["100 mm", "300 mm"]), stack(TIMBER, CONCRETE)]
    beam, spans = TWO_SPANS | {"loads": [UNIFORM, POINT]}, ["4 m", "5 m", "7 m", "8 m"]
    models = ["energy", "layered", "none"]
    found = solved(sections, beam, NAMES, span=spans, shear_model=models)
    alone = solved(floor(spacing="300 mm"), beam, NAMES, span="7 m")
    bonded = solved(sections[1], beam, NAMES[:3], span=spans, shear_model="energy")
    for name in NAMES:
        np.testing.assert_allclose(found[name][:2, 1, 2], alone[name], rtol=1e-12)
    for name in NAMES[:3]:
        np.testing.assert_allclose(found[name][0, 2], bonded[name], rtol=1e-12)
    np.testing.assert_allclose(found.joint1_spacing, [0.1, 0.3, np.nan])
    np.testing.assert_allclose(
        found.deflection[2], found.deflection[1] * (1 - found.shear_fraction[1])
    )
    assert not found.connector_force[:, 2].any()


def test_a_store_keeps_joints_insulation_and_slip_factors(tmp_path):
    def study(slip_factor=0.5, gap="20 mm"):
        sections = [
            floor(slip_modulus=["5 kN/mm", "9 kN/mm"], gap=gap),
            stack(TIMBER, CORE, TIMBER),
        ]
        heat = {"type": "thermal", "difference": "20 K", "expansion": "1e-5 1/K"}
        beam, check = SIMPLE | {"loads": [UNIFORM, heat]}, {"slip_factor": slip_factor}
        return config(sections, beam, NAMES, span=["4 m", "6 m", "9 m"], check=check)

    store, expected = tmp_path / "floor.zarr", sweep.evaluate(study())
    sweep.run(study(), store)
    xr.testing.assert_equal(
        xr.open_zarr(store, consolidated=False)[NAMES].deflection.load().reset_coords(drop=True),
        expected.deflection.reset_coords(drop=True),
    )
    for index, label in enumerate(expected.section.values):  # these solve from the record alone
        case = sweep.beam(store, section=label, span="6 m")
        assert case.bending_stress == pytest.approx(
            expected.bending_stress[0, 0, 0, index, 1].item()
        )
    assert sweep.count(store, shear_above=0.3) == (expected.shear_fraction > 0.3).sum()
    assert sweep.count(study(), shear_above=0.3) == (expected.shear_fraction > 0.3).sum()
    for other in (study(slip_factor=0.6), study(gap="21 mm")):
        with pytest.raises(SweepError, match="different study"):
            sweep.run(other, store)


def test_parameters_and_rows_give_what_a_plain_study_does():
    rows = {
        "L [m]": [5, 6.5, 7],
        "s [mm]": [100, 250, -1],
        "q [kN/m]": [2, 3, 4],
        "a [m]": [1, 2, 3],
    }
    beam = TWO_SPANS | {"loads": [UNIFORM | {"value": "$q"}, POINT | {"at": "$a"}]}
    with pytest.warns(sweep.SweepWarning):
        found = solved(floor(spacing="$s"), beam, NAMES, span="$l", rows=rows)
    plain = TWO_SPANS | {"loads": [UNIFORM | {"value": "3 kN/m"}, POINT | {"at": "2 m"}]}
    expected = solved(floor(spacing="250 mm"), plain, NAMES, span="6.5 m")
    for name in NAMES:
        assert found[name][1] == pytest.approx(expected[name].item(), rel=1e-10)
        assert np.isnan(found[name][2])


def test_span_tables_load_tables_and_the_critical_span_end_at_their_limits():
    beam = TWO_SPANS | {"loads": [UNIFORM | {"case": "live", "pattern": True}]}
    check = {"connector_force": "5 kN", "deflection": "L/400"}
    study = config(floor(), beam, check=check)

    def used(span, load):
        own = beam | {"loads": [beam["loads"][0] | {"value": f"{load} N/m"}]}
        return solved(floor(), own, ["utilisation"], span=f"{span} m", check=check).utilisation

    span = sweep.table(study).filter(like="with shear").iloc[0, 0]
    assert used(span, 3600) <= 1 < used(span + 0.011, 3600)
    load = sweep.table(study, kind="load")["6 m, with shear"].item()
    assert used(6, load) == pytest.approx(1, abs=0.01)
    critical = sweep.critical(study, 0.2)["critical_span"].item()
    at_critical = solved(floor(), beam, ["shear_fraction"], span=f"{critical} m")
    assert at_critical.shear_fraction == pytest.approx(0.2)


def test_the_lightest_floor_is_the_shallowest_that_passes():
    depths = [f"{depth} mm" for depth in range(160, 400, 40)]
    timber, concrete = TIMBER | {"density": "420 kg/m3"}, CONCRETE | {"density": "2500 kg/m3"}
    section = stack(timber | {"thickness": depths}, JOINT, concrete)
    study = config(section, SIMPLE, ["utilisation"], check={"deflection": "L/600"})
    used = sweep.evaluate(study).utilisation.squeeze()
    assert used[0] > 1
    assert sweep.lightest(study)["section"].item() == used.section[used <= 1][0]


def test_one_case_has_its_slip_and_is_drawn(tmp_path):
    beam = TWO_SPANS | {"loads": [UNIFORM | {"pattern": True}, POINT]}
    study = config(floor(gap="22 mm"), beam, NAMES, check={"connector_force": "9 kN"})
    case, swept = sweep.beam(study, at=np.linspace(0, 2, 201)), sweep.evaluate(study)
    for name in NAMES:
        assert getattr(case, name) == pytest.approx(swept[name].item())
    assert case.points["slip"][0] < 0
    assert case.points["slip"].abs().max() * 15e6 == pytest.approx(case.connector_force, rel=1e-3)
    carried = 5000 + 3600 * 6 * len(*case.pattern.values())
    assert case.reactions["force"].sum() == pytest.approx(carried)
    case.save(tmp_path / "floor.svg")
    assert "Bending stress at" in (tmp_path / "floor.svg").read_text("utf-8")
    with pytest.raises(SweepError, match="hand methods are for plane sections"):
        sweep.beam(study, method="mohr")


def test_a_sections_report_has_the_gap_and_says_that_it_has_no_slip(tmp_path):
    report = sweep.section(floor(gap="60 mm"), shear_force="10 kN", heights=["240 mm", "270 mm"])
    assert report.depth == pytest.approx(0.37)
    assert report.stresses["shear_flow"][1] == pytest.approx(report.stresses["shear_flow"][0])
    assert "without slip" in report.notes[0]
    report.save(tmp_path / "floor.svg")


def _regions(*marks):
    squares = [[[0, 50 * n], [50, 50 * n], [50, 50 * n + 50], [0, 50 * n + 50]] for n in range(3)]
    own = {"E": "10 GPa", "G": "4 GPa"}
    regions = [own | {"points": p, "insulating": m} for p, m in zip(squares, marks, strict=True)]
    return {"shape": "outline", "unit": "mm", "regions": regions}


@pytest.mark.parametrize(
    ("section", "keys", "message"),
    [
        (stack(JOINT, TIMBER), {}, r"layers\[1\]: a joint cannot be at the bottom"),
        (stack(TIMBER, JOINT), {}, r"layers\[2\]: a joint cannot be at the top"),
        (stack(TIMBER, JOINT, JOINT, TIMBER), {}, r"layers\[3\]: two joints in a row"),
        (stack(TIMBER, CORE), {}, r"layers\[2\].insulating: a layer at the top separates nothing"),
        (
            _regions(True, False, False),
            {},
            r"regions\[1\].insulating: this region separates nothing",
        ),
        (_regions(True, True, True), {}, r"regions\[1\].insulating: this region separates nothing"),
        (
            stack(TIMBER, {"slip_modulus": "1 N/mm"}, TIMBER),
            {},
            r"layers\[2\].spacing: this key is",
        ),
        (stack(TIMBER, JOINT, TIMBER | {"width": "0 mm"}), {}, r"layers\[3\].width"),
        (stack(TIMBER, JOINT | {"thickness": "1 mm"}, TIMBER), {}, "a joint has no thickness"),
        (floor(), {"shear_model": "analogy"}, '"analogy" is not defined for a joint that slips'),
        (floor(), {"shear_model": "elasticity"}, 'use "layered"'),
        (
            floor(),
            {"beam": SIMPLE | {"segments": [{"to": 0.5, "EI_factor": 2}]}},
            "not take segments",
        ),
        (floor(), {"beam": SIMPLE | {"loads": [AXLE]}}, "does not take a moving load"),
        (stack(TIMBER, CONCRETE), {"check": {"connector_force": "1 kN"}}, "no section has a joint"),
        (stack(TIMBER, {"gap": "1 mm"}, TIMBER), {"variables": ["connector_force"]}, "no spacing"),
        (
            {"catalogue": "IPE300"},
            {"material": {"library": "S355"}},
            'not defined for the shape "i"',
        ),
    ],
)
def test_what_is_refused(section, keys, message):
    with pytest.raises(SweepError, match=message):
        solved(section, **keys)


@pytest.mark.parametrize(
    ("section", "keys", "message"),
    [
        (floor(), {"shear_model": "none"}, "its joints do not slip"),
        (floor(), {"check": {"span": "EI / (1 MN*m)"}}, "are those without slip"),
        (
            stack(TIMBER | {"creep": 0.6}, JOINT, CONCRETE | {"creep": 2}),
            {
                "beam": SIMPLE | {"loads": [UNIFORM | {"case": "g"}]},
                "check": {"sustained": {"g": 1}},
            },
            "a joint has no creep factor",
        ),
    ],
)
def test_what_is_warned_of(section, keys, message):
    with pytest.warns(DoubtWarning, match=message):
        solved(section, **keys)


@pytest.mark.parametrize(("beam", "is_said"), [(SIMPLE, False), (TWO_SPANS, True)])
def test_a_run_says_where_stress_is_a_local_peak(beam, is_said, caplog):
    with caplog.at_level(logging.INFO, "sweep"):
        solved(floor(), beam, ["bending_stress"])
    assert ("local peak" in caplog.text) == is_said


def test_a_study_without_layered_members_imports_none_of_it():
    study = config(stack(TIMBER, CONCRETE), shear_model="energy")
    code = (
        f"import sys, sweep; sweep.evaluate({study!r}); "
        "print([m for m in sys.modules if any(p in m for p in ('.warping', '.layered.'))])"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "[]"
