"""The tables that the report folds away, as text that is ready to print."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from gprl.paper.claims.questions import Question
from gprl.report.findings import catalogs_of
from gprl.report.judgement import printable_comparisons
from gprl.report.paper_questions import claims_on
from gprl.studies.evidence.table import main_rows


def fair_tests(evidence: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, str]]:
    """Each experiment's name, its table at the usual radius, and its catalogs."""
    for study, name in dict.fromkeys(zip(evidence["study"], evidence["experiment"], strict=True)):
        rows = main_rows(evidence, name, study)
        rows = rows.assign(source=rows["stored"].map({True: "stored", False: "this run"}))
        labels = ["region", "setting", "source"] if rows["stored"].any() else ["region", "setting"]
        yield name, printable_comparisons(rows, labels), catalogs_of(rows)


def all_claims(claims: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """By the name of each answer on the paper, every claim behind it."""
    columns = {"claim": "Claim", "verdict": "Verdict", "paper": "The paper", "ours": "We find"}
    columns["criterion"] = "Our criterion"
    return {
        question.name.lower(): claims_on(question, claims)[0][list(columns)].rename(columns=columns)
        for question in Question
    }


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
        table[name] = [cell and format(float(cell), form) for cell in table[name]]
    table = table.rename(columns={"hits": "cells both observed and alarmed"})
    return table if table["catalog"].nunique() > 1 else table.drop(columns="catalog")
