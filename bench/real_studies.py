"""The studies that people run, each scaled to one size: the shipped ones, and two with lengths."""

import math
import tomllib
from pathlib import Path

from sweep.cli.bench.workloads import SIMPLE, UNIFORM, benchmark_config
from sweep.inputs.config import load_study
from sweep.mechanics.models.registry import model_of
from sweep.mechanics.models.timoshenko.model import TIMOSHENKO

CONFIGS = Path(__file__).parents[1] / "configs"
WEIGHT = {"type": "self_weight"}
WITH_LENGTHS = {
    "a point load at 1.2 m, a uniform load and self-weight": SIMPLE
    | {"loads": [{"type": "point", "value": "9 kN", "at": "1.2 m"}, UNIFORM, WEIGHT]},
    "two bays, one of them 4 m": {"bays": ["L", "4 m"], "loads": [UNIFORM]},
}
# A study with parameters has no axis of spans to scale.
GRIDS = [path for path in CONFIGS.glob("*.toml") if "[parameters]" not in path.read_text("utf-8")]
NAMES = [*sorted(path.stem for path in GRIDS), *WITH_LENGTHS]


def scaled(name, cases):
    """A study with its own members, beams and variables, over as many spans as that takes."""
    if name in WITH_LENGTHS:
        config = benchmark_config(cases, WITH_LENGTHS[name])
        return config | {"span": config["span"] | {"from": "2 m"}}
    config = tomllib.loads((CONFIGS / f"{name}.toml").read_text("utf-8"))
    study = load_study(CONFIGS / f"{name}.toml", span_optional=True)
    low, high = (study.spans.min(), study.spans.max()) if len(study.spans) else (2, 10)
    count = max(2, math.ceil(cases / math.prod(study.shape[:4])))
    return config | {"span": {"from": f"{low} m", "to": f"{max(high, 2 * low)} m", "count": count}}


def is_special(study):
    """Whether it has layers that slip, or a moving load."""
    return model_of(study) is not TIMOSHENKO or '"moving"' in study.config
