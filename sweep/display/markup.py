"""Tables and pictures as HTML, for notebooks and printed pages. All text is escaped."""

import base64
import html
import io
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

import pandas as pd

from sweep.display.frames import in_units, is_text, split_header
from sweep.display.text import figure, printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LONGEST_WORD = 20

_MEDIA = {"png": "image/png", "svg": "image/svg+xml"}
_LEFT, _RIGHT = "text-align:left", "text-align:right"


class Markup(str):
    """HTML that we made. Any other string is text, wherever it came from."""


def joined(parts: Iterable[str]) -> Markup:
    """Markup and text, end to end."""
    return Markup("".join(p if isinstance(p, Markup) else html.escape(printable(p)) for p in parts))


def element(name: str, *content: str, **attributes: str) -> Markup:
    """An element around `content`. `class_` stands for the attribute `class`."""
    return Markup(f"{_opening(name, attributes)}{joined(content)}</{name}>")


def _opening(name: str, attributes: Mapping[str, str]) -> str:
    pairs = (f' {key.rstrip("_")}="{joined([text])}"' for key, text in attributes.items() if text)
    return f"<{name}{''.join(pairs)}>"


def html_list(lines: Iterable[str], class_: str = "") -> Markup:
    """A list with bullets; nothing if there are no lines."""
    entries = [element("li", line) for line in lines]
    return element("ul", *entries, class_=class_) if entries else Markup()


def html_pairs(pairs: Mapping[str, str], caption: str = "") -> Markup:
    """A table of two columns: each name with its value in words. Empty values are left out."""
    rows = [
        element("tr", element("th", name, style=_LEFT), _cell(text, _LEFT))
        for name, text in pairs.items()
        if text
    ]
    return element("table", _caption(caption), element("tbody", *rows), class_="pairs")


def html_table(
    frame: pd.DataFrame,
    system: str | None = None,
    caption: str = "",
    *,
    digits: int = 4,
    row_classes: Sequence[str] = (),
) -> Markup:
    """A frame as a table; nothing if it is empty. A `described` one has units under its names."""
    if frame.empty:
        return Markup()
    shown = in_units(frame, system, percent=True) if "kinds" in frame.attrs else frame
    sides = [_LEFT if is_text(column) else _RIGHT for _, column in shown.items()]
    head = (element("th", _heading(n), style=side) for n, side in zip(shown, sides, strict=True))
    rows = []
    for number, values in enumerate(shown.itertuples(index=False)):
        cells = zip(values, sides, strict=True)
        made = (_cell(_text(value, digits), side) for value, side in cells)
        rows.append(element("tr", *made, class_=row_classes[number] if row_classes else ""))
    parts = _caption(caption), element("thead", element("tr", *head)), element("tbody", *rows)
    return element("table", *parts)


def _caption(text: str) -> Markup:
    return element("caption", text, style=_LEFT) if text else Markup()


def _heading(header: object) -> Markup:
    name, unit = split_header(str(header))
    return joined([name.replace("_", " "), *([Markup("<br>"), unit] if unit else [])])


def _cell(text: str, side: str) -> Markup:
    """A word too long for any column may break anywhere; others stay whole."""
    is_long = not isinstance(text, Markup) and max(map(len, ["", *text.split()])) > LONGEST_WORD
    return element("td", text, style=side + ";overflow-wrap:anywhere" * is_long)


def _text(value: object, digits: int) -> str:
    if isinstance(value, float):
        return figure(value, digits)
    return "-" if value is None else value if isinstance(value, str) else str(value)


def html_picture(picture: "Figure", description: str, form: str = "png") -> Markup:
    """An image that holds its own data: "png", or "svg", whose text the browser sets."""
    from matplotlib import rc_context

    drawn, settings = io.BytesIO(), {"svg.fonttype": "none", "svg.hashsalt": "sweep"}
    with rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", ".*(missing from|does not support)")
        picture.savefig(drawn, format=form, metadata={"Date": None} if form == "svg" else None)
    source = f"data:{_MEDIA[form]};base64,{base64.b64encode(drawn.getvalue()).decode()}"
    return Markup(_opening("img", {"src": source, "alt": description, "style": "max-width:100%"}))
