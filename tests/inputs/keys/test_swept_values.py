import pytest
from hypothesis import given
from hypothesis import strategies as st

from sweep import SweepError
from sweep.inputs.keys.swept_values import read_swept


def lengths(raw):
    return read_swept(raw, "length", "positive").values.tolist()


@given(st.integers(1, 5000), st.integers(1, 500), st.integers(1, 40), st.sampled_from(["mm", "in"]))
def test_a_range_gives_the_floats_of_its_list(start, step, steps, unit):
    typed = [f"{start + index * step} {unit}" for index in range(steps + 1)]
    assert lengths({"from": typed[0], "to": typed[-1], "step": f"{step} {unit}"}) == lengths(typed)
    assert lengths({"from": typed[-1], "to": typed[0], "count": steps + 1}) == lengths(typed[::-1])


def test_both_ends_are_kept_and_repeats_are_not():
    assert lengths([{"from": "1 m", "to": "2 m", "step": "0.4 m"}, "2000 mm"]) == [1, 1.4, 1.8, 2]
    decades = {"from": "1 mm", "to": "1 m", "count": 4, "spacing": "log"}
    assert lengths(decades) == pytest.approx([0.001, 0.01, 0.1, 1])


def test_zero_in_a_range_has_no_sign():
    swept = read_swept({"from": 0.3, "to": -0.1, "step": 0.1}, "number", "any")
    assert swept.texts() == ["0.3", "0.2", "0.1", "0", "-0.1"]


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        ([], "empty"),
        ("0 m", "above zero"),
        ("1e30 m", "outside"),
        ({"from": "1 m", "to": "2 m"}, '"step" and "count"'),
        ({"from": "1 m", "to": "2 m", "stp": "1 m"}, 'did you mean "step"'),
        ({"from": "1 m", "to": "2 m", "step": "1e-12 m"}, "limit"),
        ({"from": "1 m", "to": "2 m", "count": 2.5}, "whole number"),
        ({"from": "1 m", "to": 2, "count": 2}, "^to: 2 needs a unit"),
    ],
)
def test_mistakes(raw, message):
    with pytest.raises(SweepError, match=message):
        lengths(raw)


def test_texts_are_in_the_typed_unit_between_any_words():
    values = read_swept(["1.5 in", "1 ft"], "length", "positive")
    assert values.texts("5% of ", "%s") == ["5% of 1.5%s", "5% of 12%s"]
