"""What the resolving of a config's tables shares."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Context:
    """`folder` anchors relative paths. `notes` collects lines to tell the user before a run."""

    folder: Path
    notes: list[str] = field(default_factory=list)
