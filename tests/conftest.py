import gc
import os
from types import SimpleNamespace

import pytest
from hypothesis import settings

from sweep.cli.main import main
from tests.browsers import browser, chromium, firefox  # noqa: F401

# Most tests are small jobs, which would be interpreted and leave the compiled kernels untried.
os.environ.setdefault("SWEEP_COMPILE", "quietly")
os.environ.setdefault("MPLBACKEND", "agg")  # the manual's examples use pyplot
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# Numba's compiler leaves millions of objects, which the collector would walk over and over.
gc.set_threshold(200_000, 10, 1000)


@pytest.fixture
def cli(capsys):
    """Run the `sweep` command in this process; the result has `code`, `out` and `err`."""

    def call(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(code=stop.value.code or 0, out=out, err=err)

    return call
