"""`sweep verify`."""

from typing import Annotated

from typer import Option

from sweep.cli.options import StoreArgument, WorkersOption
from sweep.display.counts import counted
from sweep.display.hints import shell_word
from sweep.display.progress import progress_bar
from sweep.errors import SweepError


def command(
    store: StoreArgument,
    repair: Annotated[
        bool, Option("--repair", help="Recompute what is missing or damaged.")
    ] = False,
    workers: WorkersOption = None,
) -> None:
    """Check every file of a store, and name or repair the bad ones.

    \b
    Example:
      sweep verify study.zarr --repair
    """
    import pandas as pd

    from sweep.display.text import printable
    from sweep.store.verify import verify

    with progress_bar("checking") as progress:
        faults = verify(store, repair=repair, workers=workers, progress=progress)
    for block, file, state in faults.itertuples(index=False):
        print(printable(f"{'' if pd.isna(block) else f'block {block}: '}{file} is {state}"))
    if len(faults) and not repair:
        raise SweepError(
            f"{store}: {counted(len(faults), 'fault')}; "
            f"run `sweep verify --repair {shell_word(store)}`"
        )
    repaired = f"repaired {counted(len(faults), 'fault')}; " if len(faults) else ""
    print(printable(f"{store}: {repaired}the store is complete and sound"))
