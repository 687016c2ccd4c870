"""Chunks that are written strip by strip are those that are written whole."""

import errno
import itertools
import os
from random import Random

import numpy as np
import psutil
import pytest
import xarray as xr

import sweep
from sweep.engine.plan import BLOCK_CASES
from sweep.inputs.config import load_study
from sweep.store import blocks, strips
from sweep.store.places import folder
from sweep.store.summaries import Summary, summarise
from tests.mechanics.shortcuts.studies import (
    CHECKS,
    DEAD,
    KINKED,
    LIVE,
    POINT,
    TIMBER,
    UNIFORM,
    WEIGHT,
    continuous,
    over_phi,
    rectangles,
)
from tests.studies import BEAMS, files, mixed, write

MODULI = {"from": "8 GPa", "to": "14 GPa", "count": 20_000}
WOODS = [TIMBER, TIMBER | {"name": "damp", "creep": 0.8}]
MANY = ["deflection", "shear_fraction", "position", "apparent_modulus", "bending_stress"]
STUDIES = {
    "every path of the solver": (mixed(), (1, 2, 3, 11, 10)),
    "several beams in a block": (mixed(), (3, 2, 3, 11, 10)),
    "short blocks": (mixed(), (1, 1, 1, 7, 16)),
    "derived variables": (mixed(output={"variables": [*MANY, "frequency"]}), (1, 1, 3, 11, 20)),
    "single precision": (mixed(output={"dtype": "float32"}), (1, 2, 3, 11, 20)),
    "a closed form": (rectangles(BEAMS[0], 90, 41), (1, 1, 1, 50, 21)),
    "mixed shapes": (rectangles(continuous(2, UNIFORM, POINT), 1100, 64), (1, 1, 1, 600, 30)),
    "one curve": (rectangles(continuous(3, UNIFORM, WEIGHT), 400, 203), (1, 1, 1, 150, 102)),
    "a curve a span": (
        rectangles(continuous(2, UNIFORM, POINT), 1100, 64, output={"variables": MANY}),
        (1, 1, 1, 600, 30),
    ),
    "whole sheets": (rectangles(continuous(2, UNIFORM, POINT), 40, 3001), (1, 1, 1, 30, 1600)),
    "a kink": (over_phi(KINKED, 1e-3, 10, count=20_000, spans=4), (1, 1, 1, 15_000, 3)),
    "checks and creep": (
        rectangles(
            continuous(3, DEAD, LIVE),
            601,
            material=WOODS,
            check=CHECKS,
            output={"variables": ["deflection", "shear_fraction", "utilisation"]},
        ),
        (1, 1, 2, 601, 60),
    ),
}


