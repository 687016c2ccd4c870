"""What a user may give as `progress`."""

import io
import sys

import pytest

from sweep import SweepError
from sweep.display.progress import progress_bar, reporting


def test_true_draws_a_bar_even_in_a_notebook_or_a_log(capsys):
    with reporting(True, "computing") as tick:
        for done in range(1001):
            tick(done, 1000)
    drawn = capsys.readouterr()
    assert drawn.out == ""
    assert drawn.err.count("\r") == 21
    assert drawn.err.endswith(f"computing [{'#' * 20}] 100%\n")


def test_the_others_draw_nothing(capsys):
    for context in (reporting(False, "a"), reporting(None, "a"), progress_bar("a")):
        with context as tick:
            assert tick is None
    with reporting(print, "a") as tick:
        assert tick is print
    assert capsys.readouterr() == ("", "")
    with pytest.raises(SweepError, match="progress is True, False or a function"):
        reporting("yes", "a")


def test_a_program_without_a_console_gets_no_bar(monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    with reporting(True, "a") as asked, progress_bar("a") as unasked:
        assert asked is unasked is None


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_bar_inside_another_shares_its_display(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    with progress_bar("computing") as outer:
        with progress_bar("solving") as inner:
            inner(1, 2)
        outer(1, 4)
    drawn = screen.getvalue()
    assert all(text in drawn for text in ("computing", "solving", "25%"))
    assert drawn.count("\x1b[?25l") == drawn.count("\x1b[?25h") == 1  # the cursor, hidden and shown
    assert sys.stderr is screen
