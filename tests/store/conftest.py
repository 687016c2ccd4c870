import shutil
from types import SimpleNamespace

import pytest

import sweep
from tests.store.mock_s3 import mock_s3
from tests.studies import files

# Twelve spans with loads placed by length have no shortcut. They make small blocks that take a
# while, so that a run can be caught in the middle.
SLOW = """
span = { from = "2 m", to = "9 m", count = 320 }
section = [{ shape = "circle", diameter = { from = "0.1 m", to = "0.9 m", count = 4000 } }]
material = [{ library = "C24" }]
output = { variables = ["shear_fraction"], dtype = "float32" }
[[beam]]
supports = "continuous"
spans = 12
loads = [{ type = "uniform", value = "5 kN/m" }, LOADS]
""".replace(
    "LOADS",
    ", ".join(f'{{ type = "point", value = "1 kN", at = "{n}00 mm" }}' for n in range(3, 203, 4)),
)


@pytest.fixture(scope="session")
def slow(tmp_path_factory):
    """A config of some two dozen blocks, and the files of its uninterrupted run."""
    folder = tmp_path_factory.mktemp("slow")
    (folder / "slow.toml").write_text(SLOW)
    sweep.run(folder / "slow.toml", folder / "slow.zarr", workers=2)
    assert sweep.info(folder / "slow.zarr")["blocks"] >= 20, "too few to be caught in the middle"
    expected = files(folder / "slow.zarr")
    shutil.rmtree(folder / "slow.zarr")
    return SimpleNamespace(config=folder / "slow.toml", files=expected)


@pytest.fixture(scope="module")
def s3():
    """The files of a moto server that has the bucket "studies"."""
    pytest.importorskip("moto.server")
    pytest.importorskip("s3fs")
    with mock_s3() as files:
        yield files
