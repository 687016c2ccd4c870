"""[[beam]] tables: sweeping, labels, the optional variables, and mistakes."""

import re

import numpy as np
import pytest

import sweep
from tests.mechanics.models.cases import GRAVITY, fixed, guided, pin, spring

UNIFORM = {"type": "uniform", "value": "5 kN/m"}
EI, GA = 10e9 * 0.1 * 0.3**3 / 12, 0.6e9 * 0.1 * 0.3 * 5 / 6


def force(at, value="10 kN"):
    return {"type": "point", "value": value, "at": at}


def evaluate(*beams, span="4 m", variables=("deflection",), density="500 kg/m3"):
    material = {"name": "wood", "E": "10 GPa", "G": "0.6 GPa"}
    return sweep.evaluate(
        {
            "span": span,
            "section": {"shape": "rectangle", "width": "100 mm", "depth": "300 mm"},
            "material": material | ({"density": density} if density else {}),
            "beam": [{"supports": "simple", "loads": [UNIFORM]} | beam for beam in beams],
            "output": {"variables": list(variables)},
        }
    )


def test_swept_values_and_positions_multiply_out_with_the_last_key_fastest():
    load = force({"from": 0.25, "to": 1, "count": 4}, ["1 kN", "-3 kN"])
    results = evaluate({"name": "arm", "supports": "cantilever", "loads": [load]})
    assert results.beam.values[1] == "arm, point 1 kN, point at 0.5"
    assert results.point_value.values.tolist() == [1e3] * 4 + [-3e3] * 4
    assert results.point_at.values.tolist() == [0.25, 0.5, 0.75, 1] * 2
    assert results.point_value.attrs["units"] == "N"
    size, a = np.abs(results.point_value.values), 4 * results.point_at.values
    tip = size * (a**2 * (4 - a / 3) / (2 * EI) + a / GA)
    np.testing.assert_allclose(results.deflection.values.ravel(), tip, rtol=1e-13)


def test_coordinates_are_named_after_their_parts():
    supports = [fixed(0), spring(1, ["1 kN/mm", "2 kN/mm"])]
    loads = [force(0.2), force(["1 m", "2 m"])]
    first = {"supports": supports, "loads": loads, "hinges": [[0.4, 0.6]], "length": [1, 1.2]}
    results = evaluate(first, {"supports": "continuous", "spans": [2, 3]})
    on_beams = {name for name, values in results.coords.items() if values.dims == ("beam",)}
    wanted = {"spring_stiffness", "point2_at_distance", "hinge_at", "beam_length", "span_count"}
    assert on_beams == wanted | {"beam"}
    np.testing.assert_array_equal(results.span_count, [np.nan] * 16 + [2, 3])
    assert len(set(results.beam.values)) == 18


def test_a_beam_without_a_name_is_labelled_by_its_supports_and_loads():
    results = evaluate({}, {"supports": "fixed", "loads": [force(0.5), {"type": "self_weight"}]})
    assert results.beam.values.tolist() == [
        "simple, uniform 5 kN/m",
        "fixed, point 10 kN, self weight",
    ]


@pytest.mark.parametrize(
    ("named", "listed"),
    [
        ({"supports": "simple"}, [pin(1), pin(0)]),
        ({"supports": "cantilever"}, [fixed(0)]),
        ({"supports": "propped"}, [fixed(0), pin("4 m")]),
        ({"supports": "fixed"}, [fixed(0), pin(1), guided(1)]),
        ({"supports": "continuous", "spans": 3}, [pin(at) for at in range(4)]),
    ],
)
def test_named_supports(named, listed):
    loads = {"loads": [UNIFORM, force(0.3)]}
    first, second = evaluate(named | loads, {"supports": listed} | loads).deflection.values.ravel()
    assert first == pytest.approx(second, rel=1e-13)


def test_self_weight_and_totals_are_uniform_loads():
    weight = 500 * 0.1 * 0.3 * GRAVITY
    loads = [
        {"type": "self_weight"},
        {"type": "uniform", "value": f"{weight} N/m"},
        {"type": "uniform", "total": f"{weight * 5} N"},
    ]
    beams = ({"supports": "propped", "length": 1.25, "loads": [load]} for load in loads)
    own, *others = evaluate(*beams).deflection.values.ravel()
    assert others == pytest.approx([own, own], rel=1e-13)


def test_position_forces_and_stresses_of_textbook_beams():
    names = ["position", "shear_force", "bending_moment", "bending_stress", "shear_stress"]
    beams = {}, {"supports": "cantilever", "loads": [force(1, "-10 kN")]}
    results = evaluate(*beams, variables=names).squeeze()
    shear, moment = np.array([10e3, 10e3]), np.array([5e3 * 4**2 / 8, 10e3 * 4])
    wanted = [[2, 4], shear, moment, moment / (0.1 * 0.3**2 / 6), 1.5 * shear / (0.1 * 0.3)]
    np.testing.assert_allclose(results[names].to_dataarray(), wanted, rtol=1e-12)


