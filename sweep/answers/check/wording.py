"""A schedule's rows as people read them."""

import pandas as pd

from sweep.answers.check.schedule import Schedule
from sweep.display.text import stated


def shared_text(schedule: Schedule, system: str) -> str:
    """The labels that all rows have, such as "Material: C24. Span: 4 m."."""
    labels = {name: schedule.frame[name].iloc[0] for name in schedule.shared}
    labels |= {"span": stated(labels["span"], "span", system)} if "span" in labels else {}
    pairs = ((name.replace("_", " ").capitalize(), text) for name, text in labels.items())
    return " ".join(f"{name}: {text}." for name, text in pairs)


def shown_rows(schedule: Schedule) -> pd.DataFrame:
    """Without what all share, and with the result beside its utilisation."""
    frame = schedule.frame.drop(columns=schedule.shared)
    frame.insert(frame.columns.get_loc("utilisation") + 1, "result", frame.pop("result"))
    frame = frame.rename(columns={"utilisation_without_shear": "without_shear"})
    return frame if frame["note"].any() else frame.drop(columns="note")
