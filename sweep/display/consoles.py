"""Whether a person is at the other end of a stream."""

import os
import sys
from typing import TextIO


def is_terminal(stream: TextIO | None) -> bool:
    """On Windows `isatty` is also true of NUL. Under pythonw.exe there are no streams at all."""
    if stream is None or not stream.isatty():
        return False
    if sys.platform == "win32" and os.name == "nt":
        import ctypes
        import msvcrt

        try:
            handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        except OSError:  # no file, as in IDLE, so it knows best
            return True
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(ctypes.c_ulong())))
    return True
