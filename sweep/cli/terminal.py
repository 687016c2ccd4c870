"""What commands say beside their results, on standard error, and what a closed pipe does."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from sweep.display.consoles import is_terminal


def note(text: str) -> None:
    """Tell the user something that is not a result. The work goes on if nobody listens."""
    from sweep.display.text import printable

    if sys.stderr is not None:
        with until_pipe_closes(sys.stderr):
            print(printable(text), file=sys.stderr, flush=True)


@contextmanager
def until_pipe_closes(stream: TextIO) -> Iterator[None]:
    """A reader that leaves, as `head` does, has what it wanted. That is no failure."""
    try:
        yield
    except OSError as error:
        if not _is_closed_pipe(error, stream):
            raise
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, stream.fileno())  # or Python's last flush would complain
        os.close(nowhere)


def _is_closed_pipe(error: OSError, stream: TextIO) -> bool:
    """Windows says EINVAL, as it does for a name that no file can have."""
    invalid = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (invalid and not is_terminal(stream))
