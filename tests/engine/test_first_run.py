import os
import sys

from tests.studies import UNIFORM, finish

# It has no main guard, so a helper that ran it again would print twice.
SCRIPT = f"""
import logging, sweep
from sweep_kernels.force_method import scans
logging.basicConfig(level=logging.INFO, format="%(message)s")
results = sweep.evaluate(
    {{
        "span": "4 m",
        "section": [{{"shape": "rigidity", "EI": "1 MN*m2", "GA": "1 MN"}}],
        "beam": [{{"supports": "simple", "loads": [{UNIFORM!r}]}}],
    }},
    workers=2,
)
print(round(results.shear_deflection.item(), 12), scans.fill_closed.stats.cache_hits.total())
print(scans.scan_steady.signatures)
"""


def test_a_first_run_has_a_helper_compile_only_what_it_needs(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    empty = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    result = finish([sys.executable, "script.py"], cwd=tmp_path, env=empty)
    assert result.stdout == f"{5000 * 4**2 / 8e6} 1\n[]\n", result.stderr
    assert "compiling the kernels for beams; later runs reuse them" in result.stderr
    assert not list(tmp_path.glob("cache/*/*scan_*"))
