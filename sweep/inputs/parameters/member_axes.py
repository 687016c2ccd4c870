"""The materials and the sections of all designs, and which of them each design picks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from sweep import units
from sweep.errors import SweepError, located
from sweep.inputs.keys.context import Context
from sweep.inputs.keys.key_types import KeyPath, validate_as
from sweep.inputs.materials.material_axis import NO_TRUE_E, MaterialEntry, table_materials
from sweep.inputs.parameters.scope import Codes, Faults, Latest, Parameter, Scope, spread
from sweep.inputs.parameters.variants import Variant, Variants, named_texts, rewritten
from sweep.inputs.sections.feasibility import find_faults
from sweep.inputs.sections.section_axis import SectionEntry, refuse_swept_material, table_sections
from sweep.inputs.sections.section_keys import ShapeTable
from sweep.study import size_limits
from sweep.study.designs import Array, Choices
from sweep.study.labels import unique_labels
from sweep.study.materials import Materials
from sweep.study.name_patterns import normal_name
from sweep.study.sections import Sections
from sweep.study.shear_models import SHEAR_MODELS, check_models
from sweep_kernels.sections import codes

# Which entries are at fault, why, and perhaps a closer reason for one of them.
Rule = tuple[Array, str, Callable[[int], str] | None]

_MASSLESS, _HEAVY = (Materials.of([""], E=1.0, G=1.0, density=one) for one in (np.nan, 1.0))


@dataclass(frozen=True)
class Axis:
    """All that is picked, the picks, the codes of their faults, and each design's variant."""

    pool: Any
    choices: Choices
    codes: Codes | None
    variants: list[Array]


