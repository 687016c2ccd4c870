"""Lists of factors, against the same combinations typed as checks of their own."""

from itertools import product

import numpy as np
import pytest

import sweep
from sweep import SweepError

PLY = {"thickness": "40 mm", "width": "300 mm"}
CORE = {"E": "1 GPa", "G": "60 MPa", "density": "300 kg/m3", "creep": 2}
CORE |= {"bending_strength": "2 MPa", "shear_strength": "1 MPa"}
MATERIAL = {"library": "GL24h", "creep": 0.6, "compression_strength": "15 MPa"}
PEAKS = [
    "deflection", "bending_deflection", "shear_force", "bending_moment", "bending_stress",
    "deflection_over_bay", "end_reaction", "inner_reaction", "uplift", "utilisation",
]  # fmt: skip
LIMITS = {"deflection": "bay/200", "bending_stress": "bending_strength", "uplift": "6 kN"}


def listed(seed, **output):
    random = np.random.default_rng(seed)
    dead, live, wind = (f"{value:.2f} kN/m" for value in random.uniform(0.3, 3, 3) * [1, 1, -1])
    loads = [
        {"type": "self_weight", "case": "dead"},
        {"type": "uniform", "value": dead, "case": "dead"},
        {"type": "uniform", "value": live, "case": "live", "pattern": True},
        {"type": "uniform", "value": wind, "from": random.uniform(0, 0.5), "case": "wind"},
    ]
    beams = [
        {"name": "simple", "supports": "simple", "loads": loads},
        {"name": "two", "supports": "continuous", "spans": 2, "length": 2.3, "loads": loads},
    ]
    factors = {"dead": [1, 1.35], "live": [0, 1.5], "wind": [0, 1.5, -0.5][: 2 + seed % 2]}
    check = {"factors": factors, "sustained": {"dead": 1, "live": 0.3}} | LIMITS
    return {
        "span": ["2 m", "3.5 m", "6 m"],
        "material": MATERIAL,
        "section": [
            {"shape": "stack", "layers": [PLY, PLY | CORE, PLY | {"thickness": "60 mm"}]},
            {"shape": "rectangle", "width": "90 mm", "depth": ["200 mm", "360 mm"]},
        ],
        "beam": beams,
        "check": [check],
        "output": {"variables": [*PEAKS, "frequency", "position", "shear_fraction"], **output},
    }


def typed_out(config):
    [check] = config["check"]
    checks = []
    for chosen in product(*check["factors"].values()):
        factors = {case: f for case, f in zip(check["factors"], chosen, strict=True) if f}
        sustained = {case: s for case, s in check.get("sustained", {}).items() if case in factors}
        name = " + ".join(f"{f:g} × {case}" for case, f in factors.items()).replace("+ -", "- ")
        checks.append(check | {"name": name, "factors": factors, "sustained": sustained})
    return config | {"check": checks}


@pytest.mark.parametrize(("seed", "model"), [(0, ["energy", "layered"]), (1, "energy")])
def test_each_variable_is_the_worst_of_the_combinations(seed, model):
    config = listed(seed) | {"shear_model": model}
    config["section"] = config["section"][: 1 if "layered" in model else 2]
    found, apart = sweep.evaluate(config), sweep.evaluate(typed_out(config))
    assert found.sizes["beam"] == 2

    def each(name):
        return apart[name].to_numpy().reshape(2, -1, *found[name].shape[1:])

    for name in PEAKS:
        np.testing.assert_allclose(found[name], each(name).max(axis=1), rtol=1e-12, err_msg=name)
    np.testing.assert_allclose(found.frequency, each("frequency").min(axis=1), rtol=1e-12)
    worst = each("deflection").argmax(axis=1)[:, None]
    np.testing.assert_allclose(found.position, np.take_along_axis(each("position"), worst, 1)[:, 0])
    np.testing.assert_allclose(
        found.shear_fraction, 1 - found.bending_deflection / found.deflection
    )


@pytest.mark.filterwarnings("ignore:no load in")
@pytest.mark.parametrize("kind", [{}, {"kind": "load", "case": "live"}])
def test_tables_have_the_same_cells_and_name_the_combination(kind):
    config = listed(0)
    config["beam"] = config["beam"][1]
    found, apart = (sweep.table(one, **kind) for one in (config, typed_out(config)))
    numbers = found.select_dtypes("number")
    np.testing.assert_array_equal(numbers, apart[numbers.columns])
    limits = found.filter(like=", limit").to_numpy()
    assert all("under 1" in text for text in limits[~np.isnan(numbers.to_numpy()[:, ::2])])


