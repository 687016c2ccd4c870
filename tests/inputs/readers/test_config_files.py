import codecs

import pytest

from sweep import SweepError
from sweep.inputs.readers.formats.config_files import read_config
from sweep.inputs.readers.formats.text import read_text

TEXT = '# Träger\nE = "210000 N/mm²"\n'


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be", "cp1252"],
)
def test_any_encoding_and_line_end(tmp_path, encoding, ending):
    path = tmp_path / "study.toml"
    path.write_bytes(TEXT.replace("\n", ending).encode(encoding))
    assert read_text(path, 1000) == TEXT
    assert read_config(path) == {"E": "210000 N/mm²"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (codecs.BOM_UTF16_LE + b"a\0b", "not a text file"),
        (b"#" * 101, "larger than the limit"),
    ],
)
def test_files_that_are_refused(tmp_path, content, message):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(SweepError, match=message):
        read_text(tmp_path / "file", 100)


def test_a_stray_byte_does_not_garble_the_rest(tmp_path):
    (tmp_path / "file").write_bytes(TEXT.encode() + "# é".encode("cp1252"))
    assert read_text(tmp_path / "file", 100) == TEXT + "# é"


def test_a_missing_file_and_a_folder(tmp_path):
    (tmp_path / "floor.toml.txt").touch()
    with pytest.raises(SweepError, match=r'no such file; did you mean "floor\.toml\.txt"'):
        read_config(tmp_path / "floor.toml")
    with pytest.raises(SweepError, match="folder"):
        read_config(tmp_path)


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("span = 5 m", "in quotes"),
        ("span = { from = 1 m, to = 2 m, count = 3 }", "in quotes"),
        ("span = “5 m”", "straight quotes"),
        ('file = "C:\\Users\\mill.csv"', "with / in place"),
        ('width = "6""', "inches as in"),
        ("nu = 0,3", "decimal point"),
        ("nu = .3", "a zero before"),
        ("at = 1/3", "fraction in quotes"),
        ("supports = simple", "text in quotes"),
        ("span: 5 m", "key = value"),
        ('width = "90 mm", "140 mm"', "brackets"),
        ("first = 2", "given twice"),
    ],
)
def test_slips_get_their_line_and_cure(tmp_path, line, cure):
    (tmp_path / "study.toml").write_text(f"first = 1\n{line}\nlast = 1\n", "utf-8")
    with pytest.raises(SweepError, match=f"^line 2: .*{cure}"):
        read_config(tmp_path / "study.toml")


@pytest.mark.parametrize("text", ["", "a = " + "[" * 5000, "a = " + "9" * 5000], ids=len)
def test_empty_and_outlandish_configs(tmp_path, text):
    (tmp_path / "study.toml").write_text(text)
    with pytest.raises(SweepError, match=r"empty|too deeply"):
        read_config(tmp_path / "study.toml")
