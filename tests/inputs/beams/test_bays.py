"""Positions that name L, and beams that are given by their bays."""

import re

import numpy as np
import pytest

import sweep
from sweep import SweepError

EI = 2e6
UNIFORM = {"type": "uniform", "value": "3 kN/m"}


def config(span="5 m", **beam):
    return {
        "span": span,
        "shear_model": "none",
        "section": {"shape": "rigidity", "EI": f"{EI} N*m2", "GA": "1e4 kN"},
        "beam": {"loads": [UNIFORM]} | beam,
        "output": {"variables": ["deflection", "bending_moment", "end_reaction"]},
    }


def pins(*places):
    return [{"type": "pin", "at": at} for at in places]


def test_the_tip_of_an_overhang_of_fixed_length():
    tip = [{"type": "point", "value": "4 kN", "at": "L + 0.6 m"}]
    spans = np.array([0.5, 0.8, 1.0])
    for beam in (
        {"supports": "simple", "length": "L + 600 mm"},
        {"bays": ["L"], "overhangs": [0, "0.6 m"]},
    ):
        found = sweep.evaluate(config({"values": spans, "unit": "m"}, loads=tip, **beam))
        expected = 4e3 * 0.6**2 * (spans + 0.6) / (3 * EI)
        np.testing.assert_allclose(found.deflection.squeeze(), expected, rtol=1e-10)


def test_two_unequal_bays_by_the_three_moment_equation():
    found = sweep.evaluate(config(bays=["L", ["0 m", "0.8 L", "4 m", "12 m - L"]]))
    expected = [3e3 * (5**3 + back**3) / (8 * (5 + back)) for back in (0, 4, 4, 7)]
    np.testing.assert_allclose(found.bending_moment.squeeze(), expected, rtol=1e-10)
    assert found.beam.values[1] == "bays (L, 0.8 L), uniform 3 kN/m"
    assert found.bay2_length.values.tolist() == [0, 0.8, 0, -1]
    assert found.bay2_length_distance.values.tolist() == [0, 0, 4, 12]


def test_random_bays_equal_the_pins_that_they_stand_for():
    rng = np.random.default_rng(26)
    for _ in range(12):
        shares, metres = rng.integers(0, 3, (2, 6)) * [[0.4], [0.7]]
        shares[2] += 0.3
        texts = [f"{a:.1f} * L + {b:.1f} m" for a, b in zip(shares, metres, strict=True)]
        ends = [f"{end:.1f} m" for end in np.cumsum(5 * shares + metres)]
        by_bays = sweep.evaluate(config(bays=texts[1:-1], overhangs=texts[::5]))
        by_pins = sweep.evaluate(config(supports=pins(*dict.fromkeys(ends[:-1])), length=ends[-1]))
        for name in ("deflection", "bending_moment", "end_reaction"):
            assert by_bays[name].item() == pytest.approx(by_pins[name].item(), rel=1e-10)


@pytest.mark.parametrize(
    ("at", "spans", "metres"),
    [
        ({"from": "L", "to": "L + 1 m", "step": "0.5 m"}, [1, 1, 1], [0, 0.5, 1]),
        ({"from": "1 m", "to": "L", "count": 3}, [0, 0.5, 1], [1, 0.5, 0]),
        ({"from": "1 m", "to": "L + 1 m", "step": "L/2"}, [0, 0.5, 1], [1, 1, 1]),
    ],
)
def test_a_swept_position_has_a_coordinate_for_each_part(at, spans, metres):
    loads = [{"type": "point", "value": "1 kN", "at": at}]
    found = sweep.evaluate(config(supports="cantilever", length="L + 1 m", loads=loads))
    assert (list(found.point_at), list(found.point_at_distance)) == (spans, metres)
    np.testing.assert_allclose(found.bending_moment.squeeze(), 1e3 * (5 * np.array(spans) + metres))
    assert len(set(found.beam.values)) == 3


def test_one_beam_at_a_position_that_names_the_span(cli, tmp_path):
    path = tmp_path / "beam.toml"
    path.write_text(
        'span = "5 m"\nshear_model = "none"\n[[section]]\nshape = "rigidity"\nEI = "2e6 N*m2"\n'
        'GA = "1e4 kN"\n[[beam]]\nbays = ["L"]\noverhangs = [0, "1 m"]\n'
        'loads = [{ type = "uniform", value = "3 kN/m", to = "L + 0.5 m" }]\n'
    )
    named, plain = (cli("beam", path, "--at", at).out for at in ("L/2 + 25 cm", "2.75 m"))
    assert "2.75" in named
    assert named == plain


def test_the_longest_span_where_a_load_reaches_the_overhang():
    """The moment is P (x - L) while the load at x = L/2 + 2 m is on the overhang."""
    loads = [{"type": "point", "value": "1 kN", "at": "L/2 + 2 m"}]
    study = config("6 m", bays=["L"], overhangs=[0, "2 m"], loads=loads)
    study["check"] = {"bending_moment": "1.5 kN*m"}
    # In the bay it is P (L^2/4 - 4) / L, which is 1.5 kN m at L = 8 m.
    found = sweep.table(study, where="span > 1.5 m")
    assert found.select_dtypes(float).iloc[0, 0] == pytest.approx(8, abs=0.011)


@pytest.mark.parametrize(
    ("beam", "words"),
    [
        ({"supports": pins(0, "min(L, 4 m)")}, 'at: "min(L, 4 m)" is not a multiple of L plus'),
        ({"supports": pins(0, "L + 1")}, '"1" is a bare number'),
        ({"supports": "simple", "length": "-L"}, "must be above zero"),
        ({"supports": "cantilever", "length": "L - 5 m"}, "at a span of 5 m"),
        ({"supports": "cantilever", "length": "L - 6 m"}, "at a span of 5 m"),
        ({"bays": ["L"], "supports": "simple"}, 'supports: "bays" and'),
        ({"supports": "simple", "overhangs": [0, "1 m"]}, "overhangs: give the left and the right"),
        ({"bays": ["0 m", 0]}, "no bay has a length"),
        ({"bays": ["L", "-1 m"]}, "bays[2]: -1 m must be zero or more"),
        ({"bays": ["L", "4 m - L", "L"]}, "bays[2]: this is below zero at some spans"),
        ({"bays": ["L", "4 m - L"]}, "lies off"),
        ({"bays": ["4 m - L", "L"]}, "lies off"),
        ({"bays": ["L"], "overhangs": [0, "4 m - L"]}, "lies off"),
        ({"bays": [{"from": "1 m", "to": "L", "step": "1 m"}]}, 'give "count"'),
        ({}, 'supports: this key is required, unless the beam has "bays"'),
    ],
)
def test_mistakes(beam, words):
    with pytest.raises(SweepError, match=re.escape(words)):
        sweep.evaluate(config(**beam))
