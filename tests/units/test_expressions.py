"""The grammar of expressions, against Pint and against formulas worked by hand."""

import contextlib
import pickle
import random
import re

import numpy as np
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sweep import SweepError, units
from sweep.units.expressions import parse_expression

NAMES = {"L": "length", "depth": "length", "EI": "rigidity", "mass_per_length": "mass_per_length"}
KNOWN = NAMES | {"$h": "length", "$n": "number"}
VALUES = {"L": 6.0, "depth": 0.3, "EI": 2e6, "mass_per_length": 80.0, "$h": 0.5, "$n": 3.0}
FOOT, INCH, POUND = 0.3048, 0.0254, 4.4482216152605


def value(text, dimension):
    expression = parse_expression(text, NAMES, dimension)
    expression.check(dimension, KNOWN)
    return expression.evaluate(VALUES)


@pytest.mark.parametrize(
    ("text", "dimension", "expected"),
    [
        ("L/2 + 8 ft", "length", 3 + 8 * FOOT),
        ("L/2 - 1/2 in", "length", 3 - INCH / 2),
        ("L/2-1/2 in", "length", 3 - INCH / 2),
        ("2*L - 1-1/2 in", "length", 12 - 1.5 * INCH),
        ("L - 5'-6\"", "length", 6 - 5.5 * FOOT),
        ("2 * 5 ft 6 in", "length", 11 * FOOT),
        ("6m-2m", "length", 4),
        ("10 kN/m-2 kN/m", "force_per_length", 8e3),
        ("2 * 5 kN m-1", "force_per_length", 1e4),
        ("0.004 l", "length", 0.024),
        ("1/2 $h", "length", 0.25),
        ("1/2.5 * L", "length", 2.4),
        ("(1 - 1/4) * L", "length", 4.5),
        ("L/2/3", "length", 1),
        ("3/4^2", "number", 3 / 16),
        ("-$n^2 + 2^-1 + 2**$n", "number", -0.5),
        ("425 psi x 1.5 in x 2 in", "force", 1275 * POUND),
        ("1 1/2 kN*m", "moment", 1500),
        ("2 kN/m2 * 0,6 m", "force_per_length", 1200),
        ("3 kN / 1 1/2 m", "force_per_length", 2000),
        ("2 kN/m * L^2/8", "moment", 9000),
        ("min(L/360, 200 mm)", "length", 6 / 360),
        ("min(12 ft, 6 in)", "length", 6 * INCH),
        ("max(0, $h - L)", "length", 0),
        ("sqrt($h * 2 m)", "length", 1),
        ("4 * EI / L / 1 rad", "rotational_stiffness", 8e6 / 6),
        ("sqrt(EI / mass_per_length) / L^2", "frequency", 25000**0.5 / 36),
        ("mass_per_length * 9.81 m/s2", "force_per_length", 784.8),
        ("2 * 35 lb/ft3", "density", 70 * 0.45359237 / FOOT**3),
        ("2 * 3 K", "force", 6000 * POUND),
        ("30 K - 18 degF", "temperature", 20),
        ("1.2e-5 1/K * 20 K * L", "length", 1.44e-3),
        ("min((600 mm / depth)^0.1, 1.1)", "number", 2**0.1),
        (
            "0.11 m * (EI / 1 N*m2)^0.29 / (mass_per_length / 1 kg/m)^0.12",
            "length",
            0.11 * 2e6**0.29 / 80**0.12,
        ),
    ],
)
def test_values(text, dimension, expected):
    assert value(text, dimension) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "dimension"),
    [
        ("12' - 6 3/4\"", "length"),
        ("-12ft6in", "length"),
        ("12 ft, 6 in", "length"),
        ("1 - 3/4 in.", "length"),
        ("1'250 mm", "length"),
        ("1.250,5 mm", "length"),
        ("5 kN m⁻¹", "force_per_length"),
        ("40 lbs per ft", "mass_per_length"),
        ("1.6×10⁶ lb/sq in", "pressure"),
        ("5 N m-1 mm-1", "pressure"),
        ("11.5 gigapascal", "pressure"),
        ("184e6 lb-in.^2", "rigidity"),
        ("12 µm/(m·K)", "expansion"),
        ("12×10⁻⁶ K⁻¹", "expansion"),
        ("90 kN·m/°", "rotational_stiffness"),
        ("8 1/s", "frequency"),
        ("1-1/3", "number"),
    ],
)
def test_a_value_alone_means_what_it_does_outside_expressions(text, dimension):
    assert value(text, dimension) == units.parse(text, dimension)[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0.11 * EI^0.29 / mass_per_length^0.12", '"(EI / 1 N*m2)^0.29"'),
        ("depth^$n", '"(depth / 1 m)^$n"'),
        ("L + 2", '"L" is a length and "2" is a bare number'),
        ("L * $h", "is an area, not a length"),
        ("2^L", "not a bare number"),
        ("$hh", 'did you mean "$h"'),
        ("2 * h", "a parameter is written $h"),
        ("$n mm", '"* 1 mm"'),
        ("20 mn", 'unknown unit "mn"'),
        ("L + 12 ft - 6 in", "ambiguous"),
        ("(1-1/4) * L", "ambiguous"),
        ("1 m2 / 2 L", "ambiguous"),
        ("1 m2 / 1/2 in", "ambiguous"),
        ("L / 2×10³", "ambiguous"),
        ("L * max($n,1,5)", "ambiguous"),
        ("L * 2^3^2", "ambiguous"),
        ("L * -2^2", "ambiguous"),
        ("L * $n^1/2", "ambiguous"),
        ("4 m^0.5", "ambiguous"),
        ("L/1,000", "ambiguous"),
        ("L/360, 20 mm", "min( )"),
        ("L/(2 - 2)", "divides by zero"),
        ("L * sqrt(1 - 2)", "not a real number"),
        ("L * (((9^12)^12)^12)^12", "out of range"),
        ("L * 9^999999999", "ordinary size"),
        ("(L", "not closed"),
        ("L/", "nothing beside it"),
        ("__import__('os')", "no function"),
        ("(" * 13 + "L" + ")" * 13, "12 deep"),
        ("L" + " + L" * 100, "300 characters"),
    ],
    ids=lambda text: text[:24],
)
def test_mistakes_name_their_cure(text, words):
    with pytest.raises(SweepError, match=re.escape(words)):
        value(text, "length")


