"""Beams that are their own mirror image, or all but, against the exact solver."""

from random import Random

import pytest

import sweep
from tests.mechanics.models.cases import Case, couple, fixed, linear, pin, point, spring, uniform
from tests.mechanics.models.exact import Exact

LAYOUTS = [
    [pin(0), pin(2)],
    [fixed(0), pin(1), fixed(2)],
    [pin(0.25), spring(1, 4e5), pin(1.75)],
    [pin(0), pin(0.5), pin(1.5), pin(2)],
    [pin(0), pin(1), fixed(2)],  # alike only in its places
]


@pytest.mark.parametrize("seed", range(30))
def test_loads_in_mirrored_places(seed):
    """The right half's load is the image of the left's, or larger, reversed or there twice."""
    random = Random(seed)
    size, at = random.uniform(-9e3, 9e3), random.choice([0.125, 0.375, 0.75])
    other = size * random.choice([1, 1, 1.01, -1])
    pairs = [
        [point(size, at), point(other, 2 - at)],
        [point(size, at), point(size, 2 - at), point(size, 2 - at)],
        [couple(size, at), couple(-other, 2 - at)],
        [linear(0, size, 0, at), linear(other, 0, 2 - at, 2)],
        [linear(0, size, 0, at), linear(0, size, 2 - at, 2)],
        [linear(0, size, 0, 2)],
    ]
    case = Case(LAYOUTS[seed % 5], [uniform(1e3, 0, 2), *pairs[seed % 6]], 2)
    names = ["deflection", "bending_moment", "shear_force"]
    found, exact = sweep.evaluate(case.config() | {"output": {"variables": names}}), Exact(case)
    for name in names:
        assert found[name].item() == pytest.approx(exact.peak(name), rel=1e-10), name


def test_a_patterned_load_on_a_middle_spring_goes_with_the_right_bay():

    supports, lift = [pin(0), spring(1, 1e5), pin(2)], uniform(-2e3, 0, 2)
    loads = [load | {"case": "live", "pattern": True} for load in (lift, point(9e3, 1))]
    bays = [uniform(-2e3, 0, 1)], [uniform(-2e3, 1, 2), point(9e3, 1)]
    patterns = [Case(supports, own, 2) for own in (*bays, bays[0] + bays[1])]
    config = Case(supports, loads, 2).config() | {"output": {"variables": ["deflection"]}}
    wanted = max(Exact(case).peak("deflection") for case in patterns)
    assert sweep.evaluate(config).deflection.item() == pytest.approx(wanted, rel=1e-10)
