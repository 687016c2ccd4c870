"""Small studies that several test folders share. Every axis has its own length."""

import copy
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from sweep.engine.plan import Plan
from sweep.inputs.config import load_study
from sweep.store.places import place_of
from sweep.store.run import prepare, write_store
from sweep.store.writer import Crew

ROOT = Path(__file__).parents[1]
UNIFORM = {"type": "uniform", "value": "5 kN/m"}

# One beam for each path through the solver.
BEAMS = [
    {"name": "closed", "supports": "simple", "loads": [UNIFORM]},
    {"name": "weighed", "supports": "cantilever", "loads": [UNIFORM, {"type": "self_weight"}]},
    {
        "name": "general",
        "supports": "continuous",
        "spans": 2,
        "loads": [UNIFORM, {"type": "point", "value": "9 kN", "at": 0.3}],
    },
    {
        "name": "moving",
        "supports": "propped",
        "loads": [{"type": "point", "value": "9 kN", "at": "0.7 m"}],
    },
]
_MIXED = {
    "span": {"from": "1 m", "to": "10 m", "count": 37},
    "shear_model": ["energy", "cowper"],
    "section": [
        {"catalogue": ["IPE200", "IPE400", "HEB300"]},
        {
            "shape": "rectangle",
            "width": ["90 mm", "140 mm"],
            "depth": ["0.2 m", "0.4 m", "16 in", "0.9 m"],
        },
    ],
    "material": [{"library": ["S355", "S235", "GL24h"]}],
    "beam": BEAMS,
}
BLOCK = (1, 2, 2, 4, 10)  # leaves a short last block on three axes


def mixed(**changes):
    """A config of 4 x 2 x 3 x 11 x 37 cases, with some keys replaced."""
    return copy.deepcopy(_MIXED) | changes


def write(config, path, block=BLOCK, workers=2, overwrite=False):
    """Run a config into a store with blocks of a chosen shape. Return the cases computed."""
    study = load_study(config)
    plan = Plan(study.shape, tuple(np.minimum(block, study.shape).tolist()))
    return write_store(prepare(study, place_of(path), overwrite, plan), Crew(workers))


def files(path):
    """The content of every file below a folder."""
    found = (file for file in Path(path).rglob("*") if file.is_file())
    return {file.relative_to(path).as_posix(): file.read_bytes() for file in found}


def command(*arguments):
    """The `sweep` command as a real process would start it."""
    return [sys.executable, "-m", "sweep", *map(str, arguments)]


def finish(arguments, **options):
    """Run a real process to its end."""
    return subprocess.run(arguments, capture_output=True, text=True, timeout=300, **options)


def wait_until(condition, seconds=120):
    """Poll until `condition()` holds."""
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.001)


def chunks_written(store):
    """How many chunks of the shear fraction a local store has so far."""
    return sum(len(names) for _, _, names in os.walk(Path(store, "shear_fraction/c")))