def test_constants_are_exact():
    assert value("0.1 m + 200 mm", "length") == 0.3
    assert parse_expression("L/10 + 0.2 L + 1 m/10", NAMES).linear("L") == (0.3, 0.1)


def test_lines_in_a_name():
    slope, rest = parse_expression("-(L - $h) * $n / 2", NAMES).linear("L", {"$h": 1, "$n": [2, 4]})
    assert (slope.tolist(), rest.tolist()) == ([-1, -2], [1, 2])
    for text in ("L * L / 1 m", "1 m2 / L", "min(L, 3 m)", "sqrt(L * 1 m)"):
        with pytest.raises(SweepError, match="not a multiple of L plus a length"):
            parse_expression(text, NAMES).check_linear("L")


def test_an_expression_survives_pickling():
    expression = parse_expression("max(0.3 * $h, l/20)", NAMES, "length")
    copy = pickle.loads(pickle.dumps(expression))
    assert len({expression, copy}) == 1
    assert (copy.names, copy.parameters, copy.evaluate(VALUES)) == (("$h", "L"), ("h",), 0.3)


def test_what_has_no_value_stays_unknown():
    result = parse_expression("min(sqrt($n), 1)").evaluate({"$n": np.array([-1, np.nan, 0.25])})
    np.testing.assert_array_equal(result, [np.nan, np.nan, 0.5])


def random_expression(rng, quantity, depth):
    """A text, and the same arithmetic done by Pint."""
    if not depth:
        if rng.random() < 0.3:
            return "$h", quantity(np.array([0.2, 0.7, 1.9]), "m")
        number = rng.randint(1, 999) / 10
        unit = rng.choice(["", "mm", "ft", "kN", "kip*ft", "N/mm^2", "psi", "kg/m^3", "Hz"])
        return f"{number} {unit}", quantity(number, unit)
    (a, x), (b, y) = (random_expression(rng, quantity, rng.randrange(depth)) for _ in "ab")
    operator = rng.choice(["*", "/", "+", "-", "^", "sqrt", "max"])
    if operator in "*/":
        return f"({a}) {operator} ({b})", x * y if operator == "*" else x / y
    if operator in ("^", "sqrt"):
        power = rng.choice([2, -1, 0.25, 1.5])
        return (f"({a})^{power}", x**power) if operator == "^" else (f"sqrt({a})", x**0.5)
    if operator == "max":
        return f"max({a}, {b})", np.maximum(x, y)
    return (f"{a} + {b}", x + y) if operator == "+" else (f"{a} - ({a}) / 4", x - x / 4)


def test_random_expressions_agree_with_pint():
    rng, quantity = random.Random(26), pint.UnitRegistry().Quantity
    compared = 0
    for _ in range(600):
        with contextlib.suppress(pint.DimensionalityError):
            text, expected = random_expression(rng, quantity, 3)
            expression, expected = parse_expression(text), expected.to_base_units()
            found = expression.evaluate({"$h": np.array([0.2, 0.7, 1.9])})
            np.testing.assert_allclose(found, expected.magnitude, rtol=1e-12, err_msg=text)
            powers = [expected.dimensionality[f"[{base}]"] for base in ("mass", "length", "time")]
            assert list(expression.dimension(KNOWN).powers[:3]) == powers, text
            compared += 1
    assert compared > 200


PIECES = [*"L*/^+-(), 20.'\"", "$h", "min(", "sqrt(", "1e300", "mm", "ft", "in", "K", "1/2", "x"]


@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text())
def test_any_text_gives_a_value_or_a_sweep_error(text):
    with contextlib.suppress(SweepError):
        assert isinstance(value(text, "length"), float)
