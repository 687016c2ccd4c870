import math

import pytest

from sweep.engine.plan import BLOCK_CASES, plan_blocks
from sweep.inputs.config import load_study
from tests.mechanics.shortcuts.studies import (
    DEAD,
    LIVE,
    POINT,
    TAPER,
    UNIFORM,
    WEIGHT,
    continuous,
    rectangles,
)

BY_LENGTH = [{"type": "point", "value": "1 kN", "at": f"{n + 1} cm"} for n in range(70)]


def block_of(beam, variables=("deflection",), sections=3000):
    config = rectangles(beam, sections, 1000, output={"variables": list(variables)})
    return math.prod(plan_blocks(load_study(config)).block)


@pytest.mark.parametrize(
    ("beam", "variables", "sections"),
    [
        (continuous(20, DEAD, LIVE, POINT, WEIGHT), ["deflection"], 3000),
        (continuous(20, DEAD, LIVE), ["position"], 3000),
        (continuous(1, UNIFORM, POINT, WEIGHT) | {"taper": TAPER}, ["frequency"], 3000),
        (continuous(1, *BY_LENGTH), ["deflection"], 5),
    ],
)
def test_costly_cases_come_in_small_blocks(beam, variables, sections):
    assert 500 < block_of(beam, variables, sections) < BLOCK_CASES / 8


def test_beams_with_curves_keep_whole_blocks():
    assert block_of(continuous(20, DEAD, LIVE)) > BLOCK_CASES / 2
    assert block_of(continuous(20, DEAD, LIVE, WEIGHT)) > BLOCK_CASES / 2
    assert block_of(continuous(3, UNIFORM, WEIGHT), ["frequency"]) > BLOCK_CASES / 2
