"""The answers as a reader meets them: in the report, and as plain text."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gprl.core.errors import NOT_A_WARNING
from gprl.report.abstract import Abstract

Answers = Sequence[Mapping[str, Any]]

STORED_COMMAND = "make all ablations CONFIG=catalog=west_all_magnitudes.parquet"
_WIDTH = 96


def with_stored_answers(answers: Answers, stored: Mapping[str, Any] | None) -> list[dict[str, Any]]:
    """Those that the run answers, with `stored`: our all-magnitude answer, where it is too thin."""
    known = [*stored["answers"], *stored["findings"]] if stored else []
    ours = {each["question"]: each["answer"] for each in known}
    return [
        {**each, "stored": ours.get(each["question"]) if each["too_thin"] else None}
        for each in answers
        if each["answer"]
    ]


def abstract_text(abstract: Abstract) -> str:
    """What a run prints at its end."""
    return "\n".join([*_opening(abstract), "The report is results/report.html\n"])


def answers_text(
    abstract: Abstract, answers: Answers, warnings: Sequence[str], catalog_label: str, quick: bool
) -> str:
    lines = _opening(abstract)
    lines += ["QUICK RUN, with small populations. Do not quote it."] * quick
    lines += [f"Catalog: {catalog_label}.", "", *_paragraphs(answers, catalog_label)]
    lines += _warning_lines(warnings)
    return "\n".join(
        [*lines, "The report is results/report.html; the figures are in paper_figures/.\n"]
    )


def findings_text(findings: Answers, warnings: Sequence[str], folder: str) -> str:
    lines = [*_paragraphs(findings, ""), *_warning_lines(warnings)]
    return "\n".join([*lines, NOT_A_WARNING, f"The results are in {folder}/.\n"])


def _warning_lines(warnings: Sequence[str]) -> Iterator[str]:
    for warning in warnings:
        yield from (textwrap.fill(f"Warning: {warning}.", _WIDTH, subsequent_indent="   "), "")


def _opening(abstract: Abstract) -> list[str]:
    catalog = f"Catalog: {abstract.catalog}. " if abstract.catalog else ""
    paragraphs = (f"{abstract.question} {abstract.verdict}", abstract.text, catalog + NOT_A_WARNING)
    return [line for text in paragraphs for line in (textwrap.fill(text, _WIDTH), "")]


def _paragraphs(answers: Answers, usual_catalog: str) -> Iterator[str]:
    def indented(text: str) -> str:
        return textwrap.fill(text, _WIDTH, initial_indent="   ", subsequent_indent="   ")

    for each in answers:
        yield each["question"]
        if each.get("stored"):
            yield indented(each["stored"])
            yield indented(
                f"That is our stored result on all magnitudes, from `{STORED_COMMAND}`. On this "
                f"run's thinner catalog: {each['answer']}"
            )
        else:
            yield indented(each["answer"])
        if each.get("catalog") not in (None, "", usual_catalog):
            yield indented(f"Catalog: {each['catalog']}.")
        yield ""
