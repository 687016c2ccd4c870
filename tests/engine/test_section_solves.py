"""Each elasticity problem is solved once, ahead of the blocks, and only if a study has one."""

import subprocess
import sys
from contextlib import nullcontext

import numpy as np
import pytest

import sweep
from sweep.engine import section_solves
from sweep.engine.evaluator import Evaluator
from sweep.engine.section_solves import solve_sections
from sweep.inputs.config import load_study
from sweep.mechanics.sections.elasticity import flexure
from sweep.study.solutions import Solutions
from tests.mechanics.sections.building import block, config, outline

MATERIALS = [{"E": ["9 GPa", "11 GPa", "13 GPa"], "G": "600 MPa", "creep": 0.6}]
SINGLE = [{"catalogue": "IPE1?0"}, outline(block(0, 0, 40, 90), scale=[1, 2, 3])]
FLITCH = outline(block(0, 0, 40, 90), {"points": block(40, 0, 45, 90), "material": "S275"})
STUDY = config(*SINGLE, FLITCH, materials=MATERIALS, shear_model=["energy", "elasticity"])
PROBLEMS = 5 + 1 + 3  # the rolled sections, the outline, and the flitch beam in each timber


@pytest.fixture
def solves(monkeypatch):
    calls, solve = [], flexure.solve_flexure
    monkeypatch.setattr(flexure, "solve_flexure", lambda *a, **k: calls.append(a) or solve(*a, **k))
    return calls


def test_a_section_of_one_material_is_solved_once_for_all_materials_and_scales(solves):
    sweep.evaluate(STUDY, workers=2)
    assert len(solves) == PROBLEMS


def test_blocks_find_all_solved_also_under_creep_and_stress_limits(solves):
    beam = {"supports": "simple", "loads": [{"type": "uniform", "value": "1 kN/m", "case": "dead"}]}
    check = {"factors": {"dead": 1}, "sustained": {"dead": 0.5}, "shear_stress": "9 MPa"}
    more = {"beam": [beam], "check": [check], "output": {"variables": ["utilisation"]}}
    study = load_study(STUDY | more)
    solve_sections(study)
    assert len(solves) == PROBLEMS + 3
    Evaluator(study).read(0, ["utilisation"])
    assert len(solves) == PROBLEMS + 3


def test_progress_counts_the_solves_over_several_rounds(monkeypatch):
    seen = []
    monkeypatch.setattr(section_solves, "PROBLEMS_AT_ONCE", 4)
    tick = nullcontext(lambda *counts: seen.append(counts))
    monkeypatch.setattr(section_solves, "progress_bar", lambda title: tick)
    solve_sections(load_study(STUDY), workers=1)
    assert sorted(set(seen)) == [(done, PROBLEMS) for done in (0, 4, 8, 9)]


def test_a_cluster_solves_each_once_for_a_store_of_the_same_bits(solves, tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "processes": False, "dashboard_address": None, "protocol": "inproc"}
    with distributed.Client(threads_per_worker=1, **options):
        stored = sweep.run(STUDY, tmp_path / "a.zarr")
    assert len(solves) == PROBLEMS
    np.testing.assert_array_equal(stored["deflection"], sweep.evaluate(STUDY)["deflection"])


def test_solutions_keep_every_bit_on_their_way_to_a_worker():
    study, received = load_study(STUDY), Solutions()
    solve_sections(study)
    received.add_bytes(study.sections.solved.to_bytes())
    assert len(received) == PROBLEMS
    np.testing.assert_equal(dict(received), dict(study.sections.solved))


def test_a_study_without_them_imports_nothing_for_them():
    script = (
        f"import sys, sweep; sweep.evaluate({config({'catalogue': 'IPE'})!r}); print([name for "
        "name in sys.modules if {'shapely', 'ezdxf', 'elasticity'} & set(name.split('.'))])"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.strip() == "[]", done.stderr
