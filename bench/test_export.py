"""`sweep.export` to CSV, beside the way in which release 0.1.0 wrote the same bytes."""

import csv
import filecmp
import io

import numpy as np
import pandas as pd
import pytest

import sweep
from sweep.answers.query.rows import LARGEST_SHARE_FIRST, asking
from sweep.cli.bench.workloads import benchmark_config
from sweep.display.frames import in_units
from sweep.display.text import inert

ROWS = 1_000_000


def cells(column):
    codes, distinct = pd.factorize(column)
    if pd.api.types.is_float_dtype(column):
        texts = [f"{value:.15g}" for value in distinct.tolist()]
    else:
        texts = [inert(value) for value in distinct.tolist()]
    return np.array([*texts, ""], dtype=object)[codes].tolist()


def export_as_released(store, path, sort):
    """Frames of 100,000 rows, each distinct value formatted by Python, and the csv module."""
    with asking(store, sort=sort) as rows, path.open("w", encoding="utf-8", newline="") as file:
        for index, cases in enumerate(rows.pages()):
            frame, text = in_units(rows.frame(cases)), io.StringIO()
            writer = csv.writer(text, lineterminator="\n")
            if index == 0:
                writer.writerow(frame.columns)
            writer.writerows(zip(*(cells(frame[name]) for name in frame.columns), strict=True))
            file.write(text.getvalue())


@pytest.mark.parametrize(
    ("sort", "work", "target"),
    [(None, "", {"faster": 6}), (LARGEST_SHARE_FIRST, ", sorted", {})],
    ids=["unsorted", "sorted"],
)
def test_export_to_csv(race, size, tmp_path, scratch, sort, work, target):
    store = tmp_path / "store.zarr"
    sweep.run(benchmark_config(size(ROWS)), store)

    def ours():
        scratch.mkdir(exist_ok=True)
        return sweep.export(store, scratch / "ours.csv", sort=sort)

    def released():
        scratch.mkdir(exist_ok=True)
        export_as_released(store, scratch / "released.csv", sort)

    rows = ours()
    released()
    assert filecmp.cmp(scratch / "ours.csv", scratch / "released.csv", shallow=False)
    peers = {"Python's `csv`, as in release 0.1.0": released}
    race(f"`sweep.export` to CSV{work}", ours, peers, rows, rounds=3, **target)
