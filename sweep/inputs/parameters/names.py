"""Which parameters become coordinates of the dataset, where no name may mean two things."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

import numpy as np

from sweep.errors import SweepError
from sweep.inputs.keys.key_types import KeyPath
from sweep.inputs.parameters.scope import Parameter
from sweep.study.designs import ROW
from sweep.study.study import Study
from sweep.study.variables import AXES, VARIABLES
from sweep.units.kinds import Coordinate

_LABELS = (*AXES[:4], ROW, "check")


def with_coordinates(
    study: Study,
    parameters: Mapping[str, Parameter],
    others: Mapping[str, Parameter],
    columns: Collection[str],
    texts: Mapping[KeyPath, str],
) -> Study:
    """`study` with its parameters that vary, and with those `others` whose names are free.

    The `columns` of the rows are kept even if there is only one row.

    `texts` are those of the config that name parameters. One that a key of its own name takes
    unchanged, as in depth = "$depth", is that key's coordinate.
    """
    designs = study.designs
    assert designs is not None
    own = replace(study, designs=replace(designs, parameters={})).all_coordinates()
    taken = {*AXES, *VARIABLES, *own}
    folded = {name.casefold() for name in (*taken, *designs.dims, "study", "index")}
    found: dict[str, Coordinate] = {}
    for name, parameter in {**parameters, **others}.items():
        coordinate = parameter.coordinate(name)
        if coordinate is None or (parameter.values.size == 1 and name not in columns):
            continue
        is_own = name in taken and _is_taken_as_is(name, texts)
        if name in designs.dims:
            if name in taken and not (is_own and (name == "span" or _lies_along(own, name))):
                raise _two_meanings(name)
        elif name in _LABELS and coordinate.kind == "text":
            name = f"{name}_name"
        elif name in (*taken, ROW) and not is_own and name not in others:
            raise _two_meanings(name)
        if name in designs.dims or name.casefold() not in folded:
            found[name] = coordinate
            folded.add(name.casefold())
    found |= dict(_picked_names(study, found))
    return replace(study, designs=replace(designs, parameters=found | designs.parameters))


def _picked_names(
    study: Study, typed: Mapping[str, Coordinate]
) -> Iterator[tuple[str, Coordinate]]:
    """The section and the material that each row names, spelled as their catalogue does.

    One that was not found stays as it was typed.
    """
    designs = study.designs
    assert designs is not None
    for axis in ("material", "section"):
        choices, name = getattr(designs, f"{axis}s"), f"{axis}_name"
        label, *more = choices.labels
        if more or not label.startswith("$") or designs.dims_of(choices.picks) != (ROW,):
            continue
        own = typed.get(name if label == f"${axis}" else label[1:])
        if name not in designs.dims and (name not in typed or typed[name] is own):
            picks, labels = choices.picks[0], getattr(study, f"{axis}s").labels
            lost = own.values if own and own.kind == "text" else ""
            yield name, Coordinate(np.where(picks < 0, lost, labels[picks]), "text", axis)


def _is_taken_as_is(name: str, texts: Mapping[KeyPath, str]) -> bool:
    return any(path[-1] == name and text.strip() == f"${name}" for path, text in texts.items())


def _lies_along(coordinates: Mapping[str, tuple[Collection[str], Coordinate]], name: str) -> bool:
    return name in coordinates and coordinates[name][0] == (name,)


def _two_meanings(name: str) -> SweepError:
    return SweepError(
        f'"{name}" would mean two things in the dataset, which has that name already; call the '
        f'parameter something else, such as "{name}_1", or rename a column with '
        f'columns = {{ {name}_1 = "its heading" }} in [rows]'
    )
