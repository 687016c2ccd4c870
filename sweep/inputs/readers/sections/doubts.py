"""What a reading of sections assumed, and the file does not bear out."""

import numpy as np

from sweep.display.counts import counted
from sweep.inputs.readers.sections.checks import TOLERANCE
from sweep.inputs.readers.sections.readings import CLOSE, Choice, Reading
from sweep.inputs.readers.sections.shapes import Basis, Group
from sweep.inputs.readers.tables.notes import Report, lines_text
from sweep.inputs.readers.tables.table_reader import Mask

_ALSO = {
    "i": 'a "tee", a "channel" or a "box"',
    "box": 'an "i", a "tee" or a "channel"',
    "cee": 'a "zed"',
    "tube": 'a square "box" or an "angle"',
}


def is_disproved(group: Group, choice: Choice) -> str:
    """The reason to refuse a shape that nothing names, where both of the file's values deny it."""
    main = choice.readings[0]
    errors = np.abs([main.check.area_error, main.check.moment_error])
    denied = (errors > TOLERANCE).all(axis=0) & (choice.places == 0)
    if group.basis in (Basis.STATED, Basis.NAMED) or 2 * denied.sum() <= len(denied):
        return ""
    area, moment = (
        np.exp(np.median(error[denied]))
        for error in (main.check.area_error, main.check.moment_error)
    )
    return (
        "no shape gives the file's own area and second moment; as "
        f'"{main.shape}" they are {area:.3g} and {moment:.3g} times the file\'s. '
        'Check "unit" and "columns"; a shape that is not modelled can be read as "properties"'
    )


def mention_doubts(
    report: Report, group: Group, choice: Choice, reading: Reading, chosen: Mask
) -> None:
    """Warn of each assumption behind the `chosen` rows, unless the file bears it out."""
    misfit = reading.check.misfit
    lines = np.array([row.line for row in group.rows])
    is_mixed = len({choice.readings[place].shape for place in np.unique(choice.places)}) > 1

    def unproven(within: float) -> Mask:
        """Where most rows are borne out, the others have a blank or a misprint."""
        fits = misfit <= within
        return chosen & ~fits & (is_mixed or 2 * (fits & chosen).sum() <= chosen.sum())

    def warn(rows: Mask, text: str) -> None:
        if text and rows.any():
            where = f"{counted(int(rows.sum()), 'row')} ({lines_text(lines[rows].tolist())})"
            report.cautions.append(f"{where}: {text}")

    if group.basis is Basis.ASSUMED and reading.shape in _ALSO:
        warn(
            unproven(TOLERANCE),
            f'nothing tells the shape, so "{reading.shape}" was assumed, though '
            f"{_ALSO[reading.shape]} has the same columns; say which with shape",
        )
    for text in reading.reader.assumed:
        warn(unproven(TOLERANCE), text)
    warn(unproven(CLOSE), reading.corners.assumed)
    warn(chosen, reading.corners.caution)
    if group.basis is Basis.NAMED and reading.shape not in group.family.shapes:
        warn(chosen, f'read as "{reading.shape}", against their names, by the file\'s own values')
    if choice.rival and choice.rival != reading.shape:
        warn(chosen, f'the file\'s own values are those of "{choice.rival}", not "{reading.shape}"')
