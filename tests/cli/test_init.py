"""`sweep init` and `sweep schema`."""

import json
import tomllib
from pathlib import Path

import jsonschema
import pytest

from sweep.inputs import examples
from sweep.inputs.config import load_study
from tests.studies import ROOT, files

CONFIGS = sorted((ROOT / "configs").glob("*.toml"))
SCHEMA = (ROOT / "docs" / "config.schema.json").read_text()
VALIDATOR = jsonschema.Draft202012Validator(json.loads(SCHEMA))


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_init_writes_the_quickstart_and_overwrites_only_on_request(cli):
    study = Path("study.toml")
    study.write_text("mine")
    refused = cli("init")
    assert (refused.code, study.read_text()) == (2, "mine")
    assert "--overwrite" in refused.err
    assert cli("init", "--overwrite").code == 0
    assert study.read_bytes() == (ROOT / "configs" / "quickstart.toml").read_bytes()


@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: path.stem)
def test_each_example_is_described_meets_the_schema_and_loads_where_it_is_put(cli, config):
    text = config.read_text("utf-8")
    assert text.startswith("# ")
    assert text.partition("\n")[0].endswith((".", "?")), "the list shows one whole line"
    assert text.partition("\n")[0][2:] in cli("init", "--list").out
    VALIDATOR.validate(tomllib.loads(text))
    assert cli("init", config.stem, "-o", "new/copy.toml").code == 0
    assert load_study("new/copy.toml").cases > 0


def test_a_table_that_an_example_mentions_comes_along_but_replaces_nothing(cli, monkeypatch):
    shipped = Path("shipped")
    shipped.mkdir()
    (shipped / "mill.toml").write_text('# A list.\nfile = "mill.csv"')
    (shipped / "mill.csv").write_text("h,b")
    monkeypatch.setattr(examples, "_folder", lambda: shipped)
    assert cli("init", "mill").code == 0
    assert Path("mill.csv").read_text() == "h,b"
    Path("mill.csv").write_text("mine")
    assert cli("init", "mill", "-o", "second.toml").code == 2
    assert (Path("mill.csv").read_text(), Path("second.toml").exists()) == ("mine", False)


def test_every_shipped_file_can_be_had(cli):
    for config in CONFIGS:
        cli("init", config.stem, "-o", f"configs/{config.name}")
    assert files("configs") == files(ROOT / "configs")


def test_init_mistakes(cli):
    assert 'did you mean "quickstart"' in cli("init", "quikstart").err
    assert "is a folder" in cli("init", "-o", ".", "--overwrite").err


def test_the_published_schema_is_current(cli):
    """To renew it: sweep schema > docs/config.schema.json"""
    jsonschema.Draft202012Validator.check_schema(json.loads(SCHEMA))
    assert json.loads(cli("schema").out) == json.loads(SCHEMA)


@pytest.mark.parametrize(
    "change",
    [
        {"spann": "5 m"},
        {"span": 5},
        {"section": [{"shape": "rectangle", "width": "90 mm"}]},
        {"section": [{"file": "mill.csv", "shape": "hexagon"}]},
        {"beam": [{"supports": "simple", "loads": [{"type": "point", "value": "1 kN"}]}]},
    ],
)
def test_the_schema_catches_mistakes(change):
    config = tomllib.loads((ROOT / "configs" / "quickstart.toml").read_text("utf-8"))
    assert not VALIDATOR.is_valid(config | change)
