"""A fit as text, CSV or JSON."""

import json
from typing import TextIO

import pandas as pd

from sweep.answers.fit.moduli import Fit
from sweep.display.frames import CSV_FORMS, described, json_records, write_frames

_MODULI = dict.fromkeys(("E", "E_error", "G", "G_error"), "modulus")


def write_fit(result: Fit, form: str, system: str | None, stream: TextIO) -> None:
    """The moduli and then the tests. CSV is one table, so it has the moduli in every row."""
    tests, own_system = result.residuals, result.residuals.attrs["unit_system"]
    values = {name: getattr(result, name) for name in _MODULI}
    moduli = described(pd.DataFrame([values]), _MODULI, own_system)
    if form in CSV_FORMS:
        joined = described(tests.assign(**values), tests.attrs["kinds"] | _MODULI, own_system)
        write_frames([joined], form, system, stream)
    elif form == "json":
        whole = json_records(moduli, system)[0] | {"residuals": json_records(tests, system)}
        stream.write(json.dumps(whole, indent=2) + "\n")
    else:
        write_frames([moduli], form, system, stream)
        stream.write("\n")
        write_frames([tests], form, system, stream)
