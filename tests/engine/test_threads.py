import threading
from concurrent.futures import ThreadPoolExecutor

import numba
import pytest

from sweep.engine.threads import on_threads, stop_if_cancelled
from sweep.mechanics.cancelling import cancel_with
from tests.studies import wait_until


def test_a_long_task_ends_once_another_has_failed():
    began, finished = threading.Event(), []

    def task(number):
        if number:
            began.wait()
            raise ValueError("this one failed")
        began.set()
        try:
            wait_until(stop_if_cancelled, seconds=20)
        except AssertionError:
            finished.append(number)

    with pytest.raises(ValueError, match="this one failed"):
        list(on_threads(task, [0, 1], workers=2))
    assert not finished
    assert list(on_threads(lambda number: stop_if_cancelled() or number, [3, 4])) == [3, 4]


def test_a_cancelled_task_stops_compiling():
    import sweep.engine.evaluator  # noqa: F401

    cancelled, increment = threading.Event(), numba.njit(lambda x: x + 1)
    cancelled.set()
    with ThreadPoolExecutor(1, initializer=cancel_with, initargs=[cancelled]) as pool:
        assert pool.submit(increment, 1).exception() is not None
    assert not increment.signatures
    assert increment(1) == 2


@pytest.mark.parametrize("together", [1, 8])
def test_numbers_start_in_order_and_each_is_reported(together):
    begun, ticks, numbers = [], [], list(range(7, 300, 2))

    def task(number):
        return begun.append(number) or -number

    for workers in (1, 3):
        found = on_threads(task, numbers, workers, lambda: ticks.append(1), together=together)
        assert list(found) == [-number for number in numbers]
    assert begun[: len(numbers)] == numbers
    assert len(ticks) == len(begun) == 2 * len(numbers)
