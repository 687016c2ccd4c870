"""The kinds of [[material]] table."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from sweep.errors import SweepError, suggestion
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import Mistake, Name, Names, Table, swept
from sweep.inputs.keys.swept_values import Swept
from sweep.inputs.readers.tables.options import TableFile

Pressures = Annotated[Swept, *swept("pressure")]
Densities = Annotated[Swept, *swept("density", "not negative")]
Ratios = Annotated[Swept, *swept("number")]
CreepFactors = Annotated[Swept, *swept("number", "not negative")]

_IN_PLACE_OF_G = "or give nu, if the material is isotropic, or E_over_G"

# A key that may be left out. It keeps its plain type, since a union would add to an error's key.
ABSENT: Any = None


class Additions(Table):
    """What a material of any kind may be given."""

    density: Densities = ABSENT
    bending_strength: Pressures = ABSENT
    shear_strength: Pressures = ABSENT
    tension_strength: Pressures = ABSENT
    compression_strength: Pressures = ABSENT
    creep: CreepFactors = ABSENT
    shear_creep: CreepFactors = ABSENT


class ShearKeys(Table):
    """The ways to give a shear modulus. Beside another of them, `nu` only serves `cowper`."""

    G: Pressures = ABSENT
    E_over_G: Ratios = ABSENT
    nu: Annotated[Swept, *swept("number", "not negative")] = ABSENT

    @model_validator(mode="after")
    def _check_shear_keys(self) -> Self:
        if self.G is not None and self.E_over_G is not None:
            raise Mistake("give either G or E_over_G", "E_over_G")
        if self.nu is not None and self.nu.values.max() > 0.5:
            raise Mistake(
                f"{self.nu.values.max():g} is above 0.5; give G alone for wood and the like", "nu"
            )
        return self


class LibraryMaterials(Additions):
    """Shipped materials, by name or pattern. The other keys replace the library's values."""

    library: Names
    name: Name = ABSENT


class MaterialFile(Additions, ShearKeys, TableFile):
    """Materials read from a table. The constants hold for the rows that lack them."""

    name: str | None = None


class OwnMaterial(Additions, ShearKeys):
    """A material given by its constants."""

    name: Name = ABSENT
    E: Pressures
    apparent_span_to_depth: Ratios = ABSENT
    apparent_loading: Literal["centre", "third_points", "uniform"] = "centre"

    @model_validator(mode="after")
    def _check(self) -> Self:
        if "apparent_loading" in self.model_fields_set and self.apparent_span_to_depth is None:
            raise Mistake("this key is required with apparent_loading", "apparent_span_to_depth")
        if self.apparent_span_to_depth is not None and not gives_shear_modulus(self):
            raise Mistake(f"this key is required with an apparent E; {_IN_PLACE_OF_G}", "G")
        return self


def gives_shear_modulus(table: Table) -> bool:
    """Whether `table` has G, or a key from which it follows."""
    return any(getattr(table, key, None) is not None for key in ShearKeys.model_fields)


def require_shear_modulus(table: Table, key: str, context: Context) -> None:
    """Refuse the table at `key` if it gives no G and the study needs one."""
    if not gives_shear_modulus(table) and not context.rigid_in_shear:
        raise SweepError(f"{key}.G: this key is required; {_IN_PLACE_OF_G}")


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
