"""Every route gives what the solver does, on random beams with every kind of part."""

from random import Random

import numpy as np
import pytest

import sweep
from sweep.study.variables import CASE_VARIABLES
from tests.mechanics.shortcuts.studies import POINT, TAPER, TIMBER, UNIFORM, WEIGHT, with_output
from tests.studies import ROOT

SIZES = {"from": "120 mm", "to": "900 mm", "count": 5}
MASS = {"mass_per_length": "30 kg/m"}
PLY = {"width": "1 m", "E": "11 GPa", "G": "0.69 GPa", "density": "420 kg/m3", "creep": 0.8}
CORE = PLY | {"thickness": "80 mm", "E": "0.3 GPa", "G": "50 MPa", "creep": 2}
SECTIONS = [
    {"shape": "rectangle", "width": "140 mm", "depth": SIZES},
    {"shape": "tube", "diameter": SIZES, "thickness": "8 mm"},
    {"catalogue": ["IPE300", "UPE200", "WT6X25", "HSS8X4X1/4"]},
    {
        "shape": "stack",
        "layers": [PLY | {"thickness": "30 mm"}, CORE, PLY | {"thickness": "20 mm"}],
    },
    {
        "shape": "outline",
        "unit": "mm",
        "regions": [{"points": [[0, 0], [200, 0], [150, 300], [50, 300]]}],
    },
    # Their stresses are unknown.
    {"shape": "rigidity", "EI": ["2e5 N*m2", "9e6 N*m2"], "GA": "3e6 N", "depth": "0.3 m"} | MASS,
]


def random_load(random, length):
    sign, at = random.choice([1, 1, -1]), round(random.uniform(0.05, 0.9) * length, 3)
    size = sign * random.randint(1, 9)
    stretch = random.choice([{}, {"from": at, "to": length}])
    return random.choice(
        [
            {"type": "uniform", "value": f"{size} kN/m"} | stretch,
            {"type": "uniform", "total": f"{size} kN"} | stretch,
            {"type": "linear", "start": "0 kN/m", "end": f"{size} kN/m"} | stretch,
            {"type": "point", "value": f"{size} kN", "at": random.choice([at, at, 0.5, "0.6 m"])},
            {"type": "moment", "value": f"{size} kN*m", "at": at},
            {"type": "thermal", "difference": f"{size} K", "expansion": "1e-5 1/K"},
            {"type": "settlement", "value": f"{size} mm", "at": 0},
            WEIGHT,
        ]
    )


def random_beam(random):
    spring = {"type": "spring", "at": 1, "stiffness": "5000 kN/m"}
    length, layout = random.choice(
        [
            *((1, {"supports": name}) for name in ("simple", "cantilever", "fixed", "propped")),
            *((n, {"supports": "continuous", "spans": n}) for n in (2, 3)),
            (2, {"supports": "continuous", "spans": 2, "hinges": [1.25]}),
            (1, {"supports": "simple", "taper": TAPER}),
            (1, {"supports": "propped", "segments": [{"from": 0, "to": 0.3, "EI_factor": 2}]}),
            (1.3, {"supports": "simple", "length": 1.3}),
            (1, {"supports": [{"type": "fixed", "at": 0}, spring]}),
        ]
    )
    loads = [random_load(random, length) for _ in range(random.choice([1, 1, 2, 3]))]
    loads = [load | {"case": "dead"} for load in loads]
    if random.random() < 0.25:
        loads.append(UNIFORM | {"case": "live", "pattern": True})
    return layout | {"loads": loads}


def random_study(seed):
    random = Random(seed)
    beam = random_beam(random)
    factors = {load["case"]: random.choice([1, 1.35]) for load in beam["loads"]}
    check = {"factors": factors, "deflection": random.choice(["L/250", "bay/300"])}
    check |= random.choice([{}, {"sustained": {"dead": 1}}])
    kinds, names = str(beam), set(CASE_VARIABLES) - {"connector_force"}
    if any(word in kinds for word in ("spring", "settlement", "thermal")):
        names.remove("apparent_modulus")
    if "self_weight" not in kinds and "live" not in kinds:
        names.remove("frequency")
    return {
        "span": {"from": "1 m", "to": "12 m", "count": random.choice([3, 21, 104])},
        "shear_model": ["energy", "none"],
        "section": SECTIONS[:1] if "taper" in beam else SECTIONS,
        "material": [TIMBER],
        "beam": [beam],
        "check": [check],
        "output": {"variables": sorted(names)},
    }


