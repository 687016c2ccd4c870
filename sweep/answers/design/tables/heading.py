"""The heading of a table: every size, constant, load, factor and limit that its cells rest on."""

from collections.abc import Sequence

from sweep.answers.design.checklist import Checklist
from sweep.answers.design.descriptions.beams import beam_sentences
from sweep.answers.design.descriptions.conventions import convention_sentences
from sweep.answers.design.descriptions.materials import constants_used
from sweep.answers.design.descriptions.members import material_sentences, section_sentences
from sweep.answers.design.frame_stream import shared_labels
from sweep.answers.design.rounding import Rounding, feet_and_inches
from sweep.engine.source import Array
from sweep.study.study import Study


def basis(
    checklist: Checklist, system: str, scope: Sequence[str], unknown: int | None = None
) -> list[str]:
    """Sentences on the limits, `scope`, the labels that all rows share, and the study.

    The load of the case numbered `unknown` is what the cells hold.
    """
    return [
        *checklist.about(),
        *scope,
        *label_notes(checklist.joined),
        *study_notes(checklist.study, system, checklist.criteria.names, unknown),
    ]


def study_notes(
    study: Study, system: str, limited: Sequence[str] = (), unknown: int | None = None
) -> list[str]:
    """The beams, materials and sections. `limited` are variables that options hold to a limit."""
    used = constants_used(study) | set(limited) | {"bay" for name in limited if "bay" in name}
    return [
        *beam_sentences(study.beams, system, unknown),
        *material_sentences(study, system, used),
        *section_sentences(study, system, used),
        *convention_sentences(study, used),
    ]


def label_notes(study: Study) -> list[str]:
    """The labels that all of a table shares."""
    shared = shared_labels(study).items()
    return [f"{axis.replace('_', ' ').capitalize()}: {name}." for axis, name in shared]


def span_headings(spans: Array, spans_as: Rounding) -> list[str]:
    """The spans with their unit, in as few digits as tell them apart."""
    for digits in range(13):
        if spans_as.feet_inches:
            headings = [feet_and_inches(span, digits + 2, trimmed=True) for span in spans]
        else:
            headings = [f"{span:.{digits + 5}g} {spans_as.unit}" for span in spans / spans_as.scale]
        if len(set(headings)) == len(headings):
            break
    return headings
