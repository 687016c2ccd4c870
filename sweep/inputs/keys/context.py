"""What the resolving of a config's tables shares."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Context:
    """`folder` anchors relative paths. `notes` collects lines to tell the user before a run.

    With `rigid_in_shear` the only shear model is "none", so that no material needs a G.
    Without `labelled`, nobody will read the labels of a large grid of sections.
    `span_range` has the shortest and the longest span, if they are known.
    With `keeps_impossible`, sections and materials that cannot exist keep their places.
    """

    folder: Path
    notes: list[str] = field(default_factory=list)
    rigid_in_shear: bool = False
    labelled: bool = True
    span_range: tuple[float, ...] = ()
    keeps_impossible: bool = False
