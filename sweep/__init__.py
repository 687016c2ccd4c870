"""Find where shear deflection matters, over many spans, sections, materials and beams.

Every function takes and returns SI values. Each is imported on first use, so that
``import sweep`` loads no heavy library.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sweep.errors import SweepError, SweepWarning
from sweep.version import __version__

if TYPE_CHECKING:
    pass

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

__all__ = ["SweepError", "SweepWarning", "__version__", *_HOMES]  # noqa: PLE0604


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'sweep' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
