"""`sweep lightest`."""

from typing import Annotated

from typer import Option

from sweep.cli.design import BendingStressLimit, DeflectionLimit, ShearStressLimit, print_answer
from sweep.cli.options import (
    Format,
    FormatOption,
    SourceArgument,
    UnitsOption,
    WhereOption,
    WorkersOption,
)
from sweep.errors import SweepError


def command(
    source: SourceArgument,
    deflection_limit: DeflectionLimit = None,
    bending_stress_limit: BendingStressLimit = None,
    shear_stress_limit: ShearStressLimit = None,
    depth_limit: Annotated[
        list[str] | None, Option(metavar="LIMIT", help='Such as "600 mm" or L/20. Default: none.')
    ] = None,
    top: Annotated[
        int | None, Option(min=1, metavar="N", help="List the N lightest. Default: 1.")
    ] = None,
    pareto: Annotated[
        bool, Option("--pareto", help="List the Pareto front of mass against deflection.")
    ] = False,
    where: WhereOption = None,
    form: FormatOption = Format.table,
    units: UnitsOption = None,
    workers: WorkersOption = None,
) -> None:
    """Pick the lightest section that passes, beside the pick of bending alone.

    It passes the config's checks and the limits given here. L is the study's span.

    \b
    Example:
      sweep lightest floor.toml --top 3
      sweep lightest study.toml --deflection-limit L/360 --depth-limit "600 mm"
      sweep lightest study.toml --pareto --where "span = 6 m"
    """
    if pareto and top:
        raise SweepError("--pareto lists the whole front; leave out --top")
    from sweep.answers.design.criteria import Criteria
    from sweep.answers.design.lightest import lightest_answer
    from sweep.answers.design.pareto import pareto_answer
    from sweep.answers.query.sources import study_of

    criteria = Criteria.of(deflection_limit, bending_stress_limit, shear_stress_limit, depth_limit)
    if pareto:
        print_answer(
            pareto_answer(study_of(source, designs=True), criteria, where, workers), form, units
        )
    else:
        answer = lightest_answer(study_of(source, designs=True), criteria, top or 1, where, workers)
        print_answer(answer, form, units, hidden=[] if top else ["rank"])
