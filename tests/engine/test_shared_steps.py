import threading
from functools import partial

import pytest
import xarray as xr

from sweep.engine import evaluator
from sweep.engine.memory import compute
from sweep.engine.plan import Plan
from sweep.engine.shared_steps import SharedSteps
from sweep.engine.threads import on_threads
from sweep.inputs.config import load_study
from sweep.mechanics import fillers
from tests.mechanics.shortcuts.studies import POINT, UNIFORM, WEIGHT, continuous, rectangles


def test_a_thread_that_is_held_up_loses_its_last_steps():
    shared, taken = SharedSteps(), []
    has_begun, is_helped = threading.Event(), threading.Event()

    def slow():
        has_begun.set()
        assert is_helped.wait(30)
        taken.append(0)

    def task(number):
        if number == 0:
            shared.run([slow, *(partial(taken.append, step) for step in range(1, 5))])
        else:
            assert has_begun.wait(30)
            shared.help()
            is_helped.set()

    list(on_threads(task, range(2), 2))
    assert taken == [4, 3, 2, 1, 0]


def test_an_index_error_in_a_step_does_not_pass_for_the_end():
    with pytest.raises(IndexError):
        SharedSteps().run([[].pop])


@pytest.mark.parametrize("variables", [None, ["shear_fraction"], ["deflection"]], ids=str)
@pytest.mark.parametrize(
    "beam",
    [continuous(1, UNIFORM, WEIGHT), continuous(3, WEIGHT), continuous(2, UNIFORM, POINT)],
    ids=["closed", "one curve", "mixed"],
)
def test_steps_that_others_take_give_the_same_bits(monkeypatch, beam, variables):
    config = rectangles(beam, 4100, 203)
    study = load_study(config | ({"output": {"variables": variables}} if variables else {}))
    at_once = compute(study, 1, Plan(study.shape, study.shape))
    monkeypatch.setattr(evaluator, "MANY_CASES", 1000)
    monkeypatch.setattr(fillers, "CASES_A_STEP", 37 * 203)
    monkeypatch.setattr(fillers, "VALUES_A_STEP", 37 * 203)
    uneven = Plan(study.shape, (1, 1, 1, 4000, 203))
    for workers, plan in [(2, uneven), (5, uneven), (3, None)]:
        xr.testing.assert_identical(compute(study, workers, plan), at_once)
