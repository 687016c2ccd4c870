"""What a run does with whatever is already at its path."""

import errno
import itertools
import json

import pytest
import xarray as xr

import sweep
from sweep.store.locks import locked
from sweep.store.places import Folder, place_of
from tests.studies import files, mixed, write

BLOCK = (2, 2, 3, 11, 20)
OTHER = mixed(span="3 m", output={"variables": ["position"]})


def stamps(path):
    return {file: (file.stat().st_ino, file.stat().st_mtime_ns) for file in path.rglob("*")}


def fail_from(monkeypatch, step):
    """Let the disk be full from this write on."""
    calls, real = itertools.count(), Folder.put

    def write_or_fail(self, key, parts):
        if next(calls) >= step:
            raise OSError(errno.ENOSPC, "No space left on device")
        real(self, key, parts)

    monkeypatch.setattr(Folder, "put", write_or_fail)


@pytest.mark.parametrize("replacing", [False, True])
def test_a_run_that_stops_at_any_write_is_refused_and_then_resumed(
    tmp_path, monkeypatch, replacing
):
    write(mixed(), tmp_path / "whole.zarr", BLOCK)
    expected = files(tmp_path / "whole.zarr")
    writes = len(expected) + 3  # the root is written three times, and the index's group twice
    for step in [1, 2, *range(3, writes - 30, 17), *range(writes - 30, writes, 3), writes - 1]:
        store = tmp_path / f"{step}.zarr"
        if replacing:
            write(OTHER, store)
        with monkeypatch.context() as patch:
            fail_from(patch, step)
            with pytest.raises(sweep.SweepError, match=r"No space left.*same command resumes"):
                write(mixed(), store, BLOCK, overwrite=replacing)
        for read in (sweep.open, sweep.count, sweep.query):
            with pytest.raises(sweep.SweepError, match="unfinished"):
                read(store)
        write(mixed(), store, BLOCK, overwrite=replacing)
        assert files(store) == expected


@pytest.fixture
def half_done(tmp_path, monkeypatch):
    store = tmp_path / "half.zarr"
    write(mixed(), tmp_path / "whole.zarr", BLOCK)
    with monkeypatch.context() as patch:
        fail_from(patch, len(files(tmp_path / "whole.zarr")) - 8)
        with pytest.raises(sweep.SweepError):
            write(mixed(), store, BLOCK, workers=1)
    return store


def test_resuming_computes_only_what_is_missing(half_done):
    before = {f: stamp for f, stamp in stamps(half_done / "deflection/c").items() if f.is_file()}
    assert sweep.info(half_done)["status"] == "running"
    assert xr.open_zarr(half_done).shear_fraction.isnull().any()
    assert 0 < write(mixed(), half_done) < sweep.info(half_done)["cases"]
    assert before
    assert before.items() <= stamps(half_done).items()


def test_repair_finishes_a_run_without_its_config(half_done):
    assert "unfinished" in sweep.verify(half_done, repair=True).state.tolist()
    assert files(half_done) == files(half_done.with_name("whole.zarr"))


def test_blocks_of_another_release_are_not_resumed(half_done):
    root = json.loads((half_done / "zarr.json").read_text())
    root["attributes"]["product_version"] = "0.0.1"
    (half_done / "zarr.json").write_text(json.dumps(root))
    assert write(mixed(), half_done) == sweep.info(half_done)["cases"]


def test_a_study_is_known_by_its_values_and_not_by_its_text(cli, tmp_path):
    config, table, store = tmp_path / "a.toml", tmp_path / "sizes.csv", tmp_path / "a.zarr"
    text = """
        span = ["1.3 m", "2.3 m"]
        section = [{ file = "sizes.csv", shape = "rectangle" }]
        material = [{ library = "C24" }]
        beam = [{ supports = "simple", loads = [{ type = "uniform", value = "5 kN/m" }] }]
    """
    config.write_text(text)
    table.write_text("name,width [mm],depth [mm]\njoist,45,220\n")
    assert cli("run", config, "-o", store).code == 0
    before = stamps(store)
    as_range = '{ from = "1300 mm", to = "2300 mm", count = 2 } # a comment'
    config.write_text(text.replace('["1.3 m", "2.3 m"]', as_range))
    assert "already there" in cli("run", config, "-o", store).out
    table.write_text("name,width [mm],depth [mm]\njoist,45,240\n")
    refused = cli("run", config, "-o", store)
    assert refused.code == 2
    assert "different study (other sections); use --overwrite" in refused.err
    assert stamps(store) == before
    assert cli("run", config, "-o", store, "--overwrite").code == 0
    assert sweep.open(store).depth.values.tolist() == [0.24]


def test_overwriting_keeps_what_a_user_put_in_the_store(tmp_path):
    write(OTHER, tmp_path / "s.zarr")
    (tmp_path / "s.zarr/notes.txt").write_text("mine")
    write(mixed(), tmp_path / "s.zarr", overwrite=True)
    assert (tmp_path / "s.zarr/notes.txt").read_text() == "mine"
    assert not (tmp_path / "s.zarr/position").exists()


def someone_elses(path, kind):
    if kind == "file":
        path.write_text("mine")
    elif kind == "folder":
        path.mkdir()
        (path / "thesis.tex").write_text("mine")
    elif kind == "zarr":
        xr.Dataset({"deflection": ("x", [1.0])}).to_zarr(path, consolidated=False)
    else:  # xarray's copy of one of ours has our attributes
        sweep.run(OTHER, path.with_name("ours.zarr")).to_zarr(path)


@pytest.mark.filterwarnings("ignore:Consolidated metadata")
@pytest.mark.parametrize("kind", ["file", "folder", "zarr", "copy"])
def test_a_path_that_is_not_our_store_is_never_touched(tmp_path, kind):
    someone_elses(tmp_path / "theirs", kind)
    before = stamps(tmp_path)
    with pytest.raises(sweep.SweepError, match=r"not a store of shear-sweep.*Nothing was written"):
        sweep.run(mixed(), tmp_path / "theirs", overwrite=True)
    assert stamps(tmp_path) == before


def test_a_store_that_is_being_written_is_refused(half_done):
    with locked(place_of(half_done)):
        for config in (mixed(), OTHER):
            with pytest.raises(sweep.SweepError, match="another run is writing"):
                sweep.run(config, half_done, overwrite=True)
    assert sweep.run(mixed(), half_done).status == "complete"


def test_a_store_that_will_not_fit_is_refused_with_the_ways_out(tmp_path, monkeypatch):
    monkeypatch.setattr(Folder, "free_bytes", lambda self: 100_000)
    with pytest.raises(sweep.SweepError, match=r"room for 100 kB.*sweep query.*float32"):
        sweep.run(mixed(), tmp_path / "s.zarr")
    assert not (tmp_path / "s.zarr").exists()
