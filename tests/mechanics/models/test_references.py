"""Load cases, checks and real members against OpenSees."""

import json
from pathlib import Path

import pytest

import sweep

CASES = [
    pytest.param(case, id=f"{name} {number}")
    for name in ("checks", "members")
    for number, case in enumerate(
        json.loads(Path(__file__).with_name(f"opensees_{name}.json").read_text())["cases"]
    )
]


@pytest.mark.parametrize("case", CASES)
def test_opensees_agrees(case):
    results = sweep.evaluate(case["config"])
    found = {name: results[name].item() for name in case["expected"]}
    assert found == pytest.approx(case["expected"], rel=1e-4)
