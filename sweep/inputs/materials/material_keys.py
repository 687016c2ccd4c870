"""The kinds of [[material]] table."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from sweep.errors import SweepError, suggestion
from sweep.inputs.keys.key_types import Mistake, Names, Table, checked, swept
from sweep.inputs.keys.swept_values import Swept
from sweep.inputs.readers.material_files import MaterialFile

Pressures = Annotated[Swept, *swept("pressure")]
Densities = Annotated[Swept, *swept("density", "not negative")]


def _read_name(raw: object) -> str:
    if not isinstance(raw, str) or not raw.strip():
        raise SweepError("expected a name, in quotes")
    return raw.strip()


Name = Annotated[str, checked(_read_name, json_schema_input_type=str)]

# A key that may be left out. It keeps its plain type, since a union would add to an error's key.
ABSENT: Any = None


class LibraryMaterials(Table):
    """Shipped materials, by name or pattern."""

    library: Names
    name: Name = ABSENT


class OwnMaterial(Table):
    """A material given by its constants."""

    name: Name = ABSENT
    E: Pressures
    G: Pressures = ABSENT
    nu: Annotated[Swept, *swept("number", "not negative")] = ABSENT
    density: Densities = ABSENT
    bending_strength: Pressures = ABSENT
    shear_strength: Pressures = ABSENT
    apparent_span_to_depth: Annotated[Swept, *swept("number")] = ABSENT
    apparent_loading: Literal["centre", "third_points", "uniform"] = "centre"

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.G is None and self.nu is None:
            raise Mistake("this key is required; or give nu, if the material is isotropic", "G")
        if self.nu is not None and self.nu.values.max() > 0.5:
            raise Mistake(
                f"{self.nu.values.max():g} is above 0.5; give G alone for wood and the like", "nu"
            )
        if "apparent_loading" in self.model_fields_set and self.apparent_span_to_depth is None:
            raise Mistake("this key is required with apparent_loading", "apparent_span_to_depth")
        return self


def choose_material(raw: Mapping[str, Any]) -> type[Table]:
    """The kind of [[material]] table that has these keys."""
    if "library" in raw:
        return LibraryMaterials
    if "file" in raw:
        return MaterialFile
    if "E" not in raw:
        refuse_unknown_keys(raw, ("library", "file", *OwnMaterial.model_fields))
        raise Mistake('give "library", "file", or "E" and "G"')
    return OwnMaterial


def refuse_unknown_keys(raw: Mapping[str, Any], known: tuple[str, ...]) -> None:
    """In a table whose kind is unclear, point out a key that may be the misspelt one."""
    for key in raw:
        if key not in known:
            raise Mistake(f"unknown key{suggestion(str(key), known)}", str(key))
