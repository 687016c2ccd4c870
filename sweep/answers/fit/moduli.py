"""The method of Newlin and Trayer (NACA Report 180): E and G from tests over several spans."""

import logging
import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from sweep.answers.fit.influence import influence
from sweep.answers.fit.regression import Estimate, Floats, estimate
from sweep.answers.fit.specimen import Described, read_loading, read_section
from sweep.display.frames import described
from sweep.errors import SweepError, SweepWarning, located
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import validate
from sweep.inputs.readers.measurement_files import Measurements, read_measurements
from sweep.inputs.readers.tables.options import TableFile
from sweep.study.beams import Beams

MOST_SPANS = 1000
_POORLY_KNOWN = 0.25  # relative standard error
_POOR_FIT = 0.1  # relative residual
_ROUNDS = 50
_KINDS = {
    "span": "span",
    "load": "force",
    "deflection": "size",
    "fitted": "size",
    "residual": "fraction",
    "shear_fraction": "fraction",
    "apparent_modulus": "modulus",
}


@dataclass(frozen=True, eq=False)
class Fit:
    """The true moduli and their standard errors in Pa; NaN where the tests do not give one.

    `residuals` has a row for each test, in SI. Its `residual` is (measured - fitted) / measured.
    """

    E: float
    G: float
    E_error: float
    G_error: float
    residuals: pd.DataFrame = field(repr=False)


def fit(
    measurements: str | Path | pd.DataFrame,
    section: Described,
    loading: Described = "centre",
    *,
    at: str | float | None = None,
    shear_model: str | None = None,
    unit: Mapping[str, str] | None = None,
    columns: Mapping[str, str | int] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Fit:
    """Find the true E and G by least squares on the relative error of the deflections.

    `measurements` is a file or a DataFrame, with columns of span, total load and deflection.
    A reading at no load is subtracted from the others of its span and specimen.
    `section` is a catalogue name, the keys of a [[section]] table, or a config with one section.
    `loading` is "centre", "third-points", the keys of a [[beam]] table, or a config with one
    beam, which must be statically determinate. `at` is the place of the gauge, in spans or as a
    length; by default it is where the deflection is largest. `unit`, `columns`, `sheet` and
    `decimal` settle what the file leaves open, as for a file of sections.
    """
    if isinstance(unit, str):
        raise SweepError('unit: give one for each column that needs it, as in {"span": "mm"}')
    settings = {"unit": unit or {}, "columns": columns or {}, "sheet": sheet, "decimal": decimal}
    context = Context(Path())
    table = validate(TableFile, {"file": measurements} | settings)
    tests = read_measurements(table, context)
    with located(table.file):
        _check_spans(tests.span)
    properties = np.array(read_section(section, shear_model, context.notes))
    for note in context.notes:
        logging.getLogger("sweep").info(note)
    found, parts = _converge(tests, read_loading(loading), at, properties[0])
    moduli = 1 / (np.where(found.compliances > 0, found.compliances, np.nan) * properties)
    (E, G), (E_error, G_error) = moduli.tolist(), (moduli * found.errors).tolist()
    residuals = _residuals(tests, parts, E)
    for caution in _cautions(found, residuals):
        warnings.warn(caution, SweepWarning, stacklevel=2)
    return Fit(E, G, E_error, G_error, residuals)


def _check_spans(spans: Floats) -> None:
    count = len(np.unique(spans))
    if count == 1:
        raise SweepError(
            "all tests are over one span, which cannot separate E from G; "
            "add tests over a much shorter or a much longer span"
        )
    if count > MOST_SPANS:
        raise SweepError(
            f"{count:,} different spans are more than the limit of {MOST_SPANS:,}; "
            "check that the span column is the right one"
        )


def _converge(
    tests: Measurements, beams: Beams, at: str | float | None, second_moment: float
) -> tuple[Estimate, Floats]:
    """The estimate, and each test's deflection from bending, from shear and from its supports.

    The point of largest deflection may move with EI/GA, so the fit is repeated until it rests.
    """
    spans, which = np.unique(tests.span, return_inverse=True)
    compliances = np.array([1 / (1e10 * second_moment), 0.0])  # any start will do
    for _ in range(_ROUNDS):
        EI, GA = (1 / value if value else math.inf for value in compliances)
        terms = np.array([influence(beams, span, at, EI, GA) for span in spans])[which]
        terms *= tests.load[:, None]
        relative = terms / tests.deflection[:, None]
        found = estimate(relative[:, :2], 1 - relative[:, 2])
        if np.abs(relative[:, :2] * (found.compliances - compliances)).max() < 1e-9:
            return found, terms * [*found.compliances, 1.0]
        compliances = found.compliances
    raise SweepError('the point of largest deflection does not settle; place the gauge with "at"')


def _residuals(tests: Measurements, parts: Floats, E: float) -> pd.DataFrame:
    bending, shear, supports = parts.T
    fitted = bending + shear + supports
    frame = pd.DataFrame(
        {
            "span": tests.span,
            "load": tests.load,
            "deflection": tests.deflection,
            "fitted": fitted,
            "residual": 1 - fitted / tests.deflection,
            "shear_fraction": shear / fitted,
            "apparent_modulus": E * bending / (tests.deflection - supports),
        }
    )
    return described(frame, _KINDS, tests.system)


def _cautions(found: Estimate, residuals: pd.DataFrame) -> list[str]:
    cautions = []
    if not found.compliances[1]:
        cautions.append(
            "these spans cannot determine G: no shear deflection stands out from the bending, "
            "so E is fitted without shear; add tests over shorter spans"
        )
    for name, doubt, cure in zip("EG", found.doubts, ("longer", "shorter"), strict=True):
        if _POORLY_KNOWN < doubt < math.inf:
            cautions.append(
                f"these spans cannot determine {name}: it is uncertain by "
                f"{min(doubt, 1):.0%} or more; add tests over {cure} spans"
            )
    if math.isnan(found.errors[0]):
        cautions.append("two tests give E and G but no standard errors; add a third")
    if (worst := residuals["residual"].abs().max()) > _POOR_FIT:
        cautions.append(f"a test is {worst:.0%} off the fit; check the residuals and the loading")
    return cautions
