"""Ending a long task on a worker thread, which Ctrl-C does not reach."""

import threading

_thread = threading.local()


class _Cancelled(BaseException):
    """Ends a task whose result nobody waits for. Like Ctrl-C, it passes handlers of errors."""


def cancel_with(cancelled: threading.Event) -> None:
    """Let an event cancel this thread's tasks."""
    _thread.cancelled = cancelled


def stop_if_cancelled() -> None:
    """End this thread's task if its work has been cancelled, by Ctrl-C or an error in another."""
    if hasattr(_thread, "cancelled") and _thread.cancelled.is_set():
        raise _Cancelled
