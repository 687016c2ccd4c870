"""What Windows does differently with files, paths and shells, by simulation."""

import os
import sys

import pytest

from sweep import SweepError
from sweep.display import output_files
from sweep.display.hints import shell_word
from sweep.display.output_files import replace_file, replacing
from sweep.display.paths import is_remote, local_path


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")


def hold_files(monkeypatch, times):
    real, tries = os.replace, []

    def replace(*paths):
        tries.append(paths)
        if len(tries) <= times:
            raise PermissionError(13, "Access is denied")
        real(*paths)

    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr(output_files, "RETRY_SECONDS", (0,) * 5)
    return tries


def test_a_file_that_a_scanner_holds_is_renamed_once_it_is_free(windows, monkeypatch, tmp_path):
    hold_files(monkeypatch, 5)
    with replacing(tmp_path / "a.csv", overwrite=False) as partial:
        partial.write_text("new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.csv", "new")]


def test_a_file_that_is_open_in_excel_is_kept(windows, monkeypatch, tmp_path):
    hold_files(monkeypatch, 99)
    (tmp_path / "a.csv").write_text("old")
    with (
        pytest.raises(SweepError, match="close it"),
        replacing(tmp_path / "a.csv", True) as partial,
    ):
        partial.write_text("new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.csv", "old")]


def test_elsewhere_a_refusal_is_final(monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    tries = hold_files(monkeypatch, 1)
    with pytest.raises(PermissionError):
        replace_file("a", "b")
    assert len(tries) == 1


@pytest.mark.parametrize(
    ("typed", "path"),
    [
        ("C://dir/a.zarr", "C://dir/a.zarr"),
        (r"C:\dir\a%20b.zarr", r"C:\dir\a%20b.zarr"),
        ("file:///C:/dir/a%20b.toml", "C:/dir/a b.toml"),
        ("file://C:/dir/a.zarr", "C:/dir/a.zarr"),
        ("file://C:\\dir\\a.zarr", "C:\\dir\\a.zarr"),
        ("file:///c%3A/Tr%C3%A4ger", "c:/Träger"),
        ("FILE://localhost/D:/a", "D:/a"),
        ("file://server/share/a.zarr", "//server/share/a.zarr"),
        (r"\\server\share\a.zarr", r"\\server\share\a.zarr"),
    ],
)
def test_paths_of_windows(windows, typed, path):
    assert not is_remote(typed)
    assert local_path(typed) == path


def test_other_urls_are_remote_and_take_only_stores():
    assert is_remote("s3://bucket/a.zarr")
    assert is_remote("simplecache::s3://bucket/a.zarr")
    with pytest.raises(SweepError, match="only a store"), replacing("s3://bucket/a.csv", False):
        pass


def test_a_file_url_without_escapes_finds_a_name_with_a_percent_sign(tmp_path):
    (folder := tmp_path / "above 10%25").mkdir()
    for url in (folder.as_uri(), f"file://{folder.as_posix()}"):
        assert os.path.samefile(local_path(url), folder)


@pytest.mark.parametrize(
    ("word", "on_windows", "on_posix"),
    [
        ("a.zarr", "a.zarr", "a.zarr"),
        (r"C:\work\a.zarr", r"C:\work\a.zarr", r"'C:\work\a.zarr'"),
        ("my floor.zarr", '"my floor.zarr"', "'my floor.zarr'"),
        ("R&D(1),a", '"R&D(1),a"', "'R&D(1),a'"),
        ("my dir\\", '"my dir\\\\"', "'my dir\\'"),
    ],
)
def test_a_hint_is_quoted_for_the_users_shell(monkeypatch, word, on_windows, on_posix):
    for platform, expected in (("win32", on_windows), ("linux", on_posix)):
        monkeypatch.setattr(sys, "platform", platform)
        assert shell_word(word) == expected
