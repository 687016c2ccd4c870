"""The record holds the arrays that its format lists, whatever fields the axes have."""

import dataclasses
import shutil

import numpy as np
import pytest

from sweep.inputs.config import load_study
from sweep.store.manifest import FORMAT_VERSION
from sweep.store.reader import finished_store
from sweep.store.record.identity import differences
from sweep.store.record.study_arrays import FIRST_FORMAT, format_of, record_of, study_from
from sweep.study.materials import Materials
from tests.studies import ROOT, mixed

FIXTURES = sorted((ROOT / "tests/store").glob("format-*/store.zip"))


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.parent.name)
def test_the_record_of_each_released_format_is_written_again_as_it_was(fixture, tmp_path):
    shutil.unpack_archive(fixture, tmp_path)
    store, version = finished_store(tmp_path / "store.zarr"), int(fixture.parent.name.split("-")[1])
    stored = {path[6:] for path in store.manifest.arrays if path.startswith("study/")}
    assert stored == {name for name, first in FIRST_FORMAT.items() if first <= version}
    assert format_of(stored) == version
    again = record_of(store.study)
    for path in (f"study/{name}" for name in stored):
        np.testing.assert_array_equal(again[path], store.read_whole(path), path, strict=True)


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
    back = study_from(record_of(study).__getitem__, attributes)
    assert differences(study, back, FORMAT_VERSION) == []
