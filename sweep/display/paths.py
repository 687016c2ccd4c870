"""Paths as users and other programs write them: with ~, as file URLs, or as C://folder."""

import os
import re
import sys
from urllib.parse import unquote

_DRIVE_FIRST = re.compile(r"[A-Za-z]:[/\\]")
_FILE_URL = re.compile(r"file:(?://([^/\\]*)|(?=/))(.*)", re.IGNORECASE | re.DOTALL)
_DRIVE = re.compile(r"/?([A-Za-z])(?::|\||%3[Aa])(?=[/\\]|$)")


def is_remote(path: str | os.PathLike[str]) -> bool:
    """Whether `path` is a URL of something other than this machine's files."""
    name = os.fspath(path)
    return "://" in name and not (_DRIVE_FIRST.match(name) or _FILE_URL.match(name))


def local_path(path: str | os.PathLike[str]) -> str:
    """The path that the operating system knows, for a path or a file URL."""
    name = os.fspath(path)
    url = _FILE_URL.fullmatch(name)
    if not url:
        return os.path.expanduser(name)
    host, rest = url[1] or "", url[2]
    if host.lower() == "localhost":
        host = ""
    written = host + rest  # fsspec reads file://folder/name as a relative path
    if sys.platform == "win32":
        if _DRIVE.match(written):
            written = _DRIVE.sub(r"\1:", written, count=1)
        elif host.strip(".~") and rest:
            written = f"//{written}"  # a share on another machine
    written = os.path.expanduser(written)
    # fsspec writes such URLs without escapes, so a name that is there as written is meant.
    return written if os.path.lexists(written) else unquote(written)
