"""`sweep.report`: the page, its script, Plotly and the data, in one file."""

import logging
import os
from importlib.resources import files
from pathlib import Path
from string import Template

from plotly.offline import get_plotlyjs

from sweep.answers.query.conditions import Where
from sweep.answers.query.sources import SourceLike
from sweep.charts.cases.lattice import Lattice
from sweep.charts.cases.origins import StudyCases
from sweep.charts.report.content import report_json
from sweep.charts.sources import study_in
from sweep.display.output_files import output_path, replacing
from sweep.display.paths import local_path
from sweep.errors import SweepError

log = logging.getLogger("sweep")

LARGEST_FILE = 14_500_000  # bytes
SCRIPTS = ("data.js", "plots.js", "findings.js", "address.js", "controls.js")


def report(
    source: SourceLike,
    path: str | os.PathLike[str],
    *,
    shear_above: float | str = 0.1,
    where: Where = None,
    units: str | None = None,
    overwrite: bool = False,
) -> Path:
    """Write an interactive report of a store, config or dataset to an HTML file; give its path.

    The file works offline and stays under 15 MB; it says how a larger study was thinned.
    `shear_above` is the threshold that it opens with.
    """
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise SweepError(f'{path}: the name of a report ends in ".html"')
    with replacing(path, overwrite) as partial:
        study = study_in(source)
        cases = Lattice.of(StudyCases(study), shear_above, where, units)
        page = Template(_asset("page.html"))
        script = "\n".join(['"use strict";', *map(_asset, SCRIPTS)])
        parts = {"style": _asset("page.css"), "script": script, "plotly": get_plotlyjs()}
        room = LARGEST_FILE - len(page.substitute(parts, data="").encode())
        title = Path(local_path(source)).stem if isinstance(source, str | os.PathLike) else ""
        data, thinning = report_json(study, cases, title, room)
        partial.write_bytes(page.substitute(parts, data=data).encode())
    log.info(thinning)
    return output_path(path)


def _asset(name: str) -> str:
    return files("sweep.charts.report").joinpath(name).read_text(encoding="utf-8")
