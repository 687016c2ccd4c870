"""What every command shares."""

import inspect
import shlex

import pytest
import typer

import sweep
from sweep.cli.main import COMMANDS, application
from tests.studies import ROOT


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_examples_whose_options_exist(cli, name):
    result = cli(name, "--help")
    command = typer.main.get_command(application()).commands[name]
    options = {option for parameter in command.params for option in parameter.opts}
    examples = [line for line in result.out.partition("Example:")[2].splitlines() if line.strip()]
    examples = [shlex.split(line) for line in examples if line.split()[:2] == ["sweep", name]]
    assert examples
    assert {word for words in examples for word in words if word.startswith("--")} <= options


@pytest.mark.parametrize("name", ["run", "query", "critical", "chart", "report", "info", "verify"])
def test_a_missing_input_is_named_without_a_traceback(cli, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    result = cli(name, "absent.toml")
    assert (result.code, result.out) == (2, "")
    assert result.err.startswith("error: absent.toml: ")
    assert not list(tmp_path.iterdir())


def test_every_public_function_is_documented():
    manual = (ROOT / "docs/python.md").read_text("utf-8")
    for name in set(sweep.__all__) - {"__version__"}:
        assert inspect.getdoc(getattr(sweep, name))
        assert f"`{name}" in manual or f"`sweep.{name}" in manual
