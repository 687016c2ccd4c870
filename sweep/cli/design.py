"""What the design commands share: the options for limits, and how rows are printed."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

from typer import Option

from sweep.cli.options import Format
from sweep.cli.terminal import note

if TYPE_CHECKING:
    from sweep.answers.design.frame_stream import Answer

DeflectionLimit = Annotated[
    list[str] | None,
    Option("--deflection-limit", metavar="LIMIT", help='L/360, bay/360 or "20 mm". Repeatable.'),
]
BendingStressLimit = Annotated[
    list[str] | None,
    Option("--bending-stress-limit", metavar="STRESS", help='Such as "160 MPa". Default: none.'),
]
ShearStressLimit = Annotated[
    list[str] | None,
    Option("--shear-stress-limit", metavar="STRESS", help='Such as "2 MPa". Default: none.'),
]
CaseOption = Annotated[
    str | None, Option("--case", metavar="NAME", help="The load case whose load is varied.")
]


def print_answer(
    answer: "Answer", form: Format, units: str | None, hidden: Sequence[str] = ()
) -> None:
    """Stream the rows. A table for people leaves out `hidden`, and says shared labels once."""
    from sweep.answers.design.frame_stream import shared_labels
    from sweep.display.frames import write_frames

    frames = answer.pages()
    for sentence in answer.about:
        note(sentence)
    if form == Format.table:
        if shared := shared_labels(answer.study):
            note("; ".join(f"{axis}: {label}" for axis, label in shared.items()))
        frames = (frame.drop(columns=[*shared, *hidden], errors="ignore") for frame in frames)
    write_frames(frames, form, units, sys.stdout)
