"""The worked examples of docs/exploring.md, run as printed and held against hand formulas."""

import shutil
import tomllib
from statistics import NormalDist

import numpy as np
import pytest

import sweep
from tests.cli.test_manual import blocks
from tests.studies import ROOT

PAGE = blocks(ROOT / "docs/exploring.md")
CONFIGS = ROOT / "configs"


@pytest.fixture
def example(tmp_path, monkeypatch):
    """Run the block of Python that holds some words, and give its variables."""
    shutil.copytree(CONFIGS, tmp_path / "configs")
    monkeypatch.chdir(tmp_path)

    def run(words):
        (text,) = [text for language, text in PAGE if language == "python" and words in text]
        exec(text, names := {})
        return names

    return run


def simple_span(load, span, EI, GA):
    """The deflections by bending and by shear under a uniform load."""
    return 5 * load * span**4 / (384 * EI), load * span**2 / (8 * GA)


def test_the_page_shows_what_is_shipped():
    shown, girder = dict(PAGE), tomllib.loads((CONFIGS / "plate-girder.toml").read_text("utf-8"))
    del girder["section"][0]["name"]
    assert all(girder[key] == value for key, value in tomllib.loads(shown["toml"]).items())
    assert shown["csv"] == (CONFIGS / "beam-schedule.csv").read_text("utf-8")


def test_the_girder(example):
    found = example("plate-girder")
    girders = found["girders"]
    h, web = girders.h, girders.web
    second_moment = (0.3 * h * h**3 - (0.3 * h - web) * (h - 0.04) ** 3) / 12
    span = girders.slenderness * h
    bending, shear = simple_span(40e3, span, 210e9 * second_moment, 81e9 * h * web)
    assert girders.deflection.shape == (15, 3, 3)
    assert abs(girders.deflection / (bending + shear) - 1).max(skipna=False) < 1e-12
    drawn = found["plot"].axs[0, 2].lines[1].get_ydata()
    assert drawn == pytest.approx((shear / (bending + shear)).sel(slenderness=16, web=0.01).values)


def test_the_schedule(cli, tmp_path):
    """With I and W from the producers' tables of sections, which have four digits."""
    assert cli("init", "beam-schedule", "-o", tmp_path / "mine.toml").code == 0
    checks = sweep.check(tmp_path / "mine.toml").set_index("row")

    def strength(moment, modulus):
        return moment * 1e3 / (modulus * 1e-6) / 355e6

    by_hand = {
        "B1": strength((1.35 * 8 + 1.5 * 9) * 6**2 / 8, 557.1),
        # Over the middle support, by the equation of three moments.
        "B2": strength((1.35 * 8 + 1.5 * 9) * (5**3 + 4**3) / (8 * 9), 324.3),
        "B3": simple_span(9e3, 6.5, 210e9 * 5696e-8, np.inf)[0] / (6.5 / 360),
        "B4": strength((1.35 * 18 + 1.5 * 20) * 7.2**2 / 8, 1500),
        "B5": strength((1.35 * 90 + 1.5 * 110) * 3**2 / 8, 1928),
    }
    assert checks.utilisation_without_shear.to_dict() == pytest.approx(by_hand, rel=5e-4)


def test_the_probability(example):
    """Given G, the beam fails below one value of E, whose logarithm is normal: so integrate."""
    failures = example("covariance")["failures"]
    z, weights = np.polynomial.hermite_e.hermegauss(40)
    G, log_E = 650e6 * np.exp(0.10 * z), np.log(11500e6) + 0.13 * 0.6 * z
    members = [(depth, span) for depth in (0.36, 0.405) for span in (5.5, 6)]
    for (depth, span), share in zip(members, failures.share, strict=True):
        area = 0.115 * depth
        bending, shear = simple_span(6.5e3, span, area * depth**2 / 12, G * area * 5 / 6)
        below = (np.log(bending / (span / 300 - shear)) - log_E) / (0.13 * np.sqrt(1 - 0.6**2))
        exact = np.average([NormalDist().cdf(one) for one in below], weights=weights)
        assert abs(share - exact) < 3 * np.sqrt(exact * (1 - exact) / 100_000)


def test_the_least_mass(example):
    """Both constraints are active, and with b = h/6 the deflection is a quadratic in 1/h^2."""
    best = example("minimize")["best"]
    bending, shear = simple_span(10e3, 8, 11500e6 / 72, 650e6 / 6 * 5 / 6)
    h = np.roots([bending, shear, -8 / 300]).max() ** -0.5
    assert best.success
    assert best.x == pytest.approx([h / 6, h], rel=1e-5)
    assert best.fun == pytest.approx(420 * h**2 / 6, rel=1e-5)
