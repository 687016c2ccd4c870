"""`sweep info`."""

import json
from typing import Annotated

from typer import Option

from sweep.cli.options import Layout, StoreArgument
from sweep.cli.summaries import cases_line, route_lines, shear_lines
from sweep.display.counts import counted


def command(
    store: StoreArgument,
    form: Annotated[Layout, Option("--format", help="json includes the config.")] = Layout.table,
) -> None:
    """Describe a store: its state, axes, variables, routes, and where shear matters.

    \b
    Example:
      sweep info study.zarr
    """
    from sweep.answers.store_info import info
    from sweep.display.text import printable, size_text

    found = info(store)
    if form == Layout.json:
        print(json.dumps(found, indent=2))
        return
    state = "complete" if found["status"] == "complete" else "unfinished"
    lines = [
        f"{store}: {state}, {size_text(found['bytes'])} in {counted(found['blocks'], 'block')}",
        cases_line(found["cases"], found["axes"]),
        *_axis_lines(store),
        f"variables ({found['dtype']}): {', '.join(found['variables'])}",
        *route_lines(found["routes"]),
        *shear_lines(found),
        f"written by shear-sweep {found['product_version']} in format {found['format_version']}",
    ]
    print(printable("\n".join(lines)))


def _axis_lines(path: str) -> list[str]:
    from sweep.display.text import quantity
    from sweep.store.reader import existing_store

    store, lines = existing_store(path), []
    for axis in store.axes:
        labels = store.coordinate(axis)
        few = list(labels) if len(labels) <= 4 else [*labels[:2], labels[-1]]
        if (kind := store.fields[axis].kind) != "text":
            few = [quantity(value, kind, store.attributes["unit_system"]) for value in few]
        if len(few) < len(labels):
            few.insert(2, "...")
        lines.append(f"  {axis:<12} {' | '.join(few)}")
    return lines