def test_one_beam_and_the_lightest_name_the_combination_that_governs():
    config, case = listed(1), {"beam": "two", "span": "3.5 m"}
    found, apart = sweep.beam(config, **case), sweep.beam(typed_out(config), **case)
    governing = found.limits.iloc[found.limits.utilisation.argmax()]
    assert governing.combination == apart.governs
    alone = sweep.beam(typed_out(config), check=apart.governs, **case)
    np.testing.assert_allclose(found.reactions.force, alone.reactions.force)
    picks, others = (sweep.lightest(one).dropna() for one in (config, typed_out(config)))
    assert len(picks) > 1
    pairs = zip(picks.limit, others.governs, strict=True)
    assert all(limit.endswith(f"under {name})") for limit, name in pairs)


@pytest.mark.parametrize("method", ["auto", "interpolation"])
def test_counts_and_queries_see_every_combination(method):
    """Each combination alone has a closed form or a curve, and the larger load another share."""
    loads = [
        {"type": "uniform", "value": "1 kN/m", "case": "dead"},
        {"type": "point", "value": "-3 kN", "at": 0.5, "case": "wind"},
    ]
    config = listed(0, method=method) | {"span": {"from": "1 m", "to": "8 m", "count": 60}}
    config["beam"] = [{"supports": supports, "loads": loads} for supports in ("simple", "fixed")]
    config["check"] = {"factors": {"dead": [0, 1], "wind": [0, 1]}}
    config["output"]["variables"] = ["shear_fraction"]
    shares = sweep.evaluate(config | {"output": {"method": "solver"}}).shear_fraction.to_numpy()
    for threshold in (0.1, 0.3):
        expected, where = np.count_nonzero(shares > threshold), f"shear_fraction > {threshold}"
        assert (
            sweep.count(config, where=where)
            == len(sweep.query(config, where=where))
            == expected
            > 0
        )


def test_a_store_remembers_lists_formulas_and_strengths(tmp_path):
    config = listed(0)
    config["check"][0] |= {"span": "min(30 * depth, 5 m)"}
    sweep.run(config, tmp_path / "store")
    stored, typed = (sweep.beam(one, span="5 m").limits for one in (tmp_path / "store", config))
    assert stored.equals(typed)
    config["check"][0]["factors"]["dead"] = [0.9, 1.35]
    with pytest.raises(SweepError, match="different study"):
        sweep.run(config, tmp_path / "store")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"dead": list(range(1, 66))}, "260 combinations, over the limit of 256"),
        ({"dead": []}, "the list is empty"),
        ({"live": [-1, 1]}, "the sign that it has in factors"),
        ({"dead": [0, 1]}, "has no mass"),
    ],
)
def test_mistakes(changes, words):
    config = listed(0)
    config["check"][0]["factors"] |= changes
    with pytest.raises(SweepError, match=words):
        sweep.evaluate(config)


@pytest.mark.parametrize("varied", [{}, {"length": "$end * L"}])
def test_parameters_give_what_each_of_their_values_does(varied):
    """A patterned load, a plain one, a strength, a limit, and perhaps the layout."""

    def config(end, k, **more):
        found = listed(0) | more
        beam = found["beam"][1] | {key: text.replace("$end", end) for key, text in varied.items()}
        own, dead, live, wind = beam["loads"]
        loads = [own, dead, *(one | {"value": f"{k} * {one['value']}"} for one in (live, wind))]
        core = PLY | CORE | {"shear_strength": f"{k} * 0.05 MPa"}
        limits = {"shear_stress": "shear_strength", "span": f"{k} * 20 * depth"}
        checks = [found["check"][0], *(found["check"][0] | {n: limits[n]} for n in limits)]
        section = {"shape": "stack", "layers": [PLY, core, PLY]}
        return found | {"beam": beam | {"loads": loads}, "section": section, "check": checks}

    ends, sizes = [2.2, 3.4], [0.1, 2]
    parameters = {"k": sizes} | ({"end": ends} if varied else {})
    found = sweep.evaluate(config("$end", "$k", parameters=parameters))
    for end, k in zip(ends, sizes, strict=True):
        alone, at = sweep.evaluate(config(str(end), k)), {"k": k} | ({"end": end} if varied else {})
        for name in ("utilisation", "uplift", "deflection"):
            np.testing.assert_allclose(found[name].sel(at), alone[name], rtol=1e-9, err_msg=name)
