"""What pip is asked to install."""

import tomllib

import pytest
from packaging.requirements import Requirement

from tests.studies import ROOT


@pytest.mark.parametrize(
    ("system", "machine", "newest"),
    [("darwin", "x86_64", False), ("darwin", "arm64", True), ("win32", "AMD64", True)],
)
def test_an_intel_mac_is_held_to_the_last_numba_with_a_wheel(system, machine, newest):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    platform = {"sys_platform": system, "platform_machine": machine}
    bounds = [
        wanted.specifier
        for wanted in map(Requirement, project["dependencies"])
        if wanted.name == "numba" and (not wanted.marker or wanted.marker.evaluate(platform))
    ]
    assert all("0.62.1" in bound for bound in bounds)
    assert all("0.63.0" in bound for bound in bounds) == newest
