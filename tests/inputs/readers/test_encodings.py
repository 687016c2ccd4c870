import os

import pytest

import sweep
from tests.studies import command, finish, mixed


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1251", "Брус"), ("cp932", "表ソ"), ("gbk", "梁")]
)
def test_a_code_page_can_be_named(tmp_path, encoding, name):
    table = tmp_path / "sizes.csv"
    table.write_text(f"name,width [mm],depth [mm]\n{name},45,220\n", encoding)

    def labels(encoding):
        config = mixed(section=[{"file": str(table), "encoding": encoding}])
        return sweep.evaluate(config).section.values.tolist()

    assert labels(encoding) == [name]
    with pytest.raises(sweep.SweepError, match='not in the encoding "ascii"'):
        labels("ascii")
    with pytest.raises(sweep.SweepError, match='no encoding "russian"'):
        labels("russian")


def test_piped_output_is_utf_8_in_any_locale(tmp_path):
    sweep.run(
        mixed(material=[{"name": "Föhre", "E": "9 GPa", "G": "1 GPa", "density": "1 t/m3"}]),
        tmp_path / "s.zarr",
    )
    arguments = command("query", tmp_path / "s.zarr", "--limit", 1, "--format", "csv")
    result = finish(arguments, env=os.environ | {"PYTHONIOENCODING": "ascii"}, encoding="utf-8")
    assert ",Föhre," in result.stdout
