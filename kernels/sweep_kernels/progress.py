"""Telling the user of the wait while kernels are compiled."""

import logging

from numba.core import event

_told: set[str] = set()


def tell(module: str) -> None:
    """Log why the program is about to pause, once for each folder of kernels."""
    package, _, rest = module.partition(".")
    folder = rest.partition(".")[0]
    if package == __package__ and folder not in _told:
        reason = "" if _told else "; later runs reuse them"
        _told.add(folder)
        logging.getLogger(__package__).info("compiling the kernels for %s%s", folder, reason)


class _Compiles(event.Listener):
    """It hears of the user's own functions too, which may have no module."""

    def on_start(self, started: event.Event) -> None:
        tell(str(getattr(started.data["dispatcher"], "__module__", None)))

    def on_end(self, ended: event.Event) -> None:
        """Nothing more needs saying."""


def listen() -> None:
    """Begin to follow the compiler."""
    event.register("numba:compile", _Compiles())
