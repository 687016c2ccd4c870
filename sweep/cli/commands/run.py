"""`sweep run`."""

import sys
import time
from typing import Annotated

from typer import Argument, Exit, Option

from sweep.cli.options import SchedulerOption, WorkersOption
from sweep.cli.summaries import cases_line, route_lines, shear_lines, theory_lines
from sweep.cli.terminal import note
from sweep.display.counts import counted
from sweep.display.hints import shell_word
from sweep.display.progress import progress_bar


def command(
    config: Annotated[str, Argument(metavar="CONFIG", help="A TOML file.")],
    output: Annotated[
        str | None,
        Option(
            "--output", "-o", metavar="STORE", help="A path or URL. Default: CONFIG's name.zarr."
        ),
    ] = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    overwrite: Annotated[
        bool, Option("--overwrite", help="Replace a store that holds another study.")
    ] = False,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Check the config, print cases, size and routes, and stop.")
    ] = False,
) -> None:
    """Compute a study into a Zarr store, or resume it.

    \b
    Example:
      sweep run study.toml -o study.zarr
    """
    try:
        _run(config, output, workers, scheduler, overwrite, dry_run)
    except KeyboardInterrupt:
        note("interrupted; the finished blocks are kept, so run the same command again to resume")
        raise Exit(130) from None


def _run(
    config: str,
    output: str | None,
    workers: int | None,
    scheduler: str | None,
    overwrite: bool,
    dry_run: bool,
) -> None:
    from sweep.answers.store_info import info
    from sweep.display.text import figure, printable, size_text
    from sweep.engine.routes import routes_of
    from sweep.engine.warm_up import warm_up
    from sweep.inputs.config import load_study
    from sweep.store.places import place_of
    from sweep.store.run import check_room, default_store, prepare, write_store
    from sweep.store.writer import Crew

    study, place = load_study(config), place_of(default_store(config) if output is None else output)
    job, tell = prepare(study, place, overwrite), print if dry_run else note
    tell(cases_line(study.cases, dict(zip(study.axes, study.shape, strict=True))))
    about = "at most " if study.output.compression != "none" else ""
    files = f"{counted(job.layout.file_count(), 'file')} ({counted(len(job.plan), 'block')})"
    tell(printable(f"{place.name}: {about}{size_text(job.layout.file_bytes())} in {files}"))
    check_room(job)
    if dry_run:
        print(printable("\n".join(route_lines(routes_of(study)))))
        return
    warm_up(study, workers)
    with progress_bar("computing") as progress:
        start = time.perf_counter()
        computed = write_store(job, Crew(workers, progress), scheduler)
        seconds = time.perf_counter() - start
    found = info(place.address)
    if computed:
        kept = f", and kept {study.cases - computed:,}" if computed < study.cases else ""
        rate = f"{computed / seconds:,.0f} cases a second"
        print(f"computed {counted(computed, 'case')} in {figure(seconds, 3)} s ({rate}){kept}")
    else:
        print(f"all {counted(study.cases, 'case')} were already there, and are sound")
    print(
        printable(f"{place.name} holds {size_text(found['bytes'])}"), *shear_lines(found), sep="\n"
    )
    _tell_outside_theory(place.address, workers, scheduler)
    note(f"to see them: sweep query {shell_word(place.name)} --shear-above 10%")


def _tell_outside_theory(address: str, workers: int | None, scheduler: str | None) -> None:
    from sweep.answers.query.outside_theory import tally_store
    from sweep.store.reader import finished_store

    sys.stdout.flush()
    for line in theory_lines(tally_store(finished_store(address), workers, scheduler), "the cases"):
        note(line)
