"""Commands that a message suggests, written so that they can be pasted into the user's shell."""

import os
import re
import shlex
import sys

_PLAIN_ON_WINDOWS = re.compile(r"[\w.:/\\+~-]+")


def shell_word(text: str | os.PathLike[str]) -> str:
    """A path or a name as one argument, for a POSIX shell or for both cmd.exe and PowerShell."""
    word = os.fspath(text)
    if sys.platform != "win32":
        return shlex.quote(word)
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    # cmd.exe knows only double quotes. Backslashes before one are doubled, or they escape it.
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'
