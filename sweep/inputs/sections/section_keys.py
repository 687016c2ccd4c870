"""The kinds of [[section]] table."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, create_model, model_validator

from sweep.inputs.keys.key_types import (
    Flag,
    Lengths,
    Mistake,
    Names,
    Table,
    checked,
    one_of,
    swept,
    tagged,
)
from sweep.inputs.keys.section_values import Forces, Lateral, NamedProperties
from sweep.inputs.keys.swept_values import Swept
from sweep.inputs.materials.material_keys import (
    ABSENT,
    CreepFactors,
    Densities,
    Name,
    OwnMaterial,
    Pressures,
    Ratios,
    refuse_unknown_keys,
)
from sweep.inputs.readers.sections.files import SectionFile
from sweep.inputs.sections.outline_keys import (
    Drawing,
    Holes,
    LengthUnit,
    PartNumber,
    Points,
    check_region_keys,
)
from sweep.study.materials import CREEP
from sweep.study.shapes import KEYS, SHAPES

LengthsOrZero = Annotated[Swept, *swept("length", "not negative")]
Masses = Annotated[Swept, *swept("mass_per_length")]
MOST_LAYERS = 1000


class PartMaterials(Swept):
    """The materials that one part may be made of: names, or tables of constants."""


def _read_part(raw: object) -> PartMaterials:
    entries = list(raw) if isinstance(raw, list | tuple) else [raw]
    if not entries or not all(isinstance(entry, str | Mapping) for entry in entries):
        raise Mistake("expected the name of a material, a table of E and G, or a list of those")
    choices = [one if isinstance(one, str) else OwnMaterial.model_validate(one) for one in entries]
    return PartMaterials(np.fromiter(choices, dtype=object))


_PART_INPUT = str | OwnMaterial | list[str | OwnMaterial]
Part = Annotated[Swept, checked(_read_part, json_schema_input_type=_PART_INPUT)]


class AddedValues(NamedProperties):
    """What a table may add to sections that come from elsewhere."""

    lateral: Lateral = ABSENT
    density: Densities = ABSENT
    mass_per_length: Masses = ABSENT
    creep: CreepFactors = ABSENT
    shear_creep: CreepFactors = ABSENT

    @model_validator(mode="after")
    def _check_mass(self) -> Self:
        if self.density is not None and self.mass_per_length is not None:
            raise Mistake("give either density or mass_per_length", "density")
        return self


class CatalogueSections(AddedValues):
    """Shipped sections, by name or pattern."""

    catalogue: Names
    name: Name = ABSENT


class FileSections(AddedValues, SectionFile):
    """Sections read from a table. The added values hold for the rows that lack them."""


class ShapeTable(NamedProperties):
    """Sections of one shape, given by their sizes."""

    shape: str
    name: Name = ABSENT


class PartTable(Table):
    """A part of a section. Without `material`, or `E` and `G`, it takes the swept material."""

    material: Part = ABSENT
    E: Annotated[Swept, *swept("pressure", "not negative")] = ABSENT
    G: Pressures = ABSENT
    E_over_G: Ratios = ABSENT
    density: Densities = ABSENT
    creep: CreepFactors = ABSENT
    shear_creep: CreepFactors = ABSENT
    bending_strength: Pressures = ABSENT
    shear_strength: Pressures = ABSENT
    tension_strength: Pressures = ABSENT
    compression_strength: Pressures = ABSENT
    insulating: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        part = type(self).__name__.lower()
        given = [key for key in ("E", "G", "E_over_G", "density") if getattr(self, key) is not None]
        if given and self.material is not None:
            raise Mistake(f"give either material or the {part}'s own constants", given[0])
        if given and self.E is None:
            raise Mistake(f"this key is required in a {part} that has its own {given[0]}", "E")
        if "E_over_G" in given and ("G" in given or not self.E.values.all()):
            raise Mistake("give G alone" if "G" in given else "where E is zero, give G", "E_over_G")
        for key in CREEP:
            if getattr(self, key) is not None and not given and self.material is None:
                raise Mistake(f"this {part} takes the swept material; give it in [[material]]", key)
        return self


class Layer(PartTable):
    """One layer of a stack. Without `material`, or `E` and `G`, it takes the swept material."""

    thickness: Lengths
    width: LengthsOrZero
    top_width: LengthsOrZero = ABSENT


class Joint(Table):
    """Connectors between two layers, each of `slip_modulus`. Without that, the joint is rigid."""

    slip_modulus: Annotated[Swept, *swept("force_per_length", "not negative")] = ABSENT
    spacing: Lengths = ABSENT
    gap: LengthsOrZero = ABSENT
    creep: CreepFactors = ABSENT

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.slip_modulus is not None and self.spacing is None:
            raise Mistake("this key is required with slip_modulus", "spacing")
        if self.creep is not None and self.slip_modulus is None:
            raise Mistake("a rigid joint does not creep; give it a slip_modulus", "creep")
        return self


def _choose_entry(raw: Mapping[str, Any]) -> type[Table]:
    """A joint has no thickness, and keys of its own."""
    has_own = not raw.keys().isdisjoint(Joint.model_fields.keys() - {"creep"})
    if has_own and "thickness" in raw and "width" not in raw:
        raise Mistake("a joint has no thickness; the space between its layers is gap", "thickness")
    return Joint if has_own and "thickness" not in raw else Layer


StackEntry: Any = one_of(_choose_entry, Layer, Joint)


class StackTable(ShapeTable):
    """Layers from bottom to top, each centred on the last, and bonded to it or joined to it."""

    shape: Literal["stack"]
    layers: Annotated[list[StackEntry], Field(min_length=1, max_length=MOST_LAYERS)]

    @model_validator(mode="after")
    def _check(self) -> Self:
        for index, entry in enumerate(self.layers):
            key, is_joint = f"layers[{index + 1}]", isinstance(entry, Joint)
            face = "bottom" if index == 0 else "top" if index == len(self.layers) - 1 else ""
            if is_joint and face:
                fault = f"a joint cannot be at the {face}, where it joins nothing"
                raise Mistake(f"{fault}; put it between two layers", key)
            if is_joint and isinstance(self.layers[index - 1], Joint):
                raise Mistake("two joints in a row; keep one, or put a layer between them", key)
            if not is_joint and entry.insulating and face:
                fault = f"a layer at the {face} separates nothing"
                cure = "insulation must lie between other layers"
                raise Mistake(f"{fault}; {cure}", f"{key}.insulating")
        return self


class RigidityTable(ShapeTable):
    """A section known by its rigidities. An I-joist's K is 8 GA."""

    shape: Literal["rigidity"]
    EI: Annotated[Swept, *swept("rigidity")]
    GA: Forces = ABSENT
    K: Forces = ABSENT
    depth: Lengths = ABSENT
    mass_per_length: Masses = ABSENT
    creep: CreepFactors = ABSENT
    shear_creep: CreepFactors = ABSENT

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.GA is not None and self.K is not None:
            raise Mistake("give either GA or an I-joist's K", "GA")
        return self


