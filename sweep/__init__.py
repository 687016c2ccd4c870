"""Find where shear deflection matters, over many spans, sections, materials and beams.

Every function takes and returns SI values. Each is imported on first use, so that
``import sweep`` loads no heavy library.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sweep.errors import SweepError, SweepWarning
from sweep.version import __version__

if TYPE_CHECKING:
    from sweep.answers.beam.case import beam as beam
    from sweep.answers.catalogue import catalogue as catalogue
    from sweep.answers.check.check import check as check
    from sweep.answers.design.critical import critical as critical
    from sweep.answers.design.lightest import lightest as lightest
    from sweep.answers.design.lookup_table import table as table
    from sweep.answers.design.pareto import pareto as pareto
    from sweep.answers.diagrams import diagrams as diagrams
    from sweep.answers.fit.moduli import fit as fit
    from sweep.answers.query.count import count as count
    from sweep.answers.query.export import export as export
    from sweep.answers.query.rows import query as query
    from sweep.answers.section.section import section as section
    from sweep.answers.store_info import info as info
    from sweep.charts.chart import chart as chart
    from sweep.charts.report.page import report as report
    from sweep.engine.memory import evaluate as evaluate
    from sweep.engine.model import model as model
    from sweep.store.dataset import open as open
    from sweep.store.run import run as run
    from sweep.store.verify import verify as verify

_HOMES = {
    "evaluate": "sweep.engine.memory",
    "model": "sweep.engine.model",
    "run": "sweep.store.run",
    "open": "sweep.store.dataset",
    "info": "sweep.answers.store_info",
    "verify": "sweep.store.verify",
    "count": "sweep.answers.query.count",
    "query": "sweep.answers.query.rows",
    "export": "sweep.answers.query.export",
    "critical": "sweep.answers.design.critical",
    "lightest": "sweep.answers.design.lightest",
    "pareto": "sweep.answers.design.pareto",
    "table": "sweep.answers.design.lookup_table",
    "chart": "sweep.charts.chart",
    "report": "sweep.charts.report.page",
    "section": "sweep.answers.section.section",
    "beam": "sweep.answers.beam.case",
    "check": "sweep.answers.check.check",
    "diagrams": "sweep.answers.diagrams",
    "fit": "sweep.answers.fit.moduli",
    "catalogue": "sweep.answers.catalogue",
}

__all__ = ["SweepError", "SweepWarning", "__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'sweep' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
