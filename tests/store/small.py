"""Studies of a few blocks, most of one shape, so that their chunks pass for each other's."""

import itertools
import shutil
from contextlib import contextmanager
from functools import cache

import numpy as np
import pytest
import xarray as xr

import sweep
from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import Plan
from sweep.inputs.config import load_study
from sweep.store.places import Folder, place_of
from sweep.store.run import prepare, write_store
from sweep.store.writer import Crew
from tests.studies import ROOT

FORMAT_1 = ROOT / "tests/store/format-1"


def small(material="S355", load="5 kN/m", spans=6, **output):
    return {
        "span": {"from": "1 m", "to": "6 m", "count": spans},
        "section": [{"catalogue": ["IPE200", "IPE400"]}],
        "material": [{"library": material}],
        "beam": [
            {"name": "b", "supports": "simple", "loads": [{"type": "uniform", "value": load}]}
        ],
        "output": {"variables": ["deflection", "shear_fraction"], **output},
    }


CONFIGS = {
    "steel": small(),
    "timber": small("GL24h"),
    "heavy": small(load="50 kN/m"),
    "other": small(spans=8, variables=["position", "shear_fraction"], compression="zstd"),
    "log": FORMAT_1 / "log.toml",
}
BLOCK = (1, 1, 1, 1, 3)


@cache
def study(name):
    return load_study(CONFIGS[name])


@cache
def expected(name):
    return sweep.evaluate(CONFIGS[name], workers=1)


def run(name, path, overwrite=False, progress=None, scheduler=None):
    """Write a study in small blocks. Return the number of cases that were written."""
    job = prepare(study(name), place_of(path), overwrite, Plan(study(name).shape, BLOCK))
    return write_store(job, Crew(None if scheduler else 1, progress), scheduler)


def unpack_log_store(path):
    """The finished store that release 0.1.0 wrote for "log"."""
    shutil.unpack_archive(FORMAT_1 / "log.zip", path)
    return path


def assert_holds(dataset, name):
    """A format 1 store has another release's last bits."""
    xr.testing.assert_allclose(dataset, expected(name), rtol=1e-10 * (name == "log"), atol=0)


def above(name, share=0.05):
    return int(np.count_nonzero(expected(name).shear_fraction > share))


@contextmanager
def other_last_bits():
    """Compute as another machine or release might: every result is greater by 1e-13."""
    real = Evaluator.filler

    def filler(self, cases, out):
        fill = real(self, cases, out)

        def fill_otherwise(low, high):
            fill(low, high)
            for values in out.values():
                values[:, : high - low] *= 1 + 1e-13

        return fill_otherwise

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Evaluator, "filler", filler)
        yield


@contextmanager
def stopping(path, after, chunks_only=True, killed=False):
    """Press Ctrl-C after so many writes. If the run is `killed`, it writes nothing more."""
    kind, counter, stopped = type(place_of(path)), itertools.count(), []
    last_step = "put" if kind is Folder else "write"
    real = getattr(kind, last_step)

    def write(self, key, parts):
        counts = not chunks_only or key.count("/") == 6
        if (stopped and (killed or counts)) or (counts and next(counter) >= after):
            if stopped and not counts:
                raise OSError("the process is dead")
            stopped.append(key)
            raise KeyboardInterrupt
        real(self, key, parts)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kind, last_step, write)
        yield


def interrupt(name, path, after=3, killed=False, **options):
    """Start a run, and stop it after some chunks."""
    with stopping(path, after, killed=killed), pytest.raises(KeyboardInterrupt):
        run(name, path, **options)
