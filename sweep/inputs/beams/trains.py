"""What cannot be asked of moving loads."""

from collections.abc import Sequence

from sweep.errors import SweepError
from sweep.inputs.beams.beam_keys import BeamTable
from sweep.inputs.beams.check_keys import CheckTable


def check_trains(table: BeamTable, checks: Sequence[CheckTable]) -> None:
    """Refuse two moving loads that act together, and the creep of one alone."""
    trains = {n: load.case for n, load in enumerate(table.loads, 1) if load.type == "moving"}
    each: Sequence[CheckTable | None] = checks
    for check in (each or [None]) if trains else []:
        acting = [n for n, case in trains.items() if check is None or check.factor(case)]
        if len(acting) > 1:
            raise SweepError(
                f"loads[{acting[0]}] and loads[{acting[1]}] are moving loads that act together, "
                "and only one can; join them in one train, with a gap that may be swept, or give "
                "them cases that no check combines"
            )
        for number, case in trains.items():
            if check and number not in acting and check.sustained_share(case):
                raise SweepError(
                    f"loads[{number}] moves, so its creep cannot count alone; give the case "
                    f'"{case}" a factor, or no sustained part'
                )
