"""Calls of every public function, argument, command and flag of release 0.1.0 (738bcc0).

`results.json` holds what that release answered. It was written by `record`, with that release
first on the path, and is never written again. The means of calling serve later releases too.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import os
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

import sweep
from sweep.cli.main import main
from tests.released.configs_0_2 import CONFIGS, write_files

HERE = Path(__file__).parent
PLANK = {"shape": "rectangle", "width": "2.75 in", "depth": "4.97 in"}
STRESS_LIMITS = "bending_stress_limit='20 MPa', shear_stress_limit='3 MPa'"
STRESS_FLAGS = "--bending-stress-limit 20MPa --shear-stress-limit 3MPa"
COLUMNS = "--unit span=ft --unit load=lbf --unit deflection=in --column span=a --column load=2"
CHARTS = ("share", "map", "critical", "deflection", "modulus", "models", "pareto")

FUNCTIONS = [
    "sweep.evaluate('floor.toml')",
    "sweep.evaluate('everything.toml', workers=1, lazy=True).isel(section=[1, 2, 4], span=[0, 3])",
    "sweep.run('floor.toml', 'a.zarr', workers=1, scheduler=None, overwrite=True).deflection",
    "(seen := [], sweep.run('floor.toml', 'b.zarr', progress=lambda *n: seen.append(n)).area,"
    " seen[-1][0] == seen[-1][1])[1:]",
    "sweep.open('floor.zarr')",
    "{k: v for k, v in sweep.info('floor.zarr').items() if k != 'bytes' and 'version' not in k}",
    "sweep.verify('floor.zarr', repair=True, workers=1, progress=lambda done, total: None)",
    "[sweep.count('quickstart.toml', share) for share in (0.05, '10%', 0.2)]",
    "sweep.count('floor.zarr', 0.1, where='span > 3 m', by='section', workers=1)",
    "sweep.count(sweep.evaluate('floor.toml'), where=['deflection > L/500', 'section = IPE*'])",
    "sweep.query('floor.zarr')",
    "sweep.query('floor.toml', '5%', where=['material = GL24h'], limit=4, sort='deflection',"
    " columns=['depth', 'shear_stress', 'apparent_modulus', 'span_to_depth'], workers=1)",
    "sweep.export('floor.zarr', 'a.csv', 0.1, where='span < 5 m', limit=9, sort='-deflection',"
    " columns=['area'], units='us', overwrite=True, workers=1), Path('a.csv')",
    "sweep.export('floor.toml', 'a.parquet', 0.3), pd.read_parquet('a.parquet')",
    "sweep.critical('floor.toml', '5%', where='material = GL24h', workers=1)",
    f"sweep.lightest('floor.toml', ['L/360', '15 mm'], {STRESS_LIMITS}, depth_limit='0.5 m',"
    " top=2, where='span < 5 m', workers=1)",
    f"sweep.pareto('floor.zarr', 'L/200', {STRESS_LIMITS}, depth_limit='L/5',"
    " where='span = 4 m', workers=1)",
    f"sweep.table('floor.toml', 'L/360', {STRESS_LIMITS}, where='material = GL24h', units='us',"
    " output='a.xlsx', overwrite=True, workers=1), Path('a.xlsx')",
    "sweep.table('floor.zarr', kind='share')",
    *(f"sweep.chart('floor.toml', {kind!r})" for kind in CHARTS),
    "sweep.chart('floor.toml', shear_above='5%', where='span > 3 m', x='span', by='beam',"
    " units='us')",
    "sweep.chart('floor.toml', 'map', x='span', y='section')",
    "sweep.report('floor.toml', 'a.html', shear_above='5%', where='span > 3 m', units='us',"
    " overwrite=True)",
    "sweep.section('IPE300', material='S355', shear_force='100 kN', heights=['150 mm'])",
    "sweep.section('floor.toml', 'HEB300')",
    "sweep.section(PLANK).save('a.svg', units='us', overwrite=True), Path('a.svg')",
    "sweep.beam('everything.toml', beam='everything')",
    "sweep.beam('floor.toml', beam='two', shear_model='energy', material='S355',"
    " section='IPE200', span='5 m', at=[0.5, '7 m'], method='mohr', units='us')",
    "sweep.beam('floor.zarr').save('b.svg', units='us', overwrite=True), Path('b.svg')",
    "sweep.fit('tests.csv', PLANK)",
    "sweep.fit('tests.xlsx', PLANK, 'third-points', at='1/3', shear_model='cowper',"
    " unit={'span': 'ft', 'load': 'lbf', 'deflection': 'in'},"
    " columns={'span': 'a', 'load': 2, 'deflection': 'c'}, sheet='RK', decimal='.')",
    "sweep.catalogue('IPE1*')",
    "sweep.catalogue('GL2*')",
    "issubclass(sweep.SweepError, Exception), issubclass(sweep.SweepWarning, UserWarning)",
]

COMMANDS = [
    "init timber -o mine.toml --overwrite",
    "init --list",
    "run floor.toml --output c.zarr --workers 1 --overwrite --dry-run",
    "run floor.toml --scheduler tcp://127.0.0.1:1 --dry-run",
    "query floor.zarr --shear-above 10% --count",
    "query floor.zarr --shear-above 0.1 --by material --format json",
    "query floor.toml --where 'span > 3 m' --limit 5 --sort deflection --column E --format csv"
    " --units us --workers 1",
    "query floor.zarr --limit 3",
    "query floor.zarr --shear-above 20% -o b.csv --overwrite",
    "critical floor.toml --shear-above 5% --where 'beam = two' --format csv --units us --workers 1",
    f"lightest floor.toml --deflection-limit L/360 {STRESS_FLAGS} --depth-limit 0.5m --top 2"
    " --where 'span < 5 m' --format json --units us --workers 1",
    "lightest floor.toml --pareto --where 'span = 4 m' --format csv",
    f"table floor.toml --deflection-limit L/360 {STRESS_FLAGS} --format csv --units us --workers 1",
    "table floor.toml --deflection-limit L/360 --where 'material = S355' -o a.md --overwrite",
    "table floor.zarr --kind share --format markdown",
    "chart floor.toml --kind map -o c.png --shear-above 5% --where 'beam = two' --x span"
    " --y section --units us --overwrite",
    "chart floor.toml --by material -o c.pdf",
    "report floor.zarr -o b.html --shear-above 5% --where 'beam = two' --units us --overwrite",
    "section IPE300 --material S355 --shear-force 100kN --height 150mm --format json --units us"
    " -o d.png --overwrite",
    "section tee depth=140mm width=200mm web_thickness=20mm flange_thickness=40mm",
    *(
        "beam floor.toml --beam two --shear-model energy --material GL24h --section HEB300"
        f" --span 3m --at 0.4 --method {method} --format json --units us"
        for method in ("macaulay", "integration", "mohr", "virtual-work")
    ),
    "beam floor.zarr -o e.png --overwrite",
    "fit tests.csv rectangle width=2.75in depth=4.97in --format csv --units si",
    f"fit tests.xlsx IPE200 --loading third-points --at 0.5 --shear-model cowper {COLUMNS}"
    " --column deflection=c --sheet RK --decimal . --format json",
    "list 'HEA1*' --format csv --units us",
    "list C24 --format json",
    "info floor.zarr --format json",
    "verify floor.zarr --repair --workers 1",
    "verify nowhere.zarr",
    "bench --cases 2000 --workers 1 --rounds 1 --folder . -o a.json --overwrite --format json",
    "schema",
]
# What these print tells of the release or the machine, so only their exit code is kept.
UNSTEADY = ("init", "run", "info", "bench", "schema")
NUMBER = re.compile(r"(?<![\w.])-?\d[\d,]*\.?\d*(?:e[-+]?\d+)?")


def lay_out(folder):
    """Put the inputs of the calls into `folder`."""
    shutil.copytree(HERE / "inputs", folder, dirs_exist_ok=True)
    tests = pd.read_csv(folder / "tests.csv").set_axis(list("abc"), axis=1)
    tests.to_excel(folder / "tests.xlsx", sheet_name="RK", index=False)
    write_files(folder)
    sweep.run(folder / "floor.toml", folder / "floor.zarr")


def plain(value):
    """A result as JSON holds it."""
    if isinstance(value, xr.Dataset):
        return {name: plain(value[name]) for name in value.variables}
    if isinstance(value, xr.DataArray):
        values = plain(value.values.ravel())
        return {"dims": list(value.dims), "units": value.attrs.get("units"), "values": values}
    if isinstance(value, pd.DataFrame):
        columns = {name: plain(value[name].tolist()) for name in value}
        return {"columns": columns, "units": plain(value.attrs.get("units"))}
    if isinstance(value, Figure):
        return [axes.get_xlabel() for axes in value.axes]
    if isinstance(value, Path):
        return file_content(value)
    if dataclasses.is_dataclass(value):
        names = (field.name for field in dataclasses.fields(value))
        return {n: plain(getattr(value, n)) for n in names if n[0] != "_" and n != "steps"}
    if isinstance(value, dict):
        return {str(key): plain(entry) for key, entry in value.items() if key != "steps"}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(entry) for entry in value]
    if isinstance(value, float | np.floating):
        return float(f"{value:.12g}") if np.isfinite(value) else str(value)
    return value.item() if isinstance(value, np.generic) else value


def file_content(path):
    """A CSV file's cells, the numbers of a file for people, and otherwise its first bytes."""
    if path.suffix == ".csv":
        return csv_cells(path.read_text("utf-8"))
    if path.suffix == ".md":
        return numbers(path.read_text("utf-8"))
    if path.suffix == ".xlsx":
        rows = openpyxl.load_workbook(path).worksheets[0].values
        return {"numbers": [cell for row in rows for cell in row if isinstance(cell, int | float)]}
    return path.read_bytes()[:4].hex()


