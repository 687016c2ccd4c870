import warnings
from dataclasses import dataclass

import pytest

from sweep import SweepWarning
from sweep.inputs.config import load_study
from sweep.mechanics.sections.properties import outline_properties
from sweep.study.shapes import SHAPE_NAMES
from sweep.study.study import Study

BEAM = {"supports": "simple", "loads": [{"type": "uniform", "value": "10 kN/m"}]}
DEFAULTS = {
    "span": "4 m",
    "section": {"shape": "rectangle", "width": "90 mm", "depth": "300 mm"},
    "material": {"E": "200 GPa", "G": "80 GPa", "density": "7850 kg/m3"},
    "beam": BEAM,
}


@dataclass
class Loaded:
    config: dict
    study: Study
    warned: str

    @property
    def labels(self):
        return list(self.study.sections.labels)

    @property
    def shapes(self):
        return [SHAPE_NAMES[code] for code in self.study.sections.shape]

    @property
    def cm4(self):
        return list(outline_properties(self.study.sections)[1] * 1e8)

    def size(self, key):
        return list(self.study.sections.coordinates()[key].values * 1000)


@pytest.fixture
def load(tmp_path):
    """A study with a file, given as text or bytes, on one axis. `rest` replaces other keys."""

    def read(content, axis="section", rest=(), **options):
        path = tmp_path / "mill"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        config = DEFAULTS | dict(rest) | {axis: {"file": str(path), **options}}
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", SweepWarning)
            warnings.simplefilter("error", RuntimeWarning)
            study = load_study(config)
        return Loaded(config, study, "\n".join(str(one.message) for one in caught))

    return read
