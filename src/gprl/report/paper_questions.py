"""The five questions on the paper, each answered by its claims, which are all of one catalog."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from gprl.core.verdicts import Verdict
from gprl.paper.claims.questions import Question
from gprl.report.answers import Answer, questions
from gprl.report.expected import stored_claims

TESTED = {Verdict.HOLDS, Verdict.DIFFERS, Verdict.UNDECIDED}  # a claim's other verdicts say why not


def claims_on(question: Question, claims: pd.DataFrame) -> tuple[pd.DataFrame, bool]:
    """The run's rows of claims.csv; or, if its catalog is too thin for one, our stored rows."""
    own = claims[claims["question"] == question.number]
    if not (own["verdict"] == Verdict.THIN_CATALOG).any():
        return own, False
    stored = stored_claims()
    return stored[stored["question"] == question.number], True


def paper_answers(claims: pd.DataFrame) -> Iterator[Answer]:
    """Those that the run has experiments for. A table's `figure` names the picture of its row."""
    for question in Question:
        listed, (own, is_stored) = questions("paper")[question.name], claims_on(question, claims)
        if own.empty:
            continue
        rows = own.set_index("id").to_dict("index")
        table = [
            {"Claim, as we test it": words, "Verdict": row["verdict"]}
            | {"We find": row["ours"] + " (stored)" * (row["stored"] and not is_stored)}
            | {"figure": figure or ""}
            for name, (words, figure) in listed["claims"].items()
            if (row := rows.get(name))
        ]
        verdict = _verdict(
            [rows.get(name, {}).get("verdict") for name in listed["decided_by"]], listed
        )
        pictures = list(dict.fromkeys(row["figure"] for row in table if row["figure"]))
        about = own["catalog"].iloc[0], is_stored, pictures
        yield Answer(question.name.lower(), question.value, verdict, listed["text"], table, *about)


def _verdict(verdicts: list[str | None], listed: Mapping[str, Any]) -> str:
    if None in verdicts:
        return "No verdict: this run lacks the rules or seeds for one."
    if untested := [verdict for verdict in verdicts if verdict not in TESTED]:
        return f"No verdict: this {untested[0]}."
    if words := listed.get("in_words", {}).get(" ".join(map(str, verdicts))):
        return str(words)
    if Verdict.HOLDS not in verdicts:
        return "No." if set(verdicts) == {Verdict.DIFFERS} else "Undecided."
    return "Yes." if set(verdicts) == {Verdict.HOLDS} else "Partly."
