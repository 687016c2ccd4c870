"""A check's limits, as typed."""

import contextlib
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sweep import SweepError
from sweep.inputs.beams.limit_text import read_limit, read_limits
from sweep.study.checks import LIMITED

POUND = 4.4482216152605


@pytest.mark.parametrize(
    ("variable", "text", "factor", "properties"),
    [
        ("deflection", "L/360", 1 / 360, ["span"]),
        ("deflection", " bay / 250 ", 0.004, ["bay"]),
        ("deflection", "2*l/500", 0.004, ["span"]),
        ("deflection", "0,004 span", 0.004, ["span"]),
        ("deflection", "3/4 in", 0.01905, []),
        ("deflection", "2 * 1 1/2 in", 0.0762, []),
        ("bending_stress", "24 N/mm² × 0.8 / 1.25", 15.36e6, []),
        ("bending_stress", "1.5 x 1.2e+1 MPa", 18e6, []),
        ("bending_stress", "1.2×10³ kPa", 1.2e6, []),
        ("shear_stress", "shear_strength/2/4", 0.125, ["shear_strength"]),
        ("shear_stress", "2/5 * shear_strength", 0.4, ["shear_strength"]),
        (
            "bending_stress",
            "1.15 * size_factor * bending_strength",
            1.15,
            ["size_factor", "bending_strength"],
        ),
        ("bending_moment", "1.2*5 kN*m/2", 3e3, []),
        ("end_reaction", "400 psi * 1.5 in * 2 in", 1200 * POUND, []),
        ("inner_reaction", "inner_reaction_capacity", 1, ["inner_reaction_capacity"]),
        ("frequency", "8 Hz", 8, []),
        ("shear_force", "2 N * 1 000 / 1.25", 1600, []),
        ("deflection", "bay / 2/1e3", 5e-4, ["bay"]),
    ],
)
def test_products(variable, text, factor, properties):
    limit = read_limit(variable, text)
    assert (limit.factor, list(limit.properties)) == (pytest.approx(factor, rel=1e-13), properties)


@pytest.mark.parametrize(
    ("variable", "raw", "words"),
    [
        ("deflection", 360, 'write it like "L/360"'),
        ("deflection", "1/360", "is a bare number, not a length"),
        ("deflection", [], "the list is empty"),
        ("deflection", "L/0", "divides by zero"),
        ("deflection", "0 * L", "above zero"),
        ("uplift", "0 kN", 'to allow none, write "1 N"'),
        ("deflection", "2 mm - 3 mm", "above zero"),
        ("deflection", "-L / 360", "above zero"),
        ("deflection", "L/", "nothing beside it"),
        ("deflection", "L/1,000", "ambiguous"),
        ("deflection", "20 mn", 'unknown unit "mn"'),
        ("deflection", "L/360, 20 mm", "in a list"),
        ("deflection", "L/360 + 2", "a bare number"),
        ("deflection", "print('run')", 'no function "print"'),
        ("bending_moment", "shear_capacity * bay", "only in a limit on deflection"),
        ("span", "min(bay, 6 m)", "cannot itself name bay"),
        ("span", "0.11 * EI^0.29 / mass_per_length^0.12", "(EI / (1 N*m2))^0.29"),
        ("bending_stress", "0.8 * bending_strenght", 'did you mean "bending_strength"'),
        ("bending_stress", "moment_capacity", "is a moment, not a stress"),
        ("bending_stress", "size_factor", "is a bare number"),
        ("bending_stress", "bending_strength * shear_strength", "not a stress"),
        ("frequency", "8", '"8 Hz"'),
    ],
)
def test_mistakes(variable, raw, words):
    with pytest.raises(SweepError, match=re.escape(words)):
        read_limits(variable, raw)


PIECES = ["L", "bay", "*", "/", " ", "2", "0", "1e300", "mm", "kN", "size_factor", "-", ",", "Hz"]


@given(st.sampled_from(LIMITED), st.lists(st.sampled_from(PIECES), max_size=8).map("".join))
def test_any_text_gives_a_positive_limit_or_a_sweep_error(variable, text):
    with contextlib.suppress(SweepError):
        assert 0 < read_limit(variable, text).factor < 1e19
