"""The abstract and the answers as plain text."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

import pandas as pd

from gprl.core.errors import NOT_A_WARNING
from gprl.report.abstract import Abstract
from gprl.report.answers import HOW_TO_CHECK_STORED, Answer, Table
from gprl.report.findings import findings

_WIDTH, _INDENT = 96, "   "


def abstract_text(
    abstract: Abstract, answers: Sequence[Answer], warnings: Sequence[str], methods: Sequence[str]
) -> str:
    """What a run prints at its end. Only a study of the user's regions has `methods`."""
    each_rule = (
        f"{each.question}\n{_table(each.table)}" for each in answers if each.name == "each_rule"
    )
    parts = [*_opening(abstract), *each_rule, *_warnings(warnings)]
    if methods:
        parts.append(f"Methods, for a paper (results/methods.txt):\n{filled(methods)}")
        parts.append("The figure to show is paper_figures/extra_finding.png")
    return "\n\n".join([*parts, "The report is results/report.html\n"])


def answers_text(
    abstract: Abstract, answers: Sequence[Answer], warnings: Sequence[str], quick: bool
) -> str:
    mark = ["QUICK RUN, with small populations. Do not quote it."] * quick
    end = "The report is results/report.html; the figures are in paper_figures/.\n"
    parts = [*_opening(abstract), *mark, *map(_in_full, answers)]
    if any(answer.is_stored for answer in answers):
        parts.append(_wrapped(f"On the stored results above: {HOW_TO_CHECK_STORED}"))
    return "\n\n".join([*parts, *_warnings(warnings), end])


def evidence_text(table: pd.DataFrame, warnings: Sequence[str]) -> str:
    """What `make evidence` prints at its end."""
    end = f"{NOT_A_WARNING}\nThe results are in results/evidence/.\n"
    return "\n\n".join([*map(_in_full, findings(table)), *_warnings(warnings), end])


def filled(paragraphs: Iterable[str]) -> str:
    return "\n\n".join(_wrapped(text) for text in paragraphs)


def _opening(abstract: Abstract) -> Iterator[str]:
    catalog = f"Catalog: {abstract.catalog}. " if abstract.catalog else ""
    return map(
        _wrapped,
        (f"{abstract.question} {abstract.verdict}", abstract.text, catalog + NOT_A_WARNING),
    )


def _warnings(warnings: Sequence[str]) -> Iterator[str]:
    return (_wrapped(f"Warning: {warning}.") for warning in warnings)


def _in_full(answer: Answer) -> str:
    source = " This is a stored result, not from this run." * answer.is_stored
    text, catalog = f"{answer.verdict} {answer.text}".strip(), f"Catalog: {answer.catalog}.{source}"
    lines = (
        answer.question,
        _wrapped(text, _INDENT),
        _table(answer.table),
        _wrapped(catalog, _INDENT),
    )
    return "\n".join(filter(None, lines))


def _table(table: Table) -> str:
    """In columns if they fit, and else a row to a paragraph."""
    frame = pd.DataFrame(table).drop(columns="figure", errors="ignore")
    text = frame.to_string(index=False) if table else ""
    if len(text.partition("\n")[0]) <= _WIDTH:
        return textwrap.indent(text, _INDENT)
    rows = (
        ". ".join(f"{name}: {cell}" for name, cell in row.items() if cell).replace("?.", "?")
        for row in frame.to_dict("records")
    )
    return "\n".join(f"{_INDENT}- {_wrapped(row + '.', _INDENT + '  ').lstrip()}" for row in rows)


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.indent(
        textwrap.fill(text, _WIDTH - len(indent), break_on_hyphens=False), indent
    )