class MemberAxis:
    """The tables of one axis. Each is resolved again only when its parameters change."""

    def __init__(
        self, axis: str, entry: Any, tables: Sequence[Any], known: Mapping[str, Parameter]
    ):
        self._axis, self._raw = axis, tables
        self._keys = [f"{axis}[{number}]" for number in range(1, len(tables) + 1)]
        self.tables = [
            Variants(raw, key, partial(validate_as, entry, key=key), known)
            for raw, key in zip(tables, self._keys, strict=True)
        ]
        self._each = [Latest[Axis](table.names) for table in self.tables]
        self._whole = Latest[Axis](name for table in self.tables for name in table.names)

    def resolved(self, scope: Scope, context: Context) -> Axis:
        """The tables end to end."""

        def joined(scope: Scope) -> Axis:
            parts = [self._part(index, scope, context) for index in range(len(self.tables))]
            return self._joined(parts) if len(parts) > 1 else parts[0]

        return self._whole.get(scope, joined)

    def _part(self, index: int, scope: Scope, context: Context) -> Axis:
        return self._each[index].get(scope, partial(self._table, index, context))

    def _entries(self, variant: Variant, key: str, context: Context) -> Any:
        raise NotImplementedError

    def _rules(self, variant: Variant, entries: Any, key: str) -> Iterator[Rule]:
        raise NotImplementedError

    def _table(self, index: int, context: Context, scope: Scope) -> Axis:
        variants, key = self.tables[index], self._keys[index]
        context = replace(context, keeps_impossible=bool(variants.names))
        shape, found = scope.shape_of(variants.names), list[tuple[Variant, Any]]()
        of_designs = Faults(scope, shape)
        variants.each(
            scope, of_designs, lambda v: found.append((v, self._entries(v, key, context)))
        )
        count = min(len(entries) // variant.count for variant, entries in found)
        if count * of_designs.size > size_limits.DESIGN_ENTRIES:
            raise SweepError(f"{key}: {size_limits.too_many_entries(count * of_designs.size)}")
        faults, picks = Faults(scope, (count, *shape)), np.full((count, of_designs.size), -1)
        pool, labels, numbers = list[Any](), [], np.zeros(of_designs.size, np.int64)
        for number, (variant, entries) in enumerate(found):
            if (own := len(entries) // variant.count) != count:
                reason = f"{key}: this stands for {own:,} {self._axis}s, and in other designs for"
                of_designs.add(variant.designs, f"{reason} {count:,}; give one name, not a pattern")
                continue
            start, designs = sum(map(len, pool)), variant.designs if len(found) > 1 else slice(None)
            picks[:, designs] = np.arange(start, start + len(entries)).reshape(count, -1)
            numbers[designs] = number
            pool.append(entries)
            labels.append(entries.labels[:: variant.count])
            for rule in self._rules(variant, entries, key):
                _add(faults, rule, variant, (count, of_designs.size))
        whole, found_codes = type(pool[0]).joined(pool), _merged(of_designs.codes, faults.codes)
        picks = picks.reshape(count, *shape)
        if found_codes is not None:
            whole, picks = _only_picked(whole, np.where(found_codes, -1, picks))
        choices = Choices(self._labels(index, labels), picks)
        return Axis(whole, choices, found_codes, [numbers.reshape(shape)] * (len(found) > 1))

    def _labels(self, index: int, labels: list[Array]) -> Array:
        """Those that all variants share, or else the table's name or the texts that decide."""
        if all(np.array_equal(own, labels[0]) for own in labels[1:]):
            return labels[0]
        start = self._raw[index].get("name") or " ".join(
            f"${n}" for n in self.tables[index].deciding
        )
        shared = np.full(len(labels[0]), start, dtype=object)
        return unique_labels(shared, np.zeros(len(shared), bool))

    def _joined(self, parts: list[Axis]) -> Axis:
        shape = np.broadcast_shapes(*(part.choices.picks.shape[1:] for part in parts))
        starts, picks, faults = np.cumsum([0, *(len(part.pool) for part in parts)]), [], []
        for start, part in zip(starts, parts, strict=False):
            own = part.choices.picks
            picks.append(spread(np.where(own < 0, -1, own + start), (len(own), *shape)))
            faults.append(np.broadcast_to(0 if part.codes is None else part.codes, picks[-1].shape))
        labels = [part.choices.labels for part in parts]
        named = np.repeat(["name" in raw for raw in self._raw], list(map(len, labels)))
        with located(self._axis):
            choices = Choices(unique_labels(np.concatenate(labels), named), np.concatenate(picks))
        has_faults = any(part.codes is not None for part in parts)
        return Axis(
            type(parts[0].pool).joined([part.pool for part in parts]),
            choices,
            np.concatenate(faults) if has_faults else None,
            [numbers for part in parts for numbers in part.variants],
        )


def _add(faults: Faults, rule: Rule, variant: Variant, shape: tuple[int, int]) -> None:
    """A rule that some of a variant's entries break, among faults by entry and design."""
    broken, reason, describe = rule
    by_design = np.broadcast_to(broken.reshape(shape[0], -1), (shape[0], len(variant.designs)))
    entries, designs = np.nonzero(by_design)
    own = entries * variant.count + designs % variant.count
    closer = (lambda nth: describe(int(own[nth]))) if describe else None
    faults.add(entries * shape[1] + variant.designs[designs], reason, closer)


def _merged(of_designs: Codes | None, of_entries: Codes | None) -> Codes | None:
    if of_designs is None or of_entries is None:
        return of_entries if of_designs is None else of_designs[None]
    return np.where(of_designs, of_designs, of_entries)


def _only_picked(pool: Any, picks: Array) -> tuple[Any, Array]:
    """What cannot exist is never solved."""
    used = np.zeros(len(pool) + 1, bool)
    used[picks] = True
    places = np.append(np.cumsum(used[:-1]) - 1, -1)
    return pool.take(np.flatnonzero(used[:-1])), places[picks]


class MaterialAxis(MemberAxis):
    """The [[material]] tables."""

    def __init__(self, tables: Sequence[Any], known: Mapping[str, Parameter]) -> None:
        super().__init__("material", MaterialEntry, tables, known)

    def resolved(self, scope: Scope, context: Context) -> Axis:
        if self.tables:
            return super().resolved(scope, context)
        own = Materials.of(["own"])
        return Axis(
            own, Choices(own.labels, np.zeros((1, *scope.shape_of(())), np.int64)), None, []
        )

    def for_parts(self, resolved: Axis, scope: Scope, context: Context) -> Materials:
        """Those that a part of a section may name, and last a nameless one for all that vary."""
        places = [index for index, table in enumerate(self.tables) if not table.names]
        if len(places) == len(self.tables):
            return resolved.pool  # type: ignore[no-any-return]
        fixed = [self._part(index, scope, context).pool for index in places]
        some = _MASSLESS if np.isnan(resolved.pool.density).all() else _HEAVY
        return Materials.joined([*fixed, some]) if fixed else some

    def _entries(self, variant: Variant, key: str, context: Context) -> Materials:
        return table_materials(variant.tables, key, context)

    def _rules(self, variant: Variant, entries: Materials, key: str) -> Iterator[Rule]:
        if (broken := np.isnan(entries.E)).any():
            yield broken, f"{key}.apparent_span_to_depth: {NO_TRUE_E}", None


class SectionAxis(MemberAxis):
    """The [[section]] tables. Set `materials`, which their parts may name, before resolving."""

    def __init__(
        self,
        tables: Sequence[Any],
        materials: Sequence[Any],
        known: Mapping[str, Parameter],
        about: tuple[Sequence[str], str],
    ) -> None:
        """`about` has the study's shear models and its system of units."""
        tables = [_with_materials(raw, number, materials) for number, raw in enumerate(tables, 1)]
        super().__init__("section", SectionEntry, tables, known)
        self._models, self._unit = about[0], "in" if about[1] == "us" else "mm"
        self.materials = Materials.of(["own"])

    def _entries(self, variant: Variant, key: str, context: Context) -> Sections:
        found = table_sections(variant.tables, key, self.materials, context)
        if self.materials.labels[0] == "own" and np.isnan(self.materials.E[0]):
            refuse_swept_material(found, key)
        if variant.count == 1 or not self._covered(found).any():
            check_models(found, self.materials, self._models)
        return found

    def _covered(self, sections: Sections) -> Array:
        return np.all([SHEAR_MODELS[name].covers(sections) for name in self._models], axis=0)

    def _rules(self, variant: Variant, entries: Sections, key: str) -> Iterator[Rule]:
        if not isinstance(variant.tables, ShapeTable):
            return
        scale = units.factor(self._unit, "length")

        def closer(describe: Any, row: int) -> str:
            return f"{key}.{describe(row, lambda _, size: f'{size / scale:.6g} {self._unit}')}"

        for broken, describe in find_faults(entries):
            reason = describe(int(np.argmax(broken)), lambda name, _: name.replace("_", " "))
            yield broken, f"{key}.{reason}", partial(closer, describe)
        if len(entries.layers):
            limp = entries.any_layer(entries.layers[:, codes.LAYER_G] == 0)
            yield limp, f"{key}: a part has no G; where its E is zero, give G", None
        for name in self._models if variant.count > 1 else ():
            if (model := SHEAR_MODELS[name]).unless:
                reason = f'{key}: "{name}" is not defined for a section {model.exception}'
                yield ~model.covers(entries), reason, None


def _with_materials(raw: Any, number: int, materials: Sequence[Any]) -> Any:
    """A part that names a [[material]] with parameters takes that table, and so follows them."""
    changes = {}
    for path, name in _part_materials(raw, ()):
        for table in materials:
            if not isinstance(table, Mapping) or not any(named_texts(table)):
                continue
            if normal_name(str(table.get("name") or table.get("library"))) != normal_name(name):
                continue
            if "E" not in table or "library" in table or "file" in table:
                raise SweepError(
                    f'section[{number}]: a part names the material "{name}", which changes with '
                    "the design; give that [[material]] its own E and G, or give them to the part"
                )
            changes[path] = table
    return rewritten(raw, changes)


def _part_materials(raw: Any, path: KeyPath) -> Iterator[tuple[KeyPath, str]]:
    if isinstance(raw, str) and {"material", "web_material"} & {*path[-2:]}:
        yield path, raw
    elif isinstance(raw, list | Mapping) and path[-1:] not in [("points",), ("holes",)]:
        for step, entry in raw.items() if isinstance(raw, Mapping) else enumerate(raw):
            yield from _part_materials(entry, (*path, step)) if step != "name" else ()
