"""The answers as a reader meets them: in the report, and at the end of a run."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gprl.core.errors import NOT_A_WARNING
from gprl.evaluation.questions import Question

Answers = Sequence[Mapping[str, Any]]


def with_stored_answers(answers: Answers, stored: Mapping[str, Any] | None) -> list[dict[str, Any]]:
    """Add `stored`: our all-magnitude answer, where this catalog is too thin.

    The five questions on the paper's claims also get their `number`.
    """
    known = [*stored["answers"], *stored.get("findings", [])] if stored else []
    ours = {each["question"]: each["answer"] for each in known}
    numbers = {question.value: question.number for question in Question}
    return [
        {
            **each,
            "number": numbers.get(each["question"]),
            "stored": ours.get(each["question"]) if each["too_thin"] else None,
        }
        for each in answers
    ]


def answers_text(answers: Answers, warnings: Sequence[str], catalog_label: str, quick: bool) -> str:
    lines = ["QUICK RUN, with small populations. Do not quote it."] if quick else []
    lines += [f"Catalog: {catalog_label}.", NOT_A_WARNING, "", *_paragraphs(answers, catalog_label)]
    for warning in warnings:
        lines += [textwrap.fill(f"Warning: {warning}.", 96, subsequent_indent="   "), ""]
    return "\n".join(
        [*lines, "The report is results/report.html; the figures are in paper_figures/.\n"]
    )


def findings_text(findings: Answers) -> str:
    return "\n".join([NOT_A_WARNING, "", *_paragraphs(findings, "")])


def _paragraphs(answers: Answers, usual_catalog: str) -> Iterator[str]:
    def indented(text: str) -> str:
        return textwrap.fill(text, 96, initial_indent="   ", subsequent_indent="   ")

    for each in (each for each in answers if each["answer"]):
        yield f"{each['number']}. {each['question']}" if each.get("number") else each["question"]
        yield indented(each["answer"])
        if each.get("catalog") not in (None, "", usual_catalog):
            yield indented(f"Catalog: {each['catalog']}.")
        if each.get("stored"):
            yield indented(f"Stored result on all magnitudes, not from this run: {each['stored']}")
        yield ""
