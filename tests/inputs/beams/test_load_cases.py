"""Area loads, load cases, checks and the keys of real members, from a config to the beam axis."""

import re

import numpy as np
import pytest

import sweep
from sweep.inputs.config import load_study
from sweep.store.record import beam_arrays
from sweep_kernels import items as it

DEAD = {"type": "uniform", "value": "1 kPa", "case": "dead"}
LIVE = {"type": "uniform", "value": "2 kN/m2", "case": "live", "pattern": True}
POINT = {"type": "point", "value": "3 kN", "at": 0.5}
HEAT = {"type": "thermal", "difference": "40 K", "expansion": "1e-5 1/K"}
SINKS = {"type": "settlement", "value": "10 mm", "at": 1}
WOOD = {"name": "wood", "E": "10 GPa", "G": "0.6 GPa", "density": "500 kg/m3", "creep": 0.6}
JOIST = {"name": "joist", "shape": "rectangle", "width": "50 mm", "depth": "200 mm"}
STATED = {"name": "stated", "shape": "rigidity", "EI": "400 kN*m2", "GA": "3000 kN"}
PATTERN = {"pattern": True}
BOTH = {"dead": 1, "live": 1}


def config(*checks, section=JOIST, material=WOOD, **beam):
    whole = {"supports": "continuous", "spans": 2, "spacing": "0.5 m", "loads": [DEAD, LIVE]} | beam
    return {
        "span": "4 m",
        "section": section,
        "material": material,
        "beam": [{key: value for key, value in whole.items() if value is not None}],
        "check": list(checks),
    }


def own_supports(*supports, **beam):
    return config(supports=list(supports), spans=None, **beam)


def loads_of(beams, index, *columns):
    items = beams.items_of(index)
    return items[items[:, it.KIND] >= it.POINT][:, columns].tolist()


def test_each_beam_stands_once_for_each_check_with_the_loads_that_act():
    final = {"name": "final", "factors": {"dead": 1.25, "live": 1.5}, "sustained": {"live": 0.75}}
    checks = {"name": "live", "factors": {"live": 1, "dead": 0}}, final, {}
    beams = load_study(config(*checks, name="floor", spacing=["0.5 m", "250 mm"])).beams
    found = beams.coordinates()
    assert beams.labels[4] == "floor, spacing 0.25 m: final"
    assert beams.base_labels[3] == "floor, spacing 0.25 m"
    assert found["check"].values.tolist() == ["live", "final", "check 3"] * 2
    assert found["spacing"].values.tolist() == [0.5] * 3 + [0.25] * 3
    columns = it.VALUE, it.FACTOR, it.SUSTAINED, it.CASE, it.PATTERN, it.SPACING
    assert loads_of(beams, 0, *columns) == [[1000, 1, 0, 1, 1, 0.5]]
    assert loads_of(beams, 4, *columns) == [[250, 1.25, 0, 0, 0, 0.25], [500, 1.5, 0.5, 1, 1, 0.25]]
    assert loads_of(beams, 5, it.FACTOR) == [[1], [1]]
    assert beams.checks[2].factors == (("dead", 1), ("live", 1))


def test_an_area_load_times_the_spacing_is_a_line_load():
    by_area = [{"type": "linear", "start": "0 psf", "end": "60 psf"}, DEAD | {"value": "30 psf"}]
    by_length = [{"type": "linear", "start": "0 plf", "end": "80 plf"}, DEAD | {"value": "40 plf"}]
    first, second = (
        sweep.evaluate(config(spacing="16 in", loads=loads)).deflection.item()
        for loads in (by_area, by_length)
    )
    assert first == pytest.approx(second, rel=1e-13)


def test_labels_name_loads_by_their_case():
    loads = [
        DEAD,
        {"type": "self_weight", "case": "dead"},
        LIVE,
        POINT | {"case": "live"} | PATTERN,
    ]
    assert load_study(config(loads=loads)).beams.labels[0] == (
        "continuous, span count 2, spacing 0.5 m, dead 1 kPa, live uniform 2 kN/m2, "
        "live point 3 kN, self weight"
    )


