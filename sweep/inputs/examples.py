"""The example configs that ship with the package, and copying one out."""

import os
from pathlib import Path

from sweep.display.output_files import output_path, replacing
from sweep.errors import SweepError, suggestion


def _folder() -> Path:
    package = Path(__file__).resolve().parent.parent
    shipped = package / "examples"
    return shipped if shipped.is_dir() else package.parent / "configs"


def examples() -> dict[str, str]:
    """The name of each example, and the comment on its first line."""
    return {
        path.stem: path.read_text("utf-8").partition("\n")[0].lstrip("# ")
        for path in sorted(_folder().glob("*.toml"))
    }


def copy_example(name: str, place: str | os.PathLike[str], overwrite: bool) -> list[Path]:
    """Write an example to `place`, and beside it any table that it mentions. Return the paths."""
    target = output_path(place)
    known, name = examples(), name.removesuffix(".toml")
    if name not in known:
        raise SweepError(
            f'no example "{name}"{suggestion(name, known) or "; see sweep init --list"}'
        )
    if target.is_dir():
        raise SweepError(f"{target} is a folder; name a file, such as {target / 'study.toml'}")
    config = (_folder() / f"{name}.toml").read_bytes()
    files = {target: config}
    for table in sorted(_folder().glob("*.csv")):
        copy, content = target.parent / table.name, table.read_bytes()
        if table.name.encode() in config and not (copy.is_file() and copy.read_bytes() == content):
            files[copy] = content
    for path in files:
        if os.path.lexists(path) and not overwrite:
            raise SweepError(f"{path} exists; choose another place with -o, or add --overwrite")
    for path, content in files.items():
        with replacing(path, overwrite, make_folder=True) as partial:
            partial.write_bytes(content)
    return list(files)