def test_shear_draws_the_peak_to_a_point_load():
    results = evaluate({"loads": [force(0.25)]}, span=["0.5 m", "500 m"], variables=["position"])
    deep, slender = (results.position / results.span).values.ravel()
    assert deep == 0.25
    assert slender == pytest.approx(1 - np.sqrt((1 - 0.25**2) / 3), abs=1e-5)


def test_stresses_of_a_stepped_beam_are_those_of_the_nominal_section():
    stepped = {"name": "stepped", "segments": [{"from": 0.3, "to": 0.7, "EI_factor": 8}]}
    plain, stiffened = evaluate({}, stepped, variables=["bending_stress"]).bending_stress.values
    assert stiffened == pytest.approx(plain)


@pytest.mark.parametrize(
    ("beam", "key", "words"),
    [
        ({"supports": [pin(0)]}, "", "is a mechanism"),
        ({"supports": [guided(0), guided(1)]}, "", "is a mechanism"),
        ({"supports": [pin(0.5), pin(0.5 + 1e-9)]}, "", "is a mechanism, or all but one"),
        ({"hinges": [0.5]}, "", "is a mechanism"),
        ({"supports": [fixed(0), pin(0.2), pin(1)], "hinges": [0.4, 0.6]}, "", "is a mechanism"),
        ({"loads": [UNIFORM, force(1.01)]}, ".loads[2]", "lies off"),
        ({"loads": [force("-1 mm")]}, ".loads[1]", "lies off"),
        ({"loads": [UNIFORM | {"to": 2}]}, ".loads[1]", "lies off"),
        ({"length": 0.8}, ".supports", "lies off"),
        ({"hinges": [3]}, ".hinges[1]", "lies off"),
        ({"loads": [UNIFORM | {"from": 0.6, "to": 0.4}]}, ".loads[1]", "covers no length"),
        ({"segments": [{"from": 1, "EI_factor": 2}]}, ".segments[1]", "covers no length"),
        ({"supports": [pin(0), fixed(0), pin(1)]}, ".supports[1]", "repeats another support"),
        ({"hinges": [1]}, ".hinges[1]", "is at an end"),
        ({"supports": "fixed", "hinges": [0]}, ".hinges[1]", "is at a fixed or guided support"),
        ({"segments": [{"to": 0.6}, {"from": 0.5}]}, ".segments[2]", "overlaps another segment"),
        (
            {
                "supports": "fixed",
                "hinges": [0.5],
                "loads": [{"type": "moment", "value": "1 kN*m", "at": 0.5}],
            },
            ".loads[1]",
            "is a couple on a hinge",
        ),
    ],
)
def test_an_unsound_beam_is_named_with_its_fault(beam, key, words):
    with pytest.raises(sweep.SweepError, match=re.escape(f"beam[2]{key}: ")) as caught:
        evaluate({}, beam | {"name": "odd"}, span=["3 m", "4 m"])
    assert words in str(caught.value)
    assert 'beam "odd"' in str(caught.value)
    assert "a span of" not in str(caught.value)


def test_the_spans_are_named_if_only_some_are_unsound():
    with pytest.raises(sweep.SweepError, match="at 2 spans, from 1 m to 2 m"):
        evaluate({"loads": [force("2.5 m")]}, span=["1 m", "2 m", "3 m"])
    with pytest.raises(sweep.SweepError, match=r"is at an end .* at a span of 2 m"):
        evaluate({"supports": "propped", "hinges": ["2 m"]}, span=["2 m", "3 m"])


@pytest.mark.parametrize(
    ("beam", "words"),
    [
        ({"supports": "simpel"}, 'did you mean "simple"'),
        ({"supports": ["simple", "fixed"]}, "give each a [[beam]]"),
        ({"supports": "continuous"}, "needs its number of spans"),
        ({"supports": "continuous", "spans": 2.5}, "whole number"),
        ({"spans": 2}, 'only with supports = "continuous"'),
        ({"supports": [pin(0), spring(1, "0 kN/m")]}, "above zero"),
        ({"segments": [{"EI_factor": 0}]}, "above zero"),
        ({"loads": [UNIFORM | {"total": "1 kN"}]}, 'one of "value"'),
        ({"loads": [{"type": "self_weight"}] * 2}, "given twice"),
        ({"loads": [force([0.5, "1 m"])]}, "bare numbers and lengths are mixed"),
        ({"loads": [force(0.5, 10)]}, "needs a unit"),
    ],
)
def test_mistakes_in_a_table(beam, words):
    with pytest.raises(sweep.SweepError, match=rf"^beam\[1\].*{re.escape(words)}"):
        evaluate(beam)


def test_self_weight_needs_a_density():
    with pytest.raises(sweep.SweepError, match="has no mass"):
        evaluate({"loads": [{"type": "self_weight"}]}, density=None)
