"""The record holds the arrays that its format lists, whatever fields the axes have."""

import dataclasses
import zipfile

import pytest

from sweep.inputs.config import load_study
from sweep.store.manifest import FORMAT_VERSION
from sweep.store.record import beam_arrays, material_arrays, section_arrays
from sweep.store.record.identity import differences
from sweep.store.record.study_arrays import record_of, study_from
from sweep.study.materials import Materials
from tests.studies import ROOT, mixed

LISTS = {"beams": beam_arrays, "materials": material_arrays, "sections": section_arrays}
FIXTURES = sorted((ROOT / "tests/store").glob("format-*/store.zip"))


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.parent.name)
def test_the_lists_name_the_arrays_of_each_released_format(fixture):
    version = int(fixture.parent.name.removeprefix("format-"))
    paths = (name.split("/") for name in zipfile.ZipFile(fixture).namelist())
    stored = {path[2] for path in paths if path[1:2] == ["study"] and path[3:] == ["zarr.json"]}
    listed = {
        f"{axis}_{name}"
        for axis, module in LISTS.items()
        for name, since in module.SINCE.items()
        if since <= version
    }
    assert stored == listed | {"shear_models", "spans", "variables", "encoding"}


def test_a_new_field_does_not_change_the_record():
    study = load_study(mixed())
    wider = dataclasses.make_dataclass(
        "Wider", [("colour", str, "red")], bases=(Materials,), frozen=True
    )
    changed = dataclasses.replace(study, materials=wider(**vars(study.materials)))
    assert record_of(changed).keys() == record_of(study).keys()


def test_a_study_comes_back_from_its_record():
    study = load_study(ROOT / "tests/store/format-1/study.toml")
    attributes = {"format_version": FORMAT_VERSION, "unit_system": "si", "config": "{}"}
    assert differences(study, study_from(record_of(study).__getitem__, attributes)) == []