class PropertiesTable(ShapeTable):
    """A section known by its second moment and other properties. It takes the swept material."""

    shape: Literal["properties"]
    area: Annotated[Swept, *swept("area")] = ABSENT
    second_moment: Annotated[Swept, *swept("second_moment")]
    shear_area: Annotated[Swept, *swept("area")] = ABSENT
    depth: Lengths = ABSENT
    centroid: Lengths = ABSENT
    section_modulus: Annotated[Swept, *swept("section_modulus")] = ABSENT
    mass_per_length: Masses = ABSENT

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.centroid is not None and self.depth is None:
            raise Mistake("this key is required with centroid", "depth")
        return self


class Region(PartTable):
    """One region of an outline, or all those on a `layer` of its drawing.

    Without `material`, or `E` and `G`, it takes the swept material.
    """

    points: Points = ABSENT
    layer: Names = ABSENT
    holes: Holes = Field([])


class OutlineTable(ShapeTable):
    """Any cross-section, from points or from a DXF drawing. Regions that touch are bonded."""

    shape: Literal["outline"]
    regions: Annotated[list[Region], Field(min_length=1, max_length=MOST_LAYERS)] = ABSENT
    drawing: Drawing = ABSENT
    drawing_layers: Names = ABSENT
    drawing_part: PartNumber = ABSENT
    unit: LengthUnit = ABSENT
    scale: Annotated[Swept, *swept("number")] = ABSENT
    lateral: Lateral = ABSENT

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.regions is None and self.drawing is None:
            raise Mistake("give either regions or a drawing", "regions")
        if self.drawing is None and self.unit is None:
            raise Mistake('this key is required with regions, such as unit = "mm"', "unit")
        for key in ("drawing_layers", "drawing_part"):
            if getattr(self, key) is not None and self.drawing is None:
                raise Mistake("this key needs a drawing", key)
        check_region_keys(self.regions or [], is_drawn=self.drawing is not None)
        return self


def _sized_table(name: str) -> type[ShapeTable]:
    """The table of a shape whose keys are all lengths."""
    fields: dict[str, Any] = {"shape": (Literal[name], ...)}
    fields |= dict.fromkeys(SHAPES[name].required, (Lengths, ...))
    for key in SHAPES[name].optional:
        lengths = LengthsOrZero if KEYS[key].may_be_zero else Lengths
        fields[key] = (Lateral if key == "lateral" else lengths, ABSENT)
    if name in ("i", "box"):
        fields["web_material"] = (Part, ABSENT)
    about = f'Sections of the shape "{name}".'
    return create_model(f"{name.title()}Table", __base__=ShapeTable, __doc__=about, **fields)


_SPECIAL: dict[str, type[ShapeTable]] = {
    "stack": StackTable,
    "rigidity": RigidityTable,
    "properties": PropertiesTable,
    "outline": OutlineTable,
}
SHAPE_TABLES = {name: _SPECIAL.get(name) or _sized_table(name) for name in SHAPES}


def choose_section(raw: Mapping[str, Any]) -> type[Table]:
    """The kind of [[section]] table that has these keys."""
    if "catalogue" in raw:
        return CatalogueSections
    if "file" in raw:
        return FileSections
    if "shape" not in raw:
        if "drawing" in raw or "regions" in raw:
            raise Mistake('this key is required; use "outline"', "shape")
        tables: list[type[Table]] = [CatalogueSections, FileSections, *SHAPE_TABLES.values()]
        refuse_unknown_keys(raw, tuple(key for table in tables for key in table.model_fields))
        raise Mistake('give "catalogue", "file" or "shape"')
    return tagged("shape", SHAPE_TABLES)(raw)
