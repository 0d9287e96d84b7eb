"""The tables that the report folds away, as text that is ready to print."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from gprl.evaluation.questions import Question
from gprl.evidence.table import catalogs_of, main_rows
from gprl.report.expected import stored_results
from gprl.report.judgement import printable_comparisons


def fair_tests(evidence: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, str]]:
    """Each experiment's name, its table at the usual radius, and its catalogs."""
    for study, name in dict.fromkeys(zip(evidence["study"], evidence["experiment"], strict=True)):
        rows = main_rows(evidence, name, study)
        yield name, printable_comparisons(rows, ["region", "setting"]), catalogs_of(rows)


def claims_by_question(claims: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """Claims that this catalog cannot test get our stored result beside them."""
    stored = (stored_results("all_magnitudes") or {}).get("claims", [])
    ours = {row["id"]: f"{row['verdict']}: {row['ours']}" for row in stored}
    for question in Question:
        own = claims[claims["question"] == str(question.number)]
        table = own.rename(columns={"ours": "this run"})
        table = table[["claim", "paper", "this run", "verdict", "criterion"]]
        if (is_too_thin := own["verdict"].str.endswith("this catalog")).any():
            beside = own["id"].map(ours).where(is_too_thin).fillna("")
            table.insert(4, "stored result on all magnitudes, not from this run", beside)
        if len(table):
            yield question, table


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
