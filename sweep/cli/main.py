"""The entry point: the list of commands, and how a mistake or an interruption ends one."""

import atexit
import gc
import io
import logging
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from importlib import import_module
from typing import Annotated, Any

import typer

from sweep.cli.terminal import note, until_pipe_closes
from sweep.display.consoles import is_terminal
from sweep.errors import SweepError, SweepWarning
from sweep.version import __version__

COMMANDS = (
    "init", "run", "query", "critical", "lightest", "table", "chart", "report",
    "section", "beam", "check", "fit", "list", "info", "verify", "bench", "schema",
)  # fmt: skip


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"shear-sweep {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """Find where shear matters in the deflection of beams.

    \b
    Example:
      sweep init
      sweep run study.toml
      sweep query study.zarr --shear-above 10%
    """


def _piped(command: Callable[..., None]) -> Callable[..., None]:
    """The command, ended quietly by a closed pipe, which Typer would report as a failure."""

    @wraps(command)
    def guarded(**options: Any) -> None:
        with until_pipe_closes(sys.stdout):
            command(**options)
            sys.stdout.flush()

    return guarded


def application(first_word: str = "") -> typer.Typer:
    """The command line. If `first_word` names a command it has that alone, and starts sooner."""
    app = typer.Typer(
        callback=_root,
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in [first_word] if first_word in COMMANDS else COMMANDS:
        module = import_module(f"sweep.cli.commands.{name}")
        app.command(name)(_piped(module.command))
    return app


class _Notes(logging.Handler):
    """Shows what the package logs, such as the columns taken from a file."""

    def emit(self, record: logging.LogRecord) -> None:
        note(record.getMessage())


@contextmanager
def _showing_notes() -> Iterator[None]:
    names, handler = ["sweep", "sweep_kernels"], _Notes()
    for log in map(logging.getLogger, names):
        log.addHandler(handler)
        log.setLevel(logging.INFO)
    try:
        yield
    finally:
        for log in map(logging.getLogger, names):
            log.removeHandler(handler)


def _show_warning(message: Warning | str, *details: Any, **more: Any) -> None:
    note(f"warning: {message}")


def _interrupt(*_: object) -> None:
    """Ctrl-C. A cluster's client would log a traceback for each transfer that is cut short."""
    logging.disable()
    raise KeyboardInterrupt


@contextmanager
def _interrupting_quietly() -> Iterator[None]:
    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    ours = usual and threading.current_thread() is threading.main_thread()
    if ours:
        signal.signal(signal.SIGINT, _interrupt)
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def main(arguments: list[str] | None = None) -> None:
    """Run one command and exit: 2 for a user's mistake, 130 for Ctrl-C."""
    atexit.register(gc.freeze)  # or Python takes half a second to collect Numba's objects
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = None if is_terminal(sys.stdout) else "utf-8"  # a file, in any locale
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        with _showing_notes(), warnings.catch_warnings(action="always", category=SweepWarning):
            warnings.showwarning = _show_warning
            with _interrupting_quietly(), until_pipe_closes(sys.stdout):
                words = sys.argv[1:] if arguments is None else arguments
                command_line = application(*words[:1])
                # On Windows "IPE*" would be replaced by the files that it matches, quoted or not.
                command_line(arguments, prog_name="sweep", windows_expand_args=False)
            sys.exit(0)
    except (SweepError, OSError) as error:
        note(f"error: {error}")
        sys.exit(2)
