"""Deciding, without writing, between starting a store, resuming it and refusing."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from sweep.display.text import size_text
from sweep.engine.plan import Plan
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.store import format_1
from sweep.store.arrays import Damage, ZarrArray
from sweep.store.discovery import find_manifest
from sweep.store.layout import Layout
from sweep.store.manifest import FORMAT_VERSION, Manifest
from sweep.store.places import Place, reaching
from sweep.store.reader import Store
from sweep.store.record.identity import differences
from sweep.store.record.study_arrays import GROUP, format_of, record_of, study_from
from sweep.store.strips import plan_store
from sweep.study.study import Study
from sweep.version import __version__


@dataclass(frozen=True)
class Job:
    """A study and what is already at its place. `kept` is the store there, if it is resumed."""

    study: Study
    place: Place
    found: Manifest | None
    kept: Store | None
    plan: Plan
    layout: Layout

    @property
    def finished(self) -> Store | None:
        """The store that is there, if it holds this study and says that it is complete."""
        return self.kept if self.kept and self.kept.manifest.status == "complete" else None


def prepare(study: Study, place: Place, overwrite: bool, plan: Plan | None = None) -> Job:
    """The job of writing `study` to `place`, or a SweepError if something else would be lost."""
    try:
        found = find_manifest(place, mending=True)
    except SweepError as error:
        raise SweepError(f"{error}. Nothing was written; choose another path") from None
    if found and found.status != "creating":
        with reaching(place):
            recorded = _same_study(study, place, found, overwrite)
        if recorded and _is_kept(found, overwrite):
            return _resuming(study, recorded, place, found)
    plan = plan or plan_store(study)
    return Job(study, place, found, None, plan, Layout.of(study, plan))


def _is_kept(found: Manifest, overwrite: bool) -> bool:
    """Blocks from two releases are never mixed in a run: one of them may correct the other."""
    written_by = found.attributes.get("product_version"), found.format_version
    is_current = written_by == (__version__, FORMAT_VERSION)
    return is_current or (found.status == "complete" and not overwrite)


def _resuming(study: Study, recorded: Study, place: Place, found: Manifest) -> Job:
    """The store keeps its format, its arrays and its record's last bits."""
    manifest, is_first = found, found.format_version == 1
    if is_first and found.attributes["config"] == format_1.UNKNOWN_CONFIG != study.config:
        told = {"config": study.config, "unit_system": study.units}
        manifest = replace(found, attributes=found.attributes | told)
    study = replace(recorded, notes=study.notes)
    kept = Store(place, manifest)
    layout = replace(Layout.of(study, kept.plan), arrays=manifest.arrays)
    return Job(study, place, found, kept, kept.plan, layout)


def _same_study(study: Study, place: Place, found: Manifest, overwrite: bool) -> Study | None:
    """The store's record, if it is of `study`. Another is refused unless it may be overwritten."""
    version, read = found.format_version, _reader(study, place, found)
    if found.status == "lost":
        if not (names := place.entries(GROUP)):  # there is nothing to lose
            return None
        version = format_of(names)
    try:
        about = {"format_version": version, "unit_system": study.units, "config": study.config}
        recorded = study_from(read, about)
        if not (changed := differences(study, recorded, version)):
            return recorded
        why = f"it holds a different study (other {', '.join(changed)})"
    except Damage as damage:
        why = f"its study is unknown, since {damage.key} is {damage.state}"
    if overwrite:
        return None
    raise SweepError(f"{place.name}: {why}; use --overwrite, or choose another path")


def _reader(study: Study, place: Place, found: Manifest) -> Callable[[str], Array]:
    """Reads a record, even a damaged one or one without its manifest, if it is that of `study`."""
    ours = record_of(study)

    def read(path: str) -> Array:
        if found.status == "lost":
            return ZarrArray.holding(path, ours[path]).read(place, None)
        if path not in found.checksums:
            raise Damage(place.name, path, "missing")
        array, checksums = found.arrays[path], found.checksums[path]
        try:
            return array.read(place, checksums)
        except Damage:
            if ours[path].shape == array.shape and array.checksums(ours[path]) == checksums:
                return ours[path]
            raise

    return read


def check_room(job: Job) -> None:
    """Refuse a store that the disk cannot hold. Compression is not counted on: it saves little."""
    needed, free = job.layout.file_bytes(), job.place.free_bytes()
    if free is None or needed <= free or job.finished:
        return
    free += job.place.used_bytes()
    if needed > free:
        raise SweepError(
            f"{job.place.name}: {job.study.cases:,} cases need {size_text(needed)}, and the disk "
            f"has room for {size_text(free)}. Give the config to `sweep query`, which stores "
            'nothing; keep fewer variables or dtype = "float32" in [output]; use coarser ranges; '
            "or write to another disk or to object storage with -o"
        )
