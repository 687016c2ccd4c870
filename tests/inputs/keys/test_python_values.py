"""Arithmetic, arrays, quantities and DataFrames in the place of a typed value."""

import json
import re

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr

import sweep
from sweep import SweepError, SweepWarning

Q = pint.UnitRegistry().Quantity


def config(**changes):
    return {
        "span": "4 m",
        "section": {"shape": "rectangle", "width": "90 mm", "depth": "300 mm"},
        "material": {"E": "11.5 GPa", "nu": 0.25},
        "beam": {"supports": "simple", "loads": [{"type": "uniform", "value": "3 kN/m"}]},
    } | changes


def deflections(**changes):
    return sweep.evaluate(config(**changes)).deflection.values.ravel()


def test_any_number_may_be_arithmetic():
    load = {"type": "uniform", "value": "1.2 * 2 kN/m2 + 100 Pa", "to": "1/2 + 1/2"}
    found = deflections(
        span={"from": "2 * 2 m", "to": "sqrt(16 m2)", "count": "3 - 2"},
        section={"shape": "rectangle", "width": "2 * 45 mm", "depth": "max(4 m / 20, 30 cm)"},
        material={"E": "11.5 gigapascal", "nu": "0.5^2"},
        beam={"supports": "simple", "spacing": "6 m/5", "loads": [load]},
    )
    assert found == pytest.approx(deflections(), rel=1e-14)


@pytest.mark.parametrize(
    "span",
    [
        Q(np.array([1300, 4000]), "mm"),
        [Q(130, "cm"), Q(4e6, "micrometer")],
        xr.DataArray([1.3, 4], attrs={"units": "m"}),
        {"values": np.array([1300, 4000]), "unit": "mm"},
        [{"values": [1.3], "unit": "m"}, "4 m"],
        {"from": Q(1.3, "m"), "to": Q(4, "m"), "count": np.int64(2)},
    ],
)
def test_every_kind_of_array_gives_the_same_spans(span):
    found = sweep.evaluate(config(span=span))
    assert found.span.values == pytest.approx([1.3, 4], rel=1e-15)
    assert "span" in json.loads(found.attrs["config"])


def test_quantities_mean_what_pint_says():
    def beam(load, heat, spring):
        supports = [{"type": "pin", "at": at, "rotational_stiffness": spring} for at in (0, 1)]
        thermal = {"type": "thermal", "difference": heat, "expansion": Q(1e-5, "1/K")}
        return {"supports": supports, "loads": [{"type": "uniform", "value": load}, thermal]}

    given = beam(Q(200, "lbf/ft"), Q(18, "degF"), Q(5, "kN*m/degree"))
    assert deflections(beam=given) == pytest.approx(
        deflections(beam=beam("200 plf", "10 K", "5 kN*m/deg")), rel=1e-12
    )
    with pytest.raises(SweepError, match="a mass per length, not a force per length"):
        deflections(beam=beam(Q(200, "lb/ft"), "1 K", "1 kN*m/rad"))


def test_outputs_are_inputs():
    first = sweep.evaluate(config(span=["3 m", "5 m"]))
    rows = sweep.query(config(span=["3 m", "5 m"]))
    for span in (first.span, rows["span"]):
        np.testing.assert_array_equal(deflections(span=span), first.deflection.values.ravel())
    timbers = sweep.catalogue("GL2*")
    assert deflections(material={"file": timbers}) == pytest.approx(
        deflections(material={"library": "GL2*"}), rel=1e-14
    )


def test_a_dataframe_stands_for_a_file():
    sizes = pd.DataFrame({"b [mm]": [90.0], "h": [0.3]}, index=["joist"])
    sizes.attrs["units"] = {"h": "m"}
    found = sweep.evaluate(config(section={"file": sizes, "shape": "rectangle"}))
    assert (found.section.item(), found.deflection.item()) == ("joist", deflections()[0])


def test_a_long_array_is_not_copied_into_the_config_text():
    spans = np.linspace(2, 9, 50_000)
    texts = [
        sweep.evaluate(config(span=span)).attrs["config"]
        for span in (Q(spans, "m"), Q(spans + 1, "m"))
    ]
    assert len(texts[0]) < 1000
    assert texts[0] != texts[1]


def test_repeats_among_samples_are_warned_of_but_not_a_shared_end():
    samples = {"values": np.array([11000, 12000, 11000]), "unit": "MPa"}
    with pytest.warns(SweepWarning, match=r"E: left out 1 repeated value.*\[rows\]"):
        assert len(deflections(material={"E": samples, "nu": np.array([0.2, 0.3])})) == 4
    ranges = [{"from": f"{start} m", "to": f"{start + 1} m", "count": 2} for start in (3, 4)]
    assert len(deflections(span=[*ranges, "5 m"])) == 3


def test_a_hyphen_within_one_value_is_still_a_sum_and_is_warned_of():
    with pytest.warns(SweepWarning, match="is read as the sum"):
        assert deflections(span="12 ft - 6 in") == deflections(span="12.5 ft")
    assert deflections(span="12 ft - (6 in)") == deflections(span="11.5 ft")


@pytest.mark.parametrize(
    ("span", "words"),
    [
        (np.array([3.0, 4.0]), 'an array needs a unit; give it as {"values": array, "unit": "m"}'),
        (Q(3, "kN"), '"kN" is for a force, not a length'),
        (Q([3, np.nan], "m"), "value 2 of 2 is NaN"),
        (Q([3, -1], "m"), "value 2 of 2, -1 in SI, must be above zero"),
        (Q([3, np.inf], "m"), "value 2 of 2, inf in SI, is outside"),
        (Q(np.ones((2, 2)), "m"), "shape (2, 2)"),
        ({"values": ["3", "4"], "unit": "m"}, "expected numbers"),
        ({"values": [3], "units": "m"}, "write values with a unit like"),
        ({"values": Q([3], "ft"), "unit": "m"}, "their own unit"),
        ("3 m + 2", '"2" is a bare number'),
        ("45 x 220 mm", "looks like two sizes"),
        ("2 * L", 'no name "L"'),
    ],
)
def test_mistakes(span, words):
    with pytest.raises(SweepError, match="^span: .*" + re.escape(words)):
        deflections(span=span)


def test_an_outline_may_have_arithmetic_in_its_points():
    points = [[0, 0], ["2 * 45", 0], [90, "sqrt(9e4)"], [0, 300]]
    section = {"shape": "outline", "unit": "mm", "regions": [{"points": points}]}
    found = deflections(section=section, shear_model="none")
    assert found == pytest.approx(deflections(shear_model="none"), rel=1e-12)
