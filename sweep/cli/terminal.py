"""What commands say beside their results, on standard error."""

import sys

from sweep.display.progress import progress_bar as progress_bar


def note(text: str) -> None:
    """Tell the user something that is not a result."""
    from sweep.display.text import printable

    print(printable(text), file=sys.stderr)