@pytest.mark.parametrize("name", STUDIES)
def test_strips_change_no_byte(tmp_path, monkeypatch, name):
    config, block = STUDIES[name]
    config = config | {"output": config.get("output", {}) | {"method": "interpolation"}}
    with monkeypatch.context() as patch:
        patch.setattr(blocks, "fits_strips", lambda *given: False)
        write(config, tmp_path / "whole", block)
    size = int(np.prod(block))
    for step in (max(7, size // 100), size // 3, 2 * size):
        monkeypatch.setattr(strips, "STEP", step)
        write(config, tmp_path / f"{step}", block)
        assert files(tmp_path / f"{step}") == files(tmp_path / "whole")
    xr.testing.assert_equal(xr.open_zarr(tmp_path / f"{step}"), sweep.evaluate(config))


def test_with_many_files_open_chunks_wait_in_memory(tmp_path, monkeypatch):
    write(mixed(), tmp_path / "usual", (1, 2, 3, 11, 10))
    monkeypatch.setattr(strips, "STEP", 100)
    monkeypatch.setattr(folder, "MOST_OPEN", 2)
    counts, real = [], folder.append
    monkeypatch.setattr(
        folder, "append", lambda *call: (counts.append(len(folder._STAGED)), real(*call))
    )
    write(mixed(), tmp_path / "few", (1, 2, 3, 11, 10), workers=1)
    assert files(tmp_path / "few") == files(tmp_path / "usual")
    assert max(counts) == 2


@pytest.mark.parametrize("name", ["short blocks", "a closed form"])
def test_a_disk_that_takes_part_of_each_write_and_then_fills(tmp_path, monkeypatch, name):
    config, block = STUDIES[name]
    monkeypatch.setattr(strips, "STEP", int(np.prod(block)) // 9)
    write(config, tmp_path / "whole", block)
    calls, real, room = itertools.count(), os.write, np.inf

    def write_some(file, part):
        if next(calls) >= room:
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(file, part[: max(50, len(part) // 2)])

    with monkeypatch.context() as patch:
        patch.setattr(os, "write", write_some)
        write(config, tmp_path / "slowly", block, workers=1)
        calls, room = itertools.count(), next(calls) * 4 // 5
        with pytest.raises(sweep.SweepError, match="No space left"):
            write(config, tmp_path / "full", block, workers=1)
    assert files(tmp_path / "slowly") == files(tmp_path / "whole")
    assert not [file for file in psutil.Process().open_files() if str(tmp_path) in file.path]
    assert not folder._STAGED
    assert 0 < write(config, tmp_path / "full", block) < load_study(config).cases
    assert files(tmp_path / "full") == files(tmp_path / "whole")


@pytest.mark.parametrize("seed", range(40))
def test_summaries_are_those_of_numpy(seed):
    random, dtype = Random(seed), np.dtype(["f8", "f4"][seed % 2])
    rows, width = random.randint(1, 9), random.randint(1, 40)
    values = np.random.default_rng(seed).normal(random.choice([-1, 0.1, 1]), 0.1, (rows, width))
    for odd in random.sample([0.0, 0.05, 0.1, 0.2, 1e-310, np.inf, -np.inf, np.nan, -np.nan], 2):
        values[random.randrange(rows), random.randrange(width)] = odd
    values, spans = values.astype(dtype), np.linspace(0.5, 2, width)
    expected = {
        "shear_fraction": {f"above:{t}": np.count_nonzero(values > t) for t in (0.05, 0.1, 0.2)},
        "deflection": {"above:L/10": np.count_nonzero(values > spans / 10)},
    }
    for name, counts in expected.items():
        wanted = counts | {"min": values.min(), "max": values.max()}
        wanted = {f"{name}:{column}": float(value) for column, value in wanted.items()}
        np.testing.assert_equal(summarise(name, values, 7, spans), wanted | {f"{name}:crc32c": 7})
        summary = Summary(name, spans, dtype)
        for row in np.pad(values, [(0, 0), (0, 3)], "edge"):
            summary.add(row, width + 3)
        np.testing.assert_equal(summary.columns(7), wanted | {f"{name}:crc32c": 7})


@pytest.mark.parametrize(
    ("change", "is_large"),
    [
        ({}, True),
        ({"beam": [continuous(20, UNIFORM)]}, True),
        ({"output": {"compression": "zstd"}}, False),
        ({"beam": [BEAMS[3]]}, False),
        ({"span": {"from": "1 m", "to": "9 m", "count": 500}}, True),
        ({"span": {"from": "1 m", "to": "9 m", "count": 400}}, False),
        ({"span": {"from": "1 m", "to": "9 m", "count": 2_000_000}}, False),
        ({"span": "4 m", "material": [TIMBER | {"E": MODULI}]}, False),
    ],
)
def test_only_a_large_study_that_goes_in_strips_has_large_chunks(change, is_large):
    plan = strips.plan_store(load_study(rectangles(BEAMS[0], 5000, 20_000) | change))
    assert (BLOCK_CASES < np.prod(plan.block) <= strips.MOST_CHUNK_CASES) == is_large
    assert len(plan) >= strips.FEWEST_BLOCKS or not is_large


@pytest.mark.parametrize("seed", range(20))
def test_large_chunks_use_their_room_and_are_little_padded(seed):
    rng = np.random.default_rng(seed)
    materials, sections, spans = map(int, rng.integers((1, 2000, 2000), (14, 6000, 6000)))
    moduli = {"from": "8 GPa", "to": "14 GPa", "count": materials} if materials > 1 else "9 GPa"
    config = rectangles(BEAMS[0], sections, spans) | {"material": [TIMBER | {"E": moduli}]}
    study = load_study(config)
    plan = strips.plan_store(study)
    room = min(strips.MOST_CHUNK_CASES, study.cases // strips.FEWEST_BLOCKS)
    assert room / 2 <= np.prod(plan.block) <= room
    assert len(plan) * np.prod(plan.block) <= 1.07 * study.cases  # 2% on each of three axes
