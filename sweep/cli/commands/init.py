"""`sweep init`."""

from typing import Annotated

from typer import Argument, Option

from sweep.display.hints import shell_word
from sweep.inputs.examples import copy_example, examples


def command(
    example: Annotated[
        str, Argument(metavar="[EXAMPLE]", help="The example to start from.")
    ] = "quickstart",
    output: Annotated[
        str, Option("-o", "--output", metavar="FILE", help="Where to write the config.")
    ] = "study.toml",
    listing: Annotated[bool, Option("--list", help="List the examples and write nothing.")] = False,
    overwrite: Annotated[bool, Option("--overwrite", help="Replace a file that exists.")] = False,
) -> None:
    """Write a commented config to start from.

    \b
    Example:
      sweep init
      sweep init --list
      sweep init quickstart -o floor.toml
    """
    from sweep.cli.terminal import note

    if listing:
        known = examples()
        width = max(map(len, known), default=0)
        for name, summary in known.items():
            print(f"{name:<{width}}  {summary}")
        return
    written = copy_example(example, output, overwrite)
    note(f"wrote {' and '.join(map(str, written))}; next: sweep run {shell_word(written[0])}")
