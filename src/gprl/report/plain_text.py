"""The abstract and the answers as plain text."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

import pandas as pd

from gprl.core.errors import NOT_A_WARNING
from gprl.report.abstract import Abstract
from gprl.report.answers import Answer
from gprl.report.findings import findings
from gprl.studies.evidence.design import OWN_REGIONS

STORED_COMMAND = "make all ablations CONFIG=catalog=west_all_magnitudes.parquet"
_WIDTH = 96


def abstract_text(
    abstract: Abstract, findings: Sequence[Answer], warnings: Sequence[str], methods: str
) -> str:
    """What a run prints at its end. Only a study of the user's regions has `methods`."""
    lines = _opening(abstract)
    for each in (each for each in findings if each.experiment == OWN_REGIONS):
        lines += [f"Each rule in {each.region}, and their mean:", _table(each), ""]
    lines += _warning_lines(warnings)
    if methods:
        lines += ["Methods, for a paper (results/methods.txt):", methods]
        lines.append("The figure to show is paper_figures/extra_finding.png")
    return "\n".join([*lines, "The report is results/report.html\n"])


def filled(paragraphs: Iterable[str]) -> str:
    return "\n".join(
        f"{textwrap.fill(text, _WIDTH, break_on_hyphens=False)}\n" for text in paragraphs
    )


def _table(answer: Answer) -> str:
    return textwrap.indent(pd.DataFrame(answer.table).to_string(index=False), "   ")


def answers_text(
    abstract: Abstract,
    answers: Sequence[Answer],
    warnings: Sequence[str],
    catalog_label: str,
    quick: bool,
) -> str:
    lines = _opening(abstract)
    lines += ["QUICK RUN, with small populations. Do not quote it."] * quick
    lines += [f"Catalog: {catalog_label}.", "", *_paragraphs(answers, catalog_label)]
    lines += _warning_lines(warnings)
    return "\n".join(
        [*lines, "The report is results/report.html; the figures are in paper_figures/.\n"]
    )


def evidence_text(table: pd.DataFrame, warnings: Sequence[str]) -> str:
    """What `make evidence` prints at its end."""
    lines = [*_paragraphs(findings(table), ""), *_warning_lines(warnings)]
    return "\n".join([*lines, NOT_A_WARNING, "The results are in results/evidence/.\n"])


def _warning_lines(warnings: Sequence[str]) -> Iterator[str]:
    for warning in warnings:
        yield from (textwrap.fill(f"Warning: {warning}.", _WIDTH, subsequent_indent="   "), "")


def _opening(abstract: Abstract) -> list[str]:
    catalog = f"Catalog: {abstract.catalog}. " if abstract.catalog else ""
    paragraphs = (f"{abstract.question} {abstract.verdict}", abstract.text, catalog + NOT_A_WARNING)
    return [line for text in paragraphs for line in (textwrap.fill(text, _WIDTH), "")]


def _paragraphs(answers: Sequence[Answer], usual_catalog: str) -> Iterator[str]:
    def indented(text: str) -> str:
        return textwrap.fill(text, _WIDTH, initial_indent="   ", subsequent_indent="   ")

    for each in answers:
        yield each.question
        if each.stored:
            yield indented(each.stored)
            yield indented(
                f"That is our stored result on all magnitudes, from `{STORED_COMMAND}`. On this "
                f"run's thinner catalog: {each.answer}"
            )
        else:
            yield indented(each.answer)
        if each.table:
            yield _table(each)
        if each.catalog not in ("", usual_catalog):
            yield indented(f"Catalog: {each.catalog}.")
        yield ""
