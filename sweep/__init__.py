"""Find where shear deflection matters, over many spans, sections, materials and beams.

Every function takes and returns SI values. Each is imported on first use, so that
``import sweep`` loads no heavy library.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sweep.errors import SweepError, SweepWarning
from sweep.version import __version__

if TYPE_CHECKING:
    from sweep.beams.examine import beam as beam
    from sweep.catalogues.listing import catalogue as catalogue
    from sweep.charts.drawing import chart as chart
    from sweep.design.critical import critical as critical
    from sweep.design.lightest import lightest as lightest
    from sweep.design.pareto import pareto as pareto
    from sweep.design.tables import table as table
    from sweep.engine.memory import evaluate as evaluate
    from sweep.fitting.moduli import fit as fit
    from sweep.queries.counting import count as count
    from sweep.queries.exporting import export as export
    from sweep.queries.rows import query as query
    from sweep.reports.page import report as report
    from sweep.sections.examine import section as section
    from sweep.store.describing import info as info
    from sweep.store.opening import open as open
    from sweep.store.running import run as run
    from sweep.store.verifying import verify as verify

_HOMES = {
    "evaluate": "sweep.engine.memory",
    "run": "sweep.store.running",
    "open": "sweep.store.opening",
    "info": "sweep.store.describing",
    "verify": "sweep.store.verifying",
    "count": "sweep.queries.counting",
    "query": "sweep.queries.rows",
    "export": "sweep.queries.exporting",
    "critical": "sweep.design.critical",
    "lightest": "sweep.design.lightest",
    "pareto": "sweep.design.pareto",
    "table": "sweep.design.tables",
    "chart": "sweep.charts.drawing",
    "report": "sweep.reports.page",
    "section": "sweep.sections.examine",
    "beam": "sweep.beams.examine",
    "fit": "sweep.fitting.moduli",
    "catalogue": "sweep.catalogues.listing",
}

__all__ = ["SweepError", "SweepWarning", "__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'sweep' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
