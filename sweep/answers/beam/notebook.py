"""A case as a notebook shows it."""

from sweep.answers.beam.findings import Findings
from sweep.answers.beam.wording import case_lines, checks_text, limits_text, points_text
from sweep.display.markup import element, html_list, html_pairs, html_picture, html_table


def case_html(findings: Findings) -> str:
    """The verdict and every check, and then one check's tables and picture."""
    verdict, detail, system = findings.verdict, findings.detail, findings.system
    lines = {name.replace("_", " "): text for name, text in case_lines(findings).items()}
    pattern = f", with {detail.notes['pattern']}" if "pattern" in detail.notes else ""
    parts = [
        element("p", element("strong", verdict.sentence())) if verdict.has_limits else "",
        html_list(f"Warning: {text}" for text in findings.warnings),
        html_table(checks_text(verdict, system), system, "Checks"),
        html_pairs(lines),
        html_table(limits_text(detail.case, system), system, f'Limits of "{detail.case.name}"'),
        html_table(detail.reactions, system, f"Reactions{pattern}"),
        html_table(points_text(detail), system, f"Along the beam{pattern}"),
        html_picture(detail.picture(system), "The beam over its diagrams"),
        *(element("pre", working.steps) for working in detail.workings),
    ]
    return str(element("div", *parts))
