"""A program written against release 0.1.0 or 0.2.5 gets the answers that it got then.

Later releases may add keys, columns, options and words. They may not drop or change any.
"""

import json
import tomllib

import pytest

from tests.released import calls, calls_0_2, config_keys
from tests.released.configs_0_2 import CONFIGS

FIRST, SECOND = (
    json.loads((calls.HERE / name).read_text("utf-8"))
    for name in ("results.json", "results_0_2.json")
)
RELEASED = SECOND | FIRST
FUNCTIONS, COMMANDS = calls.FUNCTIONS + calls_0_2.FUNCTIONS, calls.COMMANDS + calls_0_2.COMMANDS
each_release = pytest.mark.parametrize("release", [FIRST, SECOND], ids=["0.1.0", "0.2.5"])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("released")
    calls.lay_out(path)
    return path


def assert_kept(released, found, where=""):
    if isinstance(released, dict) and list(released) == ["numbers"]:  # text for people
        remaining = iter(found["numbers"])
        for number in released["numbers"]:
            assert pytest.approx(number, rel=1e-9) in remaining, f"{where}: {number} is gone"
    elif isinstance(released, dict):
        assert released.keys() <= found.keys(), where
        for key, value in released.items():
            assert_kept(value, found[key], f"{where}/{key}")
    elif isinstance(released, list):
        assert len(found) == len(released), where
        for index, value in enumerate(released):
            assert_kept(value, found[index], f"{where}/{index}")
    elif isinstance(released, float):
        assert found == pytest.approx(released, rel=1e-9, abs=1e-15), where
    else:
        assert found == released, where


@pytest.mark.filterwarnings("ignore::sweep.SweepWarning")
@pytest.mark.parametrize("text", FUNCTIONS, ids=lambda text: text[:40])
def test_a_function_answers_as_released(text, folder, monkeypatch):
    monkeypatch.chdir(folder)
    assert_kept(RELEASED[text], calls.call_function(text))


@pytest.mark.parametrize("text", COMMANDS, ids=lambda text: text[:40])
def test_a_command_answers_as_released(text, folder, monkeypatch):
    monkeypatch.chdir(folder)
    assert_kept(RELEASED[text], calls.call_command(text))


@each_release
@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_every_released_argument_keeps_its_place_and_default(name, release):
    found = calls.signature(name)
    defaults = {argument: default for argument, _, default in found}
    for index, (argument, positional, default) in enumerate(release["signatures"][name]):
        assert not positional or found[index][:2] == [argument, True]
        assert defaults.pop(argument) == default or default is None
    assert None not in defaults.values(), "a new argument needs a default"


@each_release
@pytest.mark.parametrize("command", RELEASED["flags"])
def test_every_released_flag_remains(command, release):
    assert set(release["flags"][command]) <= set(calls.flags(command))


@each_release
def test_the_calls_use_every_released_argument_and_flag(release):
    for name, arguments in release["signatures"].items():
        used = " ".join(text for text in FUNCTIONS if f"sweep.{name}(" in text)
        assert used, name
        assert [a for a, positional, _ in arguments if not positional and f"{a}=" not in used] == []
    elsewhere = {"-h", "--help", "-o", "--output", "--compare"}  # the last has a test below
    for command, flags in release["flags"].items():
        used = {word for text in COMMANDS if text.startswith(command) for word in text.split()}
        assert set(flags) - used <= elsewhere, command


def test_the_calls_use_every_released_config_key_variable_and_chart():
    files = ("checks.toml", "everything.toml")
    typed = [tomllib.loads((calls.HERE / "inputs" / name).read_text("utf-8")) for name in files]
    configs = [*typed, *CONFIGS.values()]
    assert len(SECOND["keys"]) > 300
    assert set(SECOND["keys"]) - {key for one in configs for key in config_keys.used(one)} == set()
    kept = {name for config in configs for name in config["output"]["variables"]}
    asked = " ".join(FUNCTIONS)
    assert [
        name for name in SECOND["variables"] if name not in kept and f"'{name}'" not in asked
    ] == []
    charts = " ".join(text for text in FUNCTIONS if text.startswith("sweep.chart("))
    assert [kind for kind in SECOND["charts"] if f".toml', '{kind}'" not in charts] == []


def test_a_benchmark_result_of_the_release_can_still_be_compared(cli):
    saved = calls.HERE / "inputs/bench.json"
    result = cli("bench", "--compare", saved, saved, "--format", "json")
    assert result.code == 0
    assert {row["ratio"] for row in json.loads(result.out)} == {1}
