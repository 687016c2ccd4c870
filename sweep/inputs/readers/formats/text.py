"""The bytes and the text of a user's file, whatever program saved it."""

import codecs
import logging
import re
from pathlib import Path

from sweep.errors import SweepError, suggestion

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL_CODES = re.compile(r"[\x00-\x08\x0e-\x19]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_NOT_TEXT = "this is not a text file, or it is damaged; save it again as UTF-8 text"


def read_text(path: Path | str, limit_bytes: int) -> str:
    """The text of a file, with "\\n" for every line end. Errors leave the name to the caller."""
    return decode(read_bytes(Path(path), limit_bytes))


def read_bytes(path: Path, limit_bytes: int) -> bytes:
    """The content of a file or a pipe, refused if it is larger than `limit_bytes`."""
    try:
        if path.is_dir():
            raise SweepError("this is a folder; name a file in it")
        too_large = path.stat().st_size > limit_bytes
        with path.open("rb") as stream:
            content = b"" if too_large else stream.read(limit_bytes + 1)
    except FileNotFoundError:
        raise SweepError(f"no such file{_near_names(path)}") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise SweepError(f"cannot read the file: {reason}") from None
    if too_large or len(content) > limit_bytes:
        raise SweepError(f"the file is larger than the limit of {limit_bytes / 1e6:g} MB; split it")
    return content


def decode(content: bytes, stated: str | None = None) -> str:
    """Text in the `stated` encoding, or else from UTF-8, UTF-16, UTF-32 or a legacy code page."""
    encoding = stated or _unicode_encoding(content)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise SweepError(f'no encoding "{stated}"; give one such as "cp1251" or "gbk"') from None
    except ValueError:
        if stated:
            raise SweepError(f'the file is not in the encoding "{stated}"') from None
        if encoding != "utf-8":
            raise SweepError(_NOT_TEXT) from None
        text = _legacy_text(content)
    # DOS ends a file with Ctrl-Z, and some programs pad one with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if _CONTROL_CODES.search(text):
        raise SweepError(_NOT_TEXT)
    return re.sub(r"\r\r?\n|\r", "\n", text)


def _unicode_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # With no mark, the zero bytes of Latin letters and digits tell the width and the order.
    start = content[:4000]
    zeros = tuple(start[place::4].count(0) > len(start) / 8 for place in range(4))
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get(zeros, "utf-8")  # type: ignore[arg-type]


def _legacy_text(content: bytes) -> str:
    """No file says which code page it is in. Digits are the same in all; only names can suffer."""
    logging.getLogger("sweep").info(
        "text that is not UTF-8 was read as Windows-1252; if names look wrong, save it as UTF-8, "
        'or give its table a key such as encoding = "cp1251"'
    )
    text = content.decode("utf-8", errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if len(text) - len(text.encode("ascii", errors="ignore")) < 2 * strays:
        return content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    # Mostly UTF-8, with a few bytes from another editor.
    return _STRAY_BYTE.sub(
        lambda byte: bytes([ord(byte[0]) & 255]).decode("cp1252", "replace"), text
    )


def _near_names(path: Path) -> str:
    try:
        near = suggestion(path.name, (entry.name for entry in path.parent.iterdir()))
    except OSError:
        return ""
    return near if near.endswith("?") else ""
