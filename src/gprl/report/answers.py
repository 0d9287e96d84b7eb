"""The five answers as a reader meets them: in the report, and at the end of a run."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from gprl.core.errors import NOT_A_WARNING
from gprl.evaluation.questions import Question


def with_stored_answers(
    answers: Sequence[Mapping[str, Any]], stored: Mapping[str, Any] | None
) -> list[dict[str, Any]]:
    """Add `number`, and `stored`: our all-magnitude answer, where this catalog is too thin."""
    ours = {each["question"]: each["answer"] for each in stored["answers"]} if stored else {}
    return [
        {
            **each,
            "number": Question(each["question"]).number,
            "stored": ours.get(each["question"]) if each["too_thin"] else None,
        }
        for each in answers
    ]


def answers_text(
    answers: Sequence[Mapping[str, Any]], warnings: Sequence[str], catalog_label: str, quick: bool
) -> str:
    def indented(text: str) -> str:
        return textwrap.fill(text, 96, initial_indent="   ", subsequent_indent="   ")

    lines = ["QUICK RUN, with small populations. Do not quote it."] if quick else []
    lines += [f"Catalog: {catalog_label}.", NOT_A_WARNING, ""]
    for each in (each for each in answers if each["answer"]):
        lines += [f"{each['number']}. {each['question']}", indented(each["answer"])]
        if each["stored"]:
            lines.append(
                indented(f"Stored result on all magnitudes, not from this run: {each['stored']}")
            )
        lines.append("")
    for warning in warnings:
        lines += [textwrap.fill(f"Warning: {warning}.", 96, subsequent_indent="   "), ""]
    return "\n".join(
        [*lines, "The report is results/report.html; the figures are in paper_figures/.\n"]
    )
