"""The file around one calculation or several."""

import os
from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path

from sweep.display.figures import shortened
from sweep.display.markup import Markup, element
from sweep.display.output_files import replacing
from sweep.version import __version__

PRODUCT = f"shear-sweep {__version__}"
_HEAD = (
    '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
    '<meta name="viewport" content="width=device-width, initial-scale=1">'
    '<meta http-equiv="Content-Security-Policy" '
    "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">"
)


def is_page(path: str | os.PathLike[str]) -> bool:
    """Whether a name is that of an HTML file."""
    return Path(path).suffix.lower() in (".html", ".htm")


def write_document(
    path: str | os.PathLike[str],
    title: str,
    articles: Iterable[tuple[str, Markup]],
    overwrite: bool,
) -> None:
    """Write it whole or not at all. Each article starts a page, with its name in the footer."""
    style = files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    with (
        replacing(path, overwrite) as partial,
        partial.open("w", encoding="utf-8", errors="replace", newline="\n") as stream,
    ):
        stream.write(f"{_HEAD}{element('title', title)}<style>\n{style}</style></head><body>\n")
        for number, (name, article) in enumerate(articles, 1):
            stream.write(f"<style>{_footer(number, name)}</style>{article}\n")
        stream.write("</body></html>\n")


def signatures() -> Markup:
    """Empty boxes for those who prepare and check."""
    cells = (element("td", text) for text in ("Prepared by", "Date", "Checked by", "Date"))
    return element("table", element("tr", *cells), class_="signatures")


def _footer(number: int, name: str) -> str:
    box = f"content: {_css_string(f'{shortened(name, 80)} · {PRODUCT}')}; font: 8pt sans-serif;"
    page = f"article:nth-of-type({number}) {{ page: article{number}; }}"
    return f"{page} @page article{number} {{ @bottom-left {{ {box} }} }}"


def _css_string(text: str) -> str:
    """Every character by its number, so that a name stays text."""
    return '"' + "".join(f"\\{ord(letter):06x}" for letter in text) + '"'
