"""`sweep bench`."""

import json
import sys
import time
from pathlib import Path
from typing import Annotated

from typer import Option

from sweep.cli.options import Format, FormatOption, OverwriteOption
from sweep.cli.terminal import note
from sweep.display.progress import progress_bar
from sweep.errors import SweepError


def command(
    cases: Annotated[int, Option(min=1, metavar="N", help="Cases in a timing.")] = 40_000_000,
    workers: Annotated[
        int | None, Option(min=1, metavar="N", help="The most workers. Default: all usable cores.")
    ] = None,
    rounds: Annotated[int, Option(min=1, metavar="N", help="Timings of each kind of work.")] = 5,
    folder: Annotated[
        Path, Option(exists=True, file_okay=False, help="A folder on the disk to test.")
    ] = Path(),
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="The JSON result, with its chart beside it as PNG. Default: bench-DATE-TIME.json. "
            "With --compare, a chart of the differences.",
        ),
    ] = None,
    overwrite: OverwriteOption = False,
    compare: Annotated[
        tuple[str, str] | None,
        Option(metavar="FIRST SECOND", help="Compare two saved results, and measure nothing."),
    ] = None,
    form: FormatOption = Format.table,
) -> None:
    """Measure this machine: cases a second, from one worker to all.

    \b
    Example:
      sweep bench -o laptop.json
      sweep bench --compare laptop.json server.json -o compared.png
    """
    if compare:
        _compare(*compare, form, output, overwrite)
        return
    from sweep.cli.bench import pictures, results, timings
    from sweep.cli.bench.machine import machine_line
    from sweep.display.figures import save_figure
    from sweep.display.frames import write_frames
    from sweep.display.output_files import replacing
    from sweep.engine.threads import worker_count

    output = output or Path(time.strftime("bench-%Y%m%d-%H%M%S.json"))
    if output.suffix != ".json":
        raise SweepError(f"{output}: the name of a result must end in .json")
    chart, counts = output.with_suffix(".png"), timings.worker_counts(worker_count(workers))
    with replacing(output, overwrite) as saved, replacing(chart, overwrite) as drawn:
        with progress_bar("measuring") as progress:
            result = timings.measure(cases, counts, rounds, folder, progress)
        saved.write_text(json.dumps(result, indent=1) + "\n")
        save_figure(pictures.scaling_chart(result), drawn)
    note(machine_line(result["machine"]))
    step = "loading the compiled kernels" if result["compile"]["from_cache"] else "compiling"
    note(f"{step} took {result['compile']['seconds']:.2f} s, which no rate includes")
    write_frames([results.scaling_table(result)], form, None, sys.stdout)
    (print if form == Format.table else note)(results.score_line(result))
    for caution in results.cautions(result):
        note(f"warning: {caution}")
    note(f"wrote {output} and {chart}")


def _compare(first: str, second: str, form: Format, output: Path | None, overwrite: bool) -> None:
    from sweep.cli.bench import results
    from sweep.cli.bench.machine import machine_line
    from sweep.display.frames import write_frames

    both = results.read_result(first), results.read_result(second)
    for name, result in zip(("first", "second"), both, strict=True):
        note(
            f"{name}: {machine_line(result['machine'])}; {results.score_line(result) or 'no score'}"
        )
        for caution in results.cautions(result):
            note(f"warning: in the {name}, {caution}")
    formats = {result["format"] for result in both}
    if 1 in formats and (len(formats) > 1 or both[0]["cases"] != both[1]["cases"]):
        note("warning: the work differs, since before release 0.3 it changed with --cases")
    write_frames([results.comparison_table(*both)], form, None, sys.stdout)
    if output:
        from sweep.cli.bench.pictures import comparison_chart
        from sweep.display.figures import save_figure
        from sweep.display.output_files import replacing

        chart = output.with_suffix(".png") if output.suffix == ".json" else output
        with replacing(chart, overwrite) as drawn:
            save_figure(comparison_chart(*both), drawn)
        note(f"wrote {chart}")