def test_a_patterned_load_without_a_case_is_a_case_of_its_own():
    beams = load_study(config(loads=[POINT | PATTERN, POINT, POINT | PATTERN, LIVE])).beams
    assert loads_of(beams, 0, it.CASE, it.PATTERN) == [[0, 1], [-1, 0], [1, 1], [2, 1]]


def test_a_load_without_a_case_acts_only_where_there_are_no_factors_and_that_is_said():
    study = load_study(config({"factors": BOTH}, {}, loads=[DEAD, LIVE, POINT]))
    assert [len(loads_of(study.beams, index, it.KIND)) for index in (0, 1)] == [2, 3]
    assert "loads[3]: this load has no case, so it acts only" in study.notes[0]


def test_likely_oversights_are_noted():
    weights = [{"type": "self_weight", "case": case} for case in ("dead", "live")]
    idle, twice = load_study(config(loads=weights)).notes
    assert "beam[1].spacing: has no effect" in idle
    assert "beam[1].loads: self_weight acts 2 times" in twice
    assert not load_study(config({"factors": BOTH}, loads=weights, spacing=None)).notes


def test_every_value_of_a_member_can_be_swept():
    supports = [
        {"type": "pin", "at": 0, "rotational_stiffness": ["0 kN*m/rad", "5 kN*m/rad"]},
        {"type": "roller", "at": 1},
    ]
    heat = HEAT | {"difference": ["18 degF", "-9 degF"], "expansion": ["1e-5 1/K", "2e-5 1/K"]}
    loads = [SINKS | {"value": ["1 mm", "-2 mm"]}, heat, DEAD | {"value": ["1 kPa", "2 kPa"]}]
    taper = [{"at": 0, "factor": [0.5, 0.6]}, {"at": [0.4, 0.5], "factor": 1}]
    beams = load_study(own_supports(*supports, loads=loads, taper=taper, name="all")).beams
    last = {name: (own.values[-1], own.kind) for name, own in beams.coordinates().items()}
    assert last == {
        "pin_rotational_stiffness": (5e3, "rotational_stiffness"),
        "settlement_value": (-0.002, "size"),
        "thermal_difference": (-5, "temperature"),
        "thermal_expansion": (2e-5, "expansion"),
        "uniform_value": (2e3, "area_load"),
        "taper_factor": (0.6, "number"),
        "taper2_at": (0.5, "number"),
    }
    assert len(set(beams.labels)) == 2**7
    rows = beams.items_of(len(beams) - 1)[:, [it.KIND, it.START, it.VALUE, it.END_VALUE]]
    wanted = [
        [it.PIN, 0, 0, 5e3],
        [it.PIN, 1, 1, 0],
        [it.TAPER, 0, 0.6, 0],
        [it.TAPER, 0.5, 1, 0],
        [it.SETTLEMENT, 1, -0.002, 0],
        [it.THERMAL, 0, -1e-4, -5],
        [it.DISTRIBUTED, 0, 1e3, 1e3],
    ]
    np.testing.assert_allclose(rows, wanted, rtol=1e-15)


def test_line_and_area_loads_do_not_share_a_coordinate():
    both = config(loads=[DEAD | {"value": ["1 kPa", "2 kPa"]}])
    both["beam"] += config(loads=[DEAD | {"value": ["3 kN/m", "4 kN/m"]}])["beam"]
    found = load_study(both).beams.coordinates()
    np.testing.assert_array_equal(found["uniform_value_per_area"].values[1:3], [2e3, np.nan])
    np.testing.assert_array_equal(found["uniform_value"].values[1:3], [np.nan, 3e3])


def test_checks_survive_a_stores_record():
    check = {"factors": BOTH, "sustained": {"dead": 1}, "deflection": ["bay/300", "2 cm"]}
    beams = load_study(config(check, {"frequency": "8 Hz"})).beams
    again = beam_arrays.beams_from(beam_arrays.arrays_of(beams))
    assert (again.checks, again.case_names) == (beams.checks, ("dead", "live"))
    np.testing.assert_array_equal(again.items, beams.items)


@pytest.mark.parametrize(("spacing", "system"), [("16 in", "us"), ("400 mm", "si")])
def test_a_span_table_needs_no_span(spacing, system):
    spanless = config(spacing=spacing)
    del spanless["span"]
    study = load_study(spanless, span_optional=True)
    assert (len(study.spans), study.units) == (0, system)
    with pytest.raises(sweep.SweepError, match="span: this key is required"):
        load_study(spanless)


