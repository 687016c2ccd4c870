"""Arguments and options that several commands share."""

from enum import StrEnum
from typing import Annotated

from typer import Argument, Option


class Format(StrEnum):
    """How rows are printed."""

    table = "table"
    csv = "csv"
    excel_csv = "excel-csv"
    json = "json"


class Layout(StrEnum):
    """How a report that is more than rows is printed."""

    table = "table"
    json = "json"


class System(StrEnum):
    """The units in which results are shown."""

    si = "si"
    us = "us"


SourceArgument = Annotated[str, Argument(metavar="SOURCE", help="A store or a config.")]
FormatOption = Annotated[Format, Option("--format", help="How to print the rows.")]
UnitsOption = Annotated[
    System | None, Option("--units", help="Units to show. Default: as the config's spans.")
]
WhereOption = Annotated[
    list[str] | None,
    Option(
        "--where",
        metavar="CONDITION",
        help='Keep what meets a condition, such as "span < 6 m" or "section = IPE*". Repeatable.',
    ),
]
WorkersOption = Annotated[
    int | None, Option("--workers", min=1, metavar="N", help="Threads. Default: all usable cores.")
]
SchedulerOption = Annotated[
    str | None,
    Option("--scheduler", metavar="ADDRESS", help="Work on this dask.distributed cluster."),
]
DecimalOption = Annotated[
    str | None,
    Option(
        "--decimal", metavar="MARK", help='For excel-csv, "." or ",". Default: as this machine.'
    ),
]
StoreArgument = Annotated[str, Argument(metavar="STORE", help="A store's path or URL.")]
OverwriteOption = Annotated[bool, Option("--overwrite", help="Replace the output if it exists.")]
