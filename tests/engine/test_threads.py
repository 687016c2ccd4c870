import threading

import pytest

from sweep.engine.threads import on_threads, stop_if_cancelled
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
