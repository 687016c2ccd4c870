"""Calls of what release 0.2.5 (88497a0) added: arguments, attributes, flags and config keys.

`results_0_2.json` holds what that release answered. It was written by running this module with
that release's packages first on the path, and is never written again.
"""

import json

from tests.released import calls, config_keys

LIMITS = f"deflection_limit='L/300', {calls.STRESS_LIMITS}"
STRENGTH = "sweep.beam('checks.toml', check='strength', worst='bending_moment', at=[0.5])"
ZED = "zed depth=200mm width=65mm thickness=2mm lip=18mm"

FUNCTIONS = [
    "sweep.evaluate('checks.toml')",
    "sweep.evaluate(SECTIONS)",
    "sweep.evaluate(MATERIALS)",
    "sweep.run(BEAMS, 'd.zarr', progress=True)",
    "sweep.verify('floor.zarr', progress=False)",
    "sweep.count('checks.toml', where='utilisation > 100%', by='check', scheduler=None)",
    "sweep.query('checks.toml', where=['deflection > bay/360', 'beam = floor'], sort='frequency',"
    " columns=['utilisation', 'end_reaction', 'inner_reaction'], scheduler=None)",
    "sweep.export('checks.toml', 'c.csv', 0.05, excel=True, decimal=',', scheduler=None),"
    " Path('c.csv').read_bytes()[:3].hex(), pd.read_csv('c.csv', sep=';', decimal=',')",
    "sweep.critical('checks.toml', where='check = final')",
    "sweep.lightest('checks.toml')",
    "sweep.pareto('checks.toml', 'bay/300', where='span = 3 m')",
    "(found := sweep.table('checks.toml', step='2 in', feet_inches=True, output='d.csv',"
    " excel=True, decimal=',')), bool(found.attrs['heading']),"
    " pd.read_csv('d.csv', sep=';', decimal=',')",
    "sweep.table('checks.toml', kind='load', case='live', step='0.05 kN/m2')",
    "sweep.table(BEAMS | {'beam': BEAMS['beam'][:1]}, 'bay/300', step='0.1 m', where='span > 1 m')",
    f"sweep.chart('checks.toml', 'span', case='live', {LIMITS})",
    "sweep.report('checks.toml', 'c.html')",
    "(found := sweep.section('L4X4X1/2', lateral='free')).second_moment, found.models",
    "(found := sweep.section(PLANK)).elasticity, found.compared()",
    f"(found := {STRENGTH}), found.limits, found.pattern, found.bays",
]

COMMANDS = [
    "init sawn-joists -o joists.toml",
    "query checks.toml --where 'utilisation > 50%' --format excel-csv --decimal . -o e.csv",
    "query checks.toml --count --scheduler inproc://none --workers 1",
    "lightest checks.toml --format json",
    "table checks.toml --feet-inches --step 2in --format csv",
    "table checks.toml --kind load --case live --format excel-csv --decimal . -o f.csv",
    f"chart checks.toml --kind span --case live --deflection-limit L/300 {calls.STRESS_FLAGS}"
    " -o f.png",
    f"section {ZED} --lateral free --format json",
    "section a.dxf drawing_layers=cut --lateral restrained --format json",
    "beam checks.toml --check final --worst end_reaction --at 0.5 --format json",
    "list 'L4X4X1/2' --format json",
    "list 2x10 --format json",
]


def offered():
    """The config keys, variables and kinds of chart that the release has."""
    from sweep.charts.chart import CHARTS
    from sweep.study.variables import CASE_VARIABLES

    schema = json.loads(calls.run_command(["schema"])["out"])
    keys = sorted(set(config_keys.allowed(schema)))
    return {"keys": keys, "variables": list(CASE_VARIABLES), "charts": list(CHARTS)}


if __name__ == "__main__":
    calls.record(FUNCTIONS, COMMANDS, offered())
