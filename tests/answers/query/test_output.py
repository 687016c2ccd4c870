"""What the commands print, and what is exported."""

import contextlib
import io
import json
import logging
import os
import signal
import subprocess

import numpy as np
import pandas as pd
import pytest

import sweep
from sweep.answers.query import csv_stream, export
from sweep.display.frames import write_frames
from tests.studies import BEAMS, command, mixed, write


def test_count_prints_the_bare_integer(cli, store, every_case):
    result = cli("query", store, "--shear-above", "10%", "--count")
    assert (result.out, result.err) == (f"{(every_case.shear_fraction > 0.1).sum()}\n", "")


@pytest.mark.parametrize(
    ("units", "column", "metres"),
    [("si", "deflection [mm]", 0.001), ("us", "deflection [in]", 0.0254)],
)
def test_csv_and_json_headers_carry_units(cli, store, units, column, metres):
    asked = ("query", store, "--shear-above", 0.5, "--units", units, "--format")
    expected = sweep.query(store, 0.5).deflection
    csv = pd.read_csv(io.StringIO(cli(*asked, "csv").out))
    np.testing.assert_allclose(csv[column] * metres, expected, rtol=1e-12)
    records = json.loads(cli(*asked, "json").out)
    np.testing.assert_allclose([row[column] * metres for row in records], expected, rtol=1e-12)


def test_units_follow_the_config(cli, tmp_path):
    write(mixed(span="12 ft"), tmp_path / "us.zarr")
    table = pd.read_csv(io.StringIO(cli("query", tmp_path / "us.zarr", "--format", "csv").out))
    assert set(table["span [ft]"]) == {12}


def test_names_stay_text(cli, tmp_path):
    beams = [BEAMS[0] | {"name": "=1+1"}, BEAMS[0] | {"name": "[red]a\x1b[2J"}]
    write(mixed(beam=beams, span="2 m"), tmp_path / "s.zarr")
    assert "\n'=1+1," in cli("query", tmp_path / "s.zarr", "--format", "csv").out
    for arguments in (["query"], ["info"], ["query", "--format", "csv"]):
        printed = cli(*arguments, tmp_path / "s.zarr").out
        assert "[red]a\\x1b[2J" in printed
        assert "\x1b" not in printed


@pytest.mark.parametrize("suffix", [".csv", ".parquet"])
def test_export_streams_every_match(cli, store, tmp_path, suffix):
    if suffix == ".parquet":
        pytest.importorskip("pyarrow")
    path, read = tmp_path / f"out{suffix}", pd.read_csv if suffix == ".csv" else pd.read_parquet
    expected = sweep.query(store, 0.1)
    assert cli("query", store, "--shear-above", 0.1, "-o", path).code == 0
    keys = ["beam", "shear_model", "material", "section"]
    found = read(path).sort_values([*keys, "span [m]"])
    ordered = expected.sort_values([*keys, "span"])
    np.testing.assert_allclose(found["deflection [mm]"], 1000 * ordered.deflection, rtol=1e-12)
    with pytest.raises(sweep.SweepError, match="the file exists"):
        sweep.export(store, path, 1.0)
    with pytest.raises(sweep.SweepError, match="no variable"):
        sweep.export(store, path, where="sag > 1 m", overwrite=True)
    assert len(read(path)) == len(expected)
    assert sweep.export(store, path, 1.0, overwrite=True) == len(read(path)) == 0
    assert list(tmp_path.iterdir()) == [path]


def test_the_summary_of_a_run_counts_the_usual_thresholds(cli, store, every_case):
    expected = {t: int((every_case.shear_fraction > t).sum()) for t in (0.05, 0.1, 0.2)}
    assert sweep.info(store)["shear_above"] == expected
    assert f"shear above 20%: {expected[0.2]:,} cases" in cli("info", store).out


def test_the_summary_needs_no_stored_shear_fraction(store, tmp_path):
    write(mixed(output={"variables": "deflection"}), tmp_path / "s.zarr")
    assert sweep.info(tmp_path / "s.zarr")["shear_above"] == sweep.info(store)["shear_above"]


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_shows_the_first_rows_and_the_full_count(store):
    screen, terminal = os.openpty()
    arguments = command("query", store, "--shear-above", "10%")
    with subprocess.Popen(arguments, stdout=terminal, stderr=subprocess.PIPE, text=True) as process:
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):  # how a pseudo-terminal ends
            while more := os.read(screen, 4096):
                shown += more
        told = process.stderr.read()
    os.close(screen)
    assert len(shown.splitlines()) == 2 + 20
    assert f"{sweep.count(store, 0.1):,} of 9,768 cases match; the first 20 are shown" in told


def test_a_closed_pipe_ends_the_command_quietly(store):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command("query", store, "--format", "csv"), **pipes) as process:
        assert process.stdout.readline().startswith(b"beam,")
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize("units", ["si", "us"])
def test_exported_csv_is_that_of_the_rows_as_a_frame(tmp_path, monkeypatch, dtype, units):
    monkeypatch.setattr(csv_stream, "CHUNK_ROWS", 100)
    monkeypatch.setattr(csv_stream, "MOST_NAMES_AT_ONCE", 4)
    config, stream = mixed(output={"dtype": dtype}), io.StringIO()
    asked = {"sort": "-span", "columns": ["shape", "web_thickness", "area", "span_to_depth"]}
    write_frames([sweep.query(config, 0.1, **asked)], "csv", units, stream)
    sweep.export(config, tmp_path / "a.csv", 0.1, units=units, **asked)
    assert (tmp_path / "a.csv").read_bytes() == stream.getvalue().encode()


def test_more_rows_than_excel_shows_are_a_warning(store, tmp_path, monkeypatch):
    monkeypatch.setattr(export, "EXCEL_ROWS", 10)
    assert sweep.export(store, tmp_path / "a.csv", limit=9, excel=True) == 9
    with pytest.warns(sweep.SweepWarning, match="only 9 of its 10 rows"):
        sweep.export(store, tmp_path / "b.csv", limit=10, excel=True)


def test_ctrl_c_ends_an_export_quietly_and_leaves_no_file(
    cli, store, tmp_path, monkeypatch, caplog
):
    def interrupted(*_):
        try:
            signal.raise_signal(signal.SIGINT)
        finally:
            logging.getLogger("distributed").error("a transfer was cut short")

    monkeypatch.setattr(csv_stream, "csv_header", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = cli("query", store, "-o", tmp_path / "a.csv")
    finally:
        logging.disable(logging.NOTSET)
        signal.signal(signal.SIGINT, before)
    assert (result.code, result.err, caplog.text) == (130, "", "")
    assert not list(tmp_path.iterdir())
