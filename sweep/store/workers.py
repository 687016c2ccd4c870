"""Making sure, before any work, that a cluster's workers can write a store."""

from typing import Any

from sweep.engine.cluster import release_complaint
from sweep.engine.cluster_watch import Watch
from sweep.errors import SweepError
from sweep.store.places import WORKSPACE, Place
from sweep.store.places.raw_files import unique_name
from sweep.version import __version__

PROBE = f"{WORKSPACE}/probe"


def check_workers(place: Place, client: Any) -> None:
    """Refuse unless every worker sees a file that is written here now, and can write it."""
    content = unique_name().encode()
    place.write(PROBE, [content])
    try:
        answers = Watch(client).ask(
            client.run, _complaint, place, content, __version__, on_error="return"
        )
    finally:
        place.remove(PROBE)
    for worker, answer in answers.items():
        if isinstance(answer, OSError):  # it has died, and the others do its work
            continue
        if isinstance(answer, BaseException):
            answer = f"cannot run shear-sweep ({answer}); install the same release on every worker"
        if answer:
            raise SweepError(f"{place.name}: the worker at {worker} {answer}")


def _complaint(place: Place, content: bytes, version: str) -> str:
    """What keeps this process from writing the store; "" if nothing does."""
    if complaint := release_complaint(version):
        return complaint
    try:
        if (found := place.read(PROBE)) is None or found.tobytes() != content:
            return "cannot see the store; use a shared file system or a URL such as s3://"
        place.write(PROBE, [content])
    except (OSError, SweepError) as error:
        return f"cannot write the store: {error}"
    return ""
