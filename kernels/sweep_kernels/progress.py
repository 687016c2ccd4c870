"""Telling the user of the wait while kernels are compiled."""

import logging

from numba.core import event


class _FirstCompile(event.Listener):
    """Logs, once, why the program is about to pause. It hears of the user's own functions too."""

    told = False

    def on_start(self, started: event.Event) -> None:
        module = getattr(started.data["dispatcher"], "__module__", None)
        if not self.told and str(module).partition(".")[0] == __package__:
            self.told = True
            logging.getLogger(__package__).info("compiling the kernels, which later runs reuse")

    def on_end(self, ended: event.Event) -> None:
        """Nothing more needs saying."""


def listen() -> None:
    """Begin to follow the compiler."""
    event.register("numba:compile", _FirstCompile())
