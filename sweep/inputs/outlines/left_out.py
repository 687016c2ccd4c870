"""The entities of a drawing that are no part of its section, counted by the reason."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum

_SHOWN = 12


class Reason(Enum):
    """Each value completes "left out ..."."""

    NOT_CHOSEN = "layers that were not chosen"
    HIDDEN = "what is hidden"
    CENTRE = "centre and phantom lines"
    DASHED = "dashed lines"
    ANNOTATION = "text, dimensions and hatching"
    FILL = "filled areas"
    PAPER = "paper space"
    REPEATED = "what is drawn twice or has no length"
    STRAY = "lines that make no loop"
    FRAME = "the frame of the sheet"
    OTHER_PART = "the other parts"


def listed(names: Iterable[str]) -> str:
    """Names in quotes: '"a", "b" and "c"'. A long list is cut short, with a count."""
    quoted = [f'"{name}"' for name in dict.fromkeys(names)]
    if len(quoted) > _SHOWN + 1:
        quoted[_SHOWN:] = [f"{len(quoted) - _SHOWN:,} more"]
    return " and ".join(filter(None, [", ".join(quoted[:-1]), *quoted[-1:]]))


def on_layers(names: Iterable[str]) -> str:
    """Like 'layers "a" and "b"'."""
    distinct = list(dict.fromkeys(names))
    return f"layer{'s' * (len(distinct) > 1)} {listed(distinct)}"


@dataclass
class LeftOut:
    """`counts` is by reason, kind of entity and layer. A block's entities count for each copy."""

    counts: Counter[tuple[Reason, str, str]] = field(default_factory=Counter)

    def add(self, reason: Reason, kind: str, layer: str) -> None:
        """Count one more."""
        self.counts[reason, kind, layer] += 1

    def copy(self) -> "LeftOut":
        """For a reading that may be dropped."""
        return LeftOut(self.counts.copy())

    def entities(self, reason: Reason) -> str:
        """Like '2 LINE, 1 CIRCLE on layer "axes"'; empty if nothing has this reason."""
        kinds: Counter[str] = Counter()
        layers = []
        for (why, kind, layer), count in self.counts.items():
            if why is reason:
                kinds[kind] += count
                layers.append(layer)
        counts = ", ".join(f"{count:,} {kind}" for kind, count in kinds.most_common())
        return f"{counts} on {on_layers(layers)}" if kinds else ""

    def __str__(self) -> str:
        found = ((reason.value, self.entities(reason)) for reason in Reason)
        return "; ".join(f"{why} ({entities})" for why, entities in found if entities)
