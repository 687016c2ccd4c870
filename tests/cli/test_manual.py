"""The README and the manual: examples run, shown output is current, and links lead on."""

import re
import shlex
import shutil

import pytest

from tests.studies import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def blocks(page):
    return FENCED.findall(page.read_text("utf-8"))


def sweep_commands(script):
    """The `sweep` commands of a shell block. CI itself runs those that install and test."""
    for command in re.split(r"\n|&&", script):
        words = shlex.split(command, comments=True)
        if words[:1] == ["sweep"] and words[1] != "bench":  # a benchmark has a test of its own
            yield words[1:]


@pytest.mark.filterwarnings("default::sweep.SweepWarning")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda p: p.name)
def test_the_examples_run_and_print_what_is_shown(page, cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "configs", tmp_path / "work/configs")
    monkeypatch.chdir(tmp_path / "work")
    printed = ""
    for language, text in blocks(page):
        if language == "sh":
            results = [cli(*arguments) for arguments in sweep_commands(text)]
            assert [result.err for result in results if result.code] == []
            printed = "".join(result.out + result.err for result in results)
        elif language == "python":
            exec(text, {})
        elif language == "text" and printed:
            # A line that is cut short, or that gives a time, is not compared.
            shown = [line for line in text.splitlines() if not re.search(r"\.\.\.|a second", line)]
            lines = [line.split() for line in printed.splitlines()]
            assert [line for line in shown if line.split() and line.split() not in lines] == []
    monkeypatch.chdir(tmp_path)
    shutil.rmtree(tmp_path / "work")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text("utf-8")):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