TAPER = [{"at": 0, "factor": 0.5}, {"at": 1, "factor": 1}]
MISTAKES = [
    (config({"factors": {"dead": 1, "lvie": 1}}), "check[1].factors", 'did you mean "live"?'),
    (config({"factors": BOTH | {"snow": 1}}), "check[1].factors", 'no load has the case "snow"'),
    (config({"sustained": {"Dead": 1}}), "check[1].sustained", 'did you mean "dead"?'),
    (config({"factors": {"live": 1}}), "beam[1].loads[1].case", "no check uses this load"),
    (config({"factors": BOTH}, loads=[DEAD, LIVE, POINT]), "beam[1].loads[3]", "has no case"),
    (config({"factors": {}}), "check[1].factors", "no case acts"),
    (config({"factors": 1.5}), "check[1].factors", "a factor for each case"),
    (config({"sustained": {"dead": [1, 2]}}), "check[1].sustained", "dead: expected one number"),
    (config({}, {"factors": {"live": 1}, "sustained": BOTH}), "check[2].sustained", "does not act"),
    (config({"sustained": {"dead": -1}}), "check[1].sustained", "the sign"),
    (config({"name": "a"}, {"name": "a"}), "check[2].name", "used twice"),
    (config({"deflexion": "L/360"}), "check[1].deflexion", 'did you mean "deflection"?'),
    (config({"sustained": BOTH}, section=STATED), "check[1].sustained", "nothing creeps"),
    (config({"shear_force": "shear_capacity"}), "check[1].shear_force", '"joist" has no shear_cap'),
    (config({"shear_stress": "shear_strength"}), "check[1].shear_stress", '"wood" has no shear_st'),
    (config({"shear_stress": "2 MPa"}, section=STATED), "check[1].shear_stress", "its shear_force"),
    (config({"frequency": "8 Hz"}, loads=[HEAT]), "check[1].frequency", "has no mass"),
    (
        config({"frequency": "8 Hz", "factors": {"dead": -1, "live": 0}}),
        "check[1].frequency",
        "has no mass",
    ),
    (config(spacing=None), "beam[1].loads[1]", "give the beam its spacing"),
    (config(loads=[DEAD | {"value": ["1 kPa", "1 kN/m"]}]), "beam[1].loads[1].value", "mixed"),
    (
        config(loads=[{"type": "linear", "start": "1 kPa", "end": "1 kN/m"}]),
        "beam[1].loads[1].end",
        "both per area",
    ),
    (config(loads=[LIVE, POINT | {"case": "live"}]), "beam[1].loads[2]", "only some loads"),
    (config(loads=[LIVE | {"pattern": "yes"}]), "beam[1].loads[1].pattern", "true or false"),
    (config(loads=[LIVE | {"case": ["a", "b"]}]), "beam[1].loads[1].case", "one name"),
    (config(loads=[SINKS | PATTERN]), "beam[1].loads[1].pattern", "cannot be patterned"),
    (config(loads=[{"type": "self_weight", "case": "a"}] * 2), "beam[1].loads", "given twice"),
    (config(loads=[HEAT], section=STATED), "beam[1].loads[1]", '"stated" has no depth'),
    (config(taper=TAPER, section=JOIST | {"shape": "diamond"}), "beam[1].taper", "only a rect"),
    (config(taper=[{"at": 0, "factor": 1e-4}]), "beam[1].taper[1].factor", "from 0.001"),
    (
        own_supports({"type": "fixed", "at": 0, "rotational_stiffness": "5 kN*m/rad"}),
        "beam[1].supports[1].rotational_stiffness",
        'use type = "pin"',
    ),
    (config({}, {}, spacing={"from": "1 m", "to": "2 m", "count": 60_000}), "beam[1]", "2 checks"),
]


@pytest.mark.parametrize(("faulty", "key", "words"), MISTAKES, ids=[m[2] for m in MISTAKES])
def test_mistakes_are_refused_on_loading(faulty, key, words):
    with pytest.raises(sweep.SweepError, match=f"^{re.escape(key)}: .*{re.escape(words)}"):
        load_study(faulty)
