"""The calculation of one member, from its verdict to its assumptions."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from sweep.answers.beam.calculation import inputs, results
from sweep.answers.beam.calculation.document import PRODUCT, is_page, signatures, write_document
from sweep.answers.beam.detail import Detail, detail_of
from sweep.answers.beam.findings import Findings, Origin
from sweep.answers.beam.verdict import Verdict
from sweep.answers.beam.wording import checks_text
from sweep.display.figures import SUFFIXES, save_figure
from sweep.display.markup import Markup, element, html_list, html_table, joined
from sweep.display.text import stated
from sweep.errors import SweepError, either


def save_case(
    findings: Findings, path: str | os.PathLike[str], system: str, overwrite: bool
) -> None:
    """Write the calculation or the picture, whichever the suffix names."""
    if is_page(path):
        verdict = findings.verdict
        title = title_of(verdict, findings.origin.design.name, system)
        page = calculation(title, verdict, _details(findings, system), findings.origin, system)
        write_document(path, title, [(title, page)], overwrite)
    elif Path(path).suffix.lower() in SUFFIXES:
        save_figure(findings.detail.picture(system), path, overwrite)
    else:
        raise SweepError(
            f"{path}: the name of a picture ends in {either(SUFFIXES)}, "
            'and that of a calculation in ".html"'
        )


def _details(findings: Findings, system: str) -> list[Detail]:
    """The check that governs, and then any other that the user named."""
    governing, request = findings.verdict.governing, findings.request
    asked = findings.detail.case if findings.is_named else governing
    first = [] if asked is governing else [detail_of(governing, request.plain(), system)]
    return [*first, detail_of(asked, request, system)]


def title_of(verdict: Verdict, design: str, system: str) -> str:
    """The design, the beam, its section and its span. A beam's label that has names is left out."""
    study, span = verdict.study, stated(verdict.study.spans[0], "span", system)
    beam = "" if design and "$" in study.beams.base_labels[0] else study.beams.base_labels[0]
    return f"{' · '.join(filter(None, [design, beam]))}: {study.sections.labels[0]}, span {span}"


def calculation(
    title: str,
    verdict: Verdict,
    details: Sequence[Detail],
    origin: Origin,
    system: str,
    anchor: str = "",
) -> Markup:
    """One article. `anchor` is the name by which a summary links to it."""
    chapters = {
        "Beam and loads": inputs.beam_and_loads(verdict, details[0], origin.design, system),
        "Section and materials": inputs.section_and_materials(verdict, system),
        "Checks" if verdict.has_limits else "Results": results.checks(verdict, system),
        **{results.heading(verdict, one): results.diagrams(one, system) for one in details},
        "Working by hand": results.workings(details[-1]),
        "Assumptions": inputs.assumptions(verdict),
    }
    written = [(heading, content) for heading, content in chapters.items() if content]
    numbered = (
        joined([element("h2", f"{number}. {heading}"), content])
        for number, (heading, content) in enumerate(written, 1)
    )
    opening = _opening(title, verdict, origin, system)
    return element("article", *opening, *numbered, signatures(), id=anchor)


def source_line(origin: Origin) -> Markup:
    """What made the page, and from what."""
    return element("p", f"Calculated by {PRODUCT}{f' from {origin.name}' * bool(origin.name)}.")


def warning_list(warnings: Sequence[str]) -> Markup:
    """Warnings, to stand right under a verdict."""
    return html_list((joined([element("b", "Warning: "), text]) for text in warnings), "warnings")


def _opening(title: str, verdict: Verdict, origin: Origin, system: str) -> Iterator[Markup]:
    yield element("h1", title)
    yield source_line(origin)
    yield element("p", element("b", verdict.sentence()), class_=f"verdict {verdict.result or ''}")
    yield warning_list([*verdict.outside_theory(system), *origin.warnings])
    if len(table := checks_text(verdict, system)) > 1:
        yield html_table(table, row_classes=[text.replace(",", "") for text in table["result"]])