def csv_cells(text):
    return plain(pd.read_csv(io.StringIO(text)).T.reset_index().to_numpy())


def numbers(text):
    return {"numbers": [float(found.replace(",", "")) for found in NUMBER.findall(text)]}


def call_function(text):
    return plain(eval(text, {"sweep": sweep, "Path": Path, "pd": pd, "PLANK": PLANK, **CONFIGS}))


def run_command(words):
    out, code = io.StringIO(), 0
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        try:
            main(words)
        except SystemExit as stop:
            code = stop.code or 0
    return {"code": code, "out": out.getvalue()}


def call_command(text):
    words = shlex.split(text)
    found = run_command(words)
    if words[0] in UNSTEADY:
        return {"code": found["code"]}
    if "-o" in words:
        found["file"] = file_content(Path(words[words.index("-o") + 1]))
    if "json" in words:
        return found | {"out": plain(json.loads(found["out"]))}
    return found | {"out": (csv_cells if "csv" in words else numbers)(found["out"])}


def signature(name):
    """Each parameter's name, whether it may be given by position, and its default."""
    return [
        [p.name, p.kind == p.POSITIONAL_OR_KEYWORD, None if p.default is p.empty else [p.default]]
        for p in inspect.signature(getattr(sweep, name)).parameters.values()
    ]


def flags(command):
    """The options that a command's help lists."""
    out = run_command([command, "--help"])["out"]
    listed = re.findall(r"^  (-\w, )?(--[\w-]+)", out, re.MULTILINE)
    return [flag.strip(", ") for pair in listed for flag in pair if flag]


def record(calls, commands, more):
    with tempfile.TemporaryDirectory() as folder:
        lay_out(Path(folder))
        os.chdir(folder)
        functions = [name for name in sweep.__all__ if name.islower() and name[0] != "_"]
        results = {text: call_function(text) for text in calls}
        results |= {text: call_command(text) for text in commands}
        results["signatures"] = {name: signature(name) for name in functions}
        results["flags"] = {text.split()[0]: flags(text.split()[0]) for text in COMMANDS}
        os.chdir(HERE)
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in (results | more).items())
    sys.stdout.write("{\n" + ",\n".join(lines) + "\n}\n")
