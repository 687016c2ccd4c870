"""The command line as Windows treats it, by simulation."""

import errno
import io
import os
import sys
from types import SimpleNamespace

import pytest
import typer

import sweep
from sweep.cli import terminal
from sweep.cli.main import main
from sweep.display import hints

CONFIG = """
span = ["2 m", "4 m"]
section = [{ name = "Träger 45×220", shape = "rectangle", width = "45 mm", depth = "220 mm" }]
material = [{ library = "C24" }]
beam = [{ supports = "simple", loads = [{ type = "uniform", value = "1 kN/m" }] }]
"""


@pytest.fixture
def config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my floor.toml").write_text(CONFIG, "utf-8")
    return tmp_path / "my floor.toml"


def on_windows(monkeypatch, module):
    """Only for one module: others would reach for what only Windows has."""
    monkeypatch.setattr(module, "sys", SimpleNamespace(**vars(sys) | {"platform": "win32"}))


def test_a_pattern_is_not_replaced_by_the_files_that_it_matches(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "IPE.csv").touch()
    monkeypatch.setattr(typer.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(sys, "argv", ["sweep", "list", "IPE*"])
    with pytest.raises(SystemExit) as stop:
        main()
    assert not stop.value.code
    assert "IPE600" in capsys.readouterr().out


class ClosedPipe(io.TextIOWrapper):
    def write(self, text):
        if text:
            raise OSError(errno.EINVAL, "Invalid argument")
        return super().write(text)


@pytest.mark.parametrize(
    ("stream", "arguments"),
    [
        ("stdout", ["query", "my floor.toml", "--format", "csv"]),
        ("stdout", ["list"]),
        ("stdout", ["--help"]),
        ("stderr", ["run", "my floor.toml"]),
    ],
)
def test_a_closed_pipe_is_no_failure(config, monkeypatch, capsys, stream, arguments):
    on_windows(monkeypatch, terminal)
    with open("pipe", "wb") as file, monkeypatch.context() as patch:
        for system in (sys, terminal.sys):
            patch.setattr(system, stream, ClosedPipe(file, "utf-8"))
        with pytest.raises(SystemExit) as stop:
            main(arguments)
    assert not stop.value.code
    assert capsys.readouterr().err == ""
    assert stream == "stdout" or sweep.info("my floor.zarr")["status"] == "complete"


def test_a_name_that_no_file_can_have_is_still_an_error(monkeypatch):
    on_windows(monkeypatch, terminal)
    with pytest.raises(OSError, match=r"a\?b"), terminal.until_pipe_closes(io.StringIO()):
        raise OSError(errno.EINVAL, "Invalid argument", "a?b")


def test_hints_have_double_quotes(config, cli, monkeypatch):
    on_windows(monkeypatch, hints)
    assert 'sweep run "new floor.toml"' in cli("init", "-o", "new floor.toml").err
    assert 'sweep query "my floor.zarr" ' in cli("run", config.name).err


def test_file_urls_name_configs_stores_and_outputs(config, cli, tmp_path):
    store, table = tmp_path / "my floor.zarr", tmp_path / "my rows.csv"
    assert cli("run", config.as_uri()).code == 0
    assert sweep.count(config.as_uri()) == sweep.count(store.as_uri()) == 2
    assert sweep.export(store.as_uri(), table.as_uri()) == len(table.read_bytes().splitlines()) - 1
    assert cli("init", "-o", (tmp_path / "a b.toml").as_uri()).code == 0
    assert (tmp_path / "a b.toml").exists()


def test_only_the_csv_for_excel_has_a_byte_order_mark(config, cli, tmp_path):
    cli("query", config, "-o", "plain.csv")
    cli("query", config, "-o", "excel.csv", "--format", "excel-csv", "--decimal", ".")
    plain = (tmp_path / "plain.csv").read_bytes()
    assert plain.startswith(b"beam,")
    assert "Träger 45×220" in plain.decode()
    assert (tmp_path / "excel.csv").read_bytes() == b"\xef\xbb\xbf" + plain
    german = cli("query", config, "--format", "excel-csv", "--decimal", ",").out
    assert german.startswith("\ufeffbeam;")
    assert ";Träger 45×220;2;0," in german
    assert (
        "must end in .csv" in cli("query", config, "-o", "a.parquet", "--format", "excel-csv").err
    )
