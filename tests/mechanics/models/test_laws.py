"""Laws that every linear elastic beam obeys, on seeded random beams."""

from random import Random

import numpy as np
import pytest

from tests.mechanics.models.cases import GRAVITY, POSITIONS, couple, point
from tests.mechanics.models.exact import QUANTITIES, sound_case

SPANS = [0, 1, 1, 1, 2, 2, 3, 3, 5, 8, 20, 20]


@pytest.fixture(scope="module", params=range(len(SPANS)))
def case(request):
    return sound_case(Random(request.param), SPANS[request.param]).case


def along(case):
    """Positions that miss every station, and so every jump."""
    return np.linspace(0.0123, case.length - 0.0123, 40)


def assert_same(found, wanted):
    np.testing.assert_allclose(found, wanted, rtol=0, atol=1e-10 * np.abs(wanted).max())


def resultant(load, case):
    """The downward force of a load, and its clockwise moment about the left end."""
    if load["type"] == "moment":
        return 0, load["value"]
    if load["type"] == "point":
        return load["value"], load["value"] * load["at"] * case.span
    start, end = load.get("from", 0) * case.span, load.get("to", case.length) * case.span
    even = load["total"] / (end - start) if "total" in load else case.mass * GRAVITY
    first, last = (load.get(key, load.get("value", even)) for key in ("start", "end"))
    moment = (first * (2 * start + end) + last * (start + 2 * end)) / 6
    return (first + last) / 2 * (end - start), moment * (end - start)


def mirrored(part, length):
    places = {key: round(length - part[key], 9) for key in POSITIONS if key in part}
    image = part | places | ({"value": -part["value"]} if part.get("type") == "moment" else {})
    for left, right in (("from", "to"), ("start", "end")):
        if left in image:
            image[left], image[right] = image[right], image[left]
    return image


def test_reactions_balance_the_loads(case):
    reactions = case.examined().reactions
    loads = np.array([resultant(load, case) for load in case.loads])
    forces = np.r_[loads[:, 0], -reactions["force"]]
    moments = np.r_[loads[:, 1], reactions["couple"], -reactions["force"] * reactions["position"]]
    assert abs(forces.sum()) <= 1e-12 * np.abs(np.r_[forces, moments / case.span]).max()
    assert abs(moments.sum()) <= 1e-12 * np.abs(np.r_[forces * case.span, moments]).max()


def test_superposition(case):
    extra = [point(7e3, 0.31 * case.length), couple(-4e3, 0.77 * case.length)]
    first, second, both = (
        case.but(loads=loads).examined(along(case)).points
        for loads in (case.loads, extra, case.loads + extra)
    )
    for name in (*QUANTITIES, "bending_deflection"):
        assert_same(first[name] + second[name], both[name])


def test_reciprocity(case):
    """Maxwell and Betti: the flexibility matrix of forces and couples is symmetric."""
    places = along(case)[[3, 5, 21]]
    rows = []
    for load, size in ((point, 1.0), (couple, case.span)):
        for at in places.tolist():
            points = case.but(loads=[load(size, at)]).examined(places).points
            points = points.drop_duplicates("position")
            rows.append([*points["deflection"], *points["rotation"] * case.span])
    assert_same(rows, np.transpose(rows))


def test_mirror_symmetry(case):
    parts = {
        key: [mirrored(part, case.length) for part in getattr(case, key)]
        for key in ("supports", "loads", "segments")
    }
    image = case.but(**parts, hinges=[round(case.length - at, 9) for at in case.hinges])
    own, seen = case.examined(along(case)), image.examined(case.length - along(case))
    for name, sign in zip(QUANTITIES, (-1, 1, -1, 1), strict=True):
        assert_same(sign * seen.points[name], own.points[name])
    assert_same(seen.reactions["force"][::-1], own.reactions["force"])
    assert_same(image.swept()["deflection"], case.swept()["deflection"])
