"""The tables that the report folds away, as text that is ready to print."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from gprl.core.verdicts import Verdict
from gprl.paper.claims.questions import Question
from gprl.report.expected import stored_claims
from gprl.report.findings import catalogs_of
from gprl.report.judgement import printable_comparisons
from gprl.studies.evidence.table import main_rows


@dataclass(frozen=True)
class VerdictCell:
    """A cell that the page colours by its verdict."""

    text: str
    verdict: str

    def __str__(self) -> str:
        return self.text


def fair_tests(evidence: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, str]]:
    """Each experiment's name, its table at the usual radius, and its catalogs."""
    for study, name in dict.fromkeys(zip(evidence["study"], evidence["experiment"], strict=True)):
        rows = main_rows(evidence, name, study)
        rows = rows.assign(source=rows["stored"].map({True: "stored", False: "this run"}))
        labels = ["region", "setting", "source"] if rows["stored"].any() else ["region", "setting"]
        yield name, printable_comparisons(rows, labels), catalogs_of(rows)


def claims_by_question(claims: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """Claims that this catalog cannot test get our stored result beside them."""
    stored = stored_claims()
    for question in Question:
        own = claims[claims["question"] == question.number]
        table = own.rename(columns={"ours": "this run"})
        table = table[["claim", "paper", "this run", "verdict", "criterion"]]
        table["verdict"] = [VerdictCell(each, each) for each in own["verdict"]]
        if len(too_thin := own["id"][own["verdict"] == Verdict.THIN_CATALOG]):
            cells = {name: _stored_cell(stored[name]) for name in too_thin if name in stored}
            beside = [cells.get(name, "") for name in own["id"]]
            table.insert(4, "stored result on all magnitudes, not from this run", beside)
        if len(table):
            yield question, table


def _stored_cell(claim: Mapping[str, Any]) -> VerdictCell:
    return VerdictCell(f"{claim['verdict']}: {claim['ours']}", claim["verdict"])


def paper_table(path: str) -> tuple[str, pd.DataFrame]:
    """Its title, and its cells. The page itself marks a quick run and names the catalog."""
    title = Path(path).stem.removeprefix("table_").replace("_", ": ", 1).replace("_", " ")
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    return title, table.drop(columns=["quick", "catalog"])


def printable_scores(scores: pd.DataFrame) -> pd.DataFrame:
    table = scores.drop(columns=["top_organisms", "best_in_hindsight", "quick", "warnings"])
    forms = {"alarm_share": ".3%", "peak": ".2f"}
    for name in table.columns[3:].drop("catalog"):
        form = forms.get(name, ".3f" if "cost" in name else ",.0f")
        table[name] = [format(float(cell), form) for cell in table[name]]
    return table if table["catalog"].nunique() > 1 else table.drop(columns="catalog")