@pytest.mark.filterwarnings("ignore::sweep.SweepWarning")
@pytest.mark.parametrize("seed", range(40))
def test_each_route_gives_the_solvers_values_and_the_counts_of_a_scan(seed):
    config = random_study(seed)
    wanted = sweep.evaluate(with_output(config, method="solver"))
    assert "taper" in config["beam"][0] or np.isnan(wanted.bending_stress[..., -1, :]).all()
    for method in ("auto", "interpolation"):
        own = with_output(config, method=method)
        found = sweep.evaluate(own)
        for name in config["output"]["variables"]:
            # These two are differences, and the place of a flat peak has half the digits.
            floor = {"shear_fraction": 1e-11, "position": 1e-6}.get(name, 0.0)
            floor += 1e-11 * wanted.deflection * (name == "shear_deflection")
            close = abs(found[name] - wanted[name]) <= 1e-9 * abs(wanted[name]) + floor
            same = (
                close
                | (found[name] == wanted[name])
                | (found[name].isnull() & wanted[name].isnull())
            )
            assert same.all(), (method, name)
        shares = found.shear_fraction.values
        for threshold in (0.02, 0.3, *shares[(shares > 0) & (shares < 1)][::397][:2]):
            assert sweep.count(own, threshold) == np.count_nonzero(shares > threshold)


@pytest.mark.parametrize("sections", [1600, 1700])
def test_an_unknown_stress_passes_no_condition_at_any_size(sections):
    rigidities = {"from": "1e5 N*m2", "to": "1e7 N*m2", "count": sections}
    config = {
        "span": {"from": "2 m", "to": "10 m", "count": 81},
        "section": [{"shape": "rigidity", "GA": "3e6 N", "EI": rigidities}],
        "beam": [{"supports": "simple", "loads": [UNIFORM]}],
        "output": {"variables": ["shear_fraction", "bending_stress", "shear_stress"]},
    }
    assert sweep.evaluate(config)[["bending_stress", "shear_stress"]].to_dataarray().isnull().all()
    assert sweep.count(config, where=["bending_stress < 10 MPa"]) == 0


BEAMS = [
    {"name": "one", "supports": "simple", "loads": [UNIFORM]},
    {"name": "two", "supports": "continuous", "spans": 2, "loads": [UNIFORM]},
    {"name": "three", "supports": "fixed", "loads": [POINT | {"at": 0.5}]},
    {"name": "four", "supports": "simple", "loads": [POINT | {"at": "0.5 m"}]},
]
SMALL = {"span": ["2 m", "3 m"], "section": SECTIONS[:1], "material": [TIMBER], "beam": BEAMS}
MIXED = "closed form; interpolation for bending_moment"


@pytest.mark.parametrize(
    ("method", "routes"),
    [
        ("auto", ["closed form; solver for bending_moment", "solver"] * 2),
        ("solver", ["solver"] * 4),
        ("interpolation", [MIXED, "interpolation", MIXED, "solver"]),
    ],
)
def test_a_store_names_its_routes_and_each_beam_keeps_its_place(method, routes, tmp_path, cli):
    config = with_output(SMALL, variables=["shear_fraction", "bending_moment"], method=method)
    found = sweep.run(config, tmp_path / "s.zarr")
    assert list(sweep.info(tmp_path / "s.zarr")["routes"].values()) == routes
    assert f"by {routes[0]}:\n  one\n" in cli("info", tmp_path / "s.zarr").out
    for beam in BEAMS:
        alone = sweep.evaluate(config | {"beam": [beam]}).shear_fraction[0]
        np.testing.assert_array_equal(found.shear_fraction.sel(beam=beam["name"]), alone)


def test_a_dry_run_names_the_routes(cli, tmp_path):
    printed = cli(
        "run", ROOT / "configs/quickstart.toml", "-o", tmp_path / "s.zarr", "--dry-run"
    ).out
    assert "by closed form:\n  simple, uniform\n" in printed
    assert "by interpolation:\n  overhang, uniform\n" in printed
