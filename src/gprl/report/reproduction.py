"""The reproduction report: the answers, then the claims and all the evidence for them."""

import platform
from collections.abc import Iterator, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from gprl.catalog.summary import list_reasons
from gprl.core.storage import PathLike, read_json
from gprl.evidence.design import LARGE_EVENTS
from gprl.evidence.table import EVIDENCE, catalogs_of, main_rows, read_evidence
from gprl.paper.answers import PICTURES
from gprl.report.expected import stored_results
from gprl.report.judgement import printable_comparisons
from gprl.report.pages import write_page
from gprl.rule.files import load_rule, read_rule_file


def write_report(
    path: PathLike,
    *,
    answers: Sequence[Mapping[str, Any]],
    warnings: Sequence[str],
    catalog_summary: PathLike,
    catalog_label: str,
    evidence: str,
    claims: PathLike,
    scores: PathLike,
    tables: Sequence[str],
    figures: Sequence[tuple[str, Mapping[str, Any]]],
    rules: Mapping[str, str],
    config: Mapping[str, Any],
) -> None:
    summary = read_json(catalog_summary, "catalog_summary")
    claim_rows, score_rows = _text_table(claims), _text_table(scores, keep="quick")
    by_name = {Path(png).stem: (png, figure) for png, figure in figures}
    pictures = [
        next((by_name[name] for name in names if name in by_name), None)
        for names in (_pictures_of(each) for each in answers)
    ]
    write_page(
        path,
        "reproduction.html",
        catalog_label,
        config["quick"] or (score_rows["quick"] == "True").any(),
        answers=[
            {**each, "picture": picture, "claims": _printable_claims(claim_rows, each["number"])}
            for each, picture in zip(answers, pictures, strict=True)
        ],
        fair_tests=list(_fair_tests(read_evidence(evidence))),
        warnings=warnings,
        scores=_printable_scores(score_rows),
        top=score_rows[["experiment", "frame", "role", "top_organisms", "best_in_hindsight"]],
        tables={
            Path(table)
            .stem.removeprefix("table_")
            .replace("_", ": ", 1)
            .replace("_", " "): _text_table(table)
            for table in tables
        },
        figures=[each for each in figures if each not in pictures],
        rules={
            name: (load_rule(source), read_rule_file(source).get("trained"))
            for name, source in rules.items()
        },
        catalog=summary,
        left_out=list_reasons(summary["left_out"]),
        software={"Python": platform.python_version()}
        | {name: version(name) for name in ("numpy", "numba", "snakemake")},
        config=yaml.safe_dump(
            dict(config), sort_keys=False, default_flow_style=None, allow_unicode=True
        ),
    )


def _pictures_of(answer: Mapping[str, Any]) -> Sequence[str]:
    if answer["number"]:
        return PICTURES[answer["question"]]
    name = "finding" if answer["experiment"] == LARGE_EVENTS else answer["experiment"]
    return [f"extra_{name}"] if answer["study"] == EVIDENCE else []


def _fair_tests(evidence: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, str]]:
    """Each experiment's name, its table at the usual radius, and its catalogs."""
    for study, name in dict.fromkeys(zip(evidence["study"], evidence["experiment"], strict=True)):
        rows = main_rows(evidence, name, study)
        yield name, printable_comparisons(rows, ["region", "setting"]), catalogs_of(rows)


def _text_table(path: PathLike, keep: str = "") -> pd.DataFrame:
    """The page itself marks a quick run and names the catalog, unless the table has several."""
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    said = {"quick", "catalog"} if table["catalog"].nunique() < 2 else {"quick"}
    return table.drop(columns=list(said - {keep}), errors="ignore")


def _printable_claims(claims: pd.DataFrame, question: int) -> pd.DataFrame:
    """One question's claims. Those that this catalog cannot test get our stored result beside."""
    own = claims[claims["question"] == str(question)]
    verdict = own["verdict"].where(own["seeds"] == "", own["verdict"] + ": true in " + own["seeds"])
    table = own.assign(verdict=verdict).rename(columns={"ours": "this run"})
    table = table[["claim", "paper", "this run", "verdict", "criterion"]]
    is_too_thin, stored = (
        own["verdict"].str.endswith("this catalog"),
        stored_results("all_magnitudes"),
    )
    if stored and is_too_thin.any():
        ours = {row["id"]: f"{row['verdict']}: {row['ours']}" for row in stored["claims"]}
        beside = own["id"].map(ours).where(is_too_thin).fillna("")
        table.insert(4, "stored result on all magnitudes, not from this run", beside)
    return table


def _printable_scores(scores: pd.DataFrame) -> pd.DataFrame:
    table = scores.drop(columns=["top_organisms", "best_in_hindsight", "quick", "warnings"])
    for name in table.columns[3:].drop("catalog", errors="ignore"):
        form = (
            ".3%"
            if name == "alarm_share"
            else ".2f"
            if name == "peak"
            else ".3f"
            if "cost" in name
            else ",.0f"
        )
        table[name] = [format(float(cell), form) for cell in table[name]]
    return table
