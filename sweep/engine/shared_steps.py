"""Sharing out the last of the work, since cores differ in speed and blocks in cost."""

from collections import deque
from collections.abc import Callable, Iterable

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.fillers import Step


class SharedSteps:
    """The steps of large blocks. They are all done once every call, on every thread, has ended."""

    def __init__(self) -> None:
        self._blocks: list[deque[Step]] = []

    def run(self, steps: Iterable[Step]) -> None:
        """Take a block's steps in order, until they meet those that others have taken."""
        self._blocks.append(own := deque(steps))
        _take_all(own.popleft)

    def help(self) -> None:
        """Take steps from the far ends of the blocks, where no page is shared with their owners."""
        for steps in self._blocks:
            _take_all(steps.pop)


def _take_all(take: Callable[[], Step]) -> None:
    while True:
        stop_if_cancelled()
        try:
            step = take()
        except IndexError:
            return
        step()
