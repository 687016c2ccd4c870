"""Showing how far a long job has come, on standard error."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from sweep.display.consoles import is_terminal
from sweep.errors import SweepError

Progress = Callable[[int, int], None]  # steps done, and steps in all
ProgressLike = Progress | bool | None

LINE_STEPS = 20


def watched() -> bool:
    """Whether standard error is a terminal."""
    return _Display.bars is not None or is_terminal(sys.stderr)


def reporting(progress: ProgressLike, title: str) -> AbstractContextManager[Progress | None]:
    """A context that gives the function to call for a user's `progress`, or None for silence.

    True draws a bar, False and None show nothing, and a function is passed on.
    """
    if progress is None or callable(progress):
        return nullcontext(progress)
    if not isinstance(progress, bool):
        raise SweepError(
            f"progress is True, False or a function of (done, total), not {progress!r:.60}"
        )
    if not progress or sys.stderr is None:
        return nullcontext()
    return _bar(title) if watched() else _line(title)


def progress_bar(title: str) -> AbstractContextManager[Progress | None]:
    """`reporting` for work that nobody asked to follow: a bar on a terminal, and else nothing."""
    return reporting(watched(), title)


class _Display:
    """All bars that are open, drawn together: two of Rich's displays would overdraw each other."""

    lock = threading.Lock()
    bars: Any = None


@contextmanager
def _bar(title: str) -> Iterator[Progress]:
    from rich import progress
    from rich.console import Console

    with _Display.lock:
        if _Display.bars is None:
            console = Console(stderr=True)
            _Display.bars = progress.Progress(
                console=console, transient=True, redirect_stdout=False
            )
            _Display.bars.start()
        bars = _Display.bars
        task = bars.add_task(title, total=None)
    try:
        yield lambda done, total: bars.update(task, completed=done, total=total)
    finally:
        with _Display.lock:
            if len(bars.tasks) == 1:
                _Display.bars = None
                bars.stop()
            else:
                bars.remove_task(task)


@contextmanager
def _line(title: str) -> Iterator[Progress]:
    """A bar of plain text, redrawn seldom, for a notebook, an editor's console or a log."""
    drawn = None

    def draw(done: int, total: int) -> None:
        nonlocal drawn
        steps = LINE_STEPS * done // total if total else LINE_STEPS
        if steps != drawn:
            drawn = steps
            line = f"\r{title} [{'#' * steps:<{LINE_STEPS}}] {steps / LINE_STEPS:4.0%}"
            print(line, end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        if drawn is not None:
            print(file=sys.stderr)
