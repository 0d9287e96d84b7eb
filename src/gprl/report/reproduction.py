"""The report as an article: abstract, method, what reproduces, the fair tests, and the limits."""

import platform
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import pandas as pd
import yaml

from gprl.catalog.info import CatalogInfo
from gprl.catalog.summary import list_reasons
from gprl.core.storage import PathLike, read_json
from gprl.evidence.design import (
    ALL_REGIONS,
    INFORMATION,
    LARGE_EVENTS,
    PAPER_SEARCH,
    PLANTED,
    TOGETHER,
)
from gprl.evidence.table import EVIDENCE, read_evidence, setting_name
from gprl.judging.settings import LEAST_TARGETS, RIVALS
from gprl.judging.words import clauses, listed
from gprl.paper.plain_claims import plain_claims
from gprl.report import tables
from gprl.report.abstract import Abstract
from gprl.report.answers import STORED_COMMAND, Answers
from gprl.report.expected import stored_results
from gprl.report.explorer import explorer_data
from gprl.report.pages import write_page
from gprl.rule.files import load_rule, read_rule_file

_FINDINGS_PICTURES = {
    LARGE_EVENTS: "extra_leads",
    PLANTED: "extra_planted",
    INFORMATION: "extra_information",
}


@dataclass(frozen=True)
class RunFiles:
    """What the report is made from. `pictures` has each figure's entry, and its `png`, by name."""

    catalog_summary: PathLike
    evidence: str
    claims: PathLike
    scores: PathLike
    month_maps: PathLike | None
    tables: Sequence[str]
    pictures: Mapping[str, Mapping[str, Any]]
    rules: Mapping[str, str]


def write_report(
    path: PathLike,
    abstract: Abstract,
    verdicts: Mapping[str, Any],
    files: RunFiles,
    config: Mapping[str, Any],
    is_own: bool,
) -> None:
    """`is_own` says that the run is about the user's region, and not about the paper."""
    summary = read_json(files.catalog_summary, "catalog_summary")
    claims, scores = (
        pd.read_csv(file, dtype=str, keep_default_na=False) for file in (files.claims, files.scores)
    )
    explorer = explorer_data(files.month_maps) if files.month_maps else None
    findings = list(_with_pictures(verdicts["findings"]))
    choices = ["extra_finding"] * (not is_own) + ["extra_scoreboard"]
    headline = next((name for name in choices if name in files.pictures), None)
    shown = {headline, explorer and "extra_month", *(each["picture"] for each in findings)}
    write_page(
        path,
        "reproduction.html",
        "; ".join(scores["catalog"].unique()),
        config["quick"] or (scores["quick"] == "True").any(),
        abstract=abstract,
        is_own=is_own,
        headline=headline,
        pictures=files.pictures,
        other_pictures=[
            picture
            for name, picture in files.pictures.items()
            if name not in shown and not name.startswith("extra_step_")
        ],
        held=_sentences(claims, "holds"),
        differing=_sentences(claims, "differs"),
        stored_command=STORED_COMMAND,
        answers=verdicts["answers"],
        findings=findings,
        explorer=explorer,
        larger_run=[] if is_own else list(_larger_run()),
        is_thin=CatalogInfo(**summary["catalog"]).thin,
        impossible=verdicts["impossible_magnitudes"],
        detectable=_detectable_points(abstract),
        warnings=verdicts["warnings"],
        fair_tests=list(tables.fair_tests(read_evidence(files.evidence))),
        claims=list(tables.claims_by_question(claims)),
        scores=tables.printable_scores(scores),
        top=scores[["experiment", "frame", "role", "top_organisms", "best_in_hindsight"]],
        tables=dict(map(tables.paper_table, files.tables)),
        rules={
            name: (load_rule(source), read_rule_file(source).get("trained"))
            for name, source in files.rules.items()
        },
        catalog=summary,
        left_out=list_reasons(summary["left_out"]),
        software={"Python": platform.python_version()}
        | {name: version(name) for name in ("numpy", "numba", "snakemake")},
        config=yaml.safe_dump(
            dict(config), sort_keys=False, default_flow_style=None, allow_unicode=True
        ),
    )


def _with_pictures(findings: Answers) -> Iterator[dict[str, Any]]:
    for each in findings:
        is_ours = each["study"] == EVIDENCE
        yield {**each, "picture": _FINDINGS_PICTURES.get(each["experiment"]) if is_ours else None}


def _sentences(claims: pd.DataFrame, verdict: str) -> list[tuple[str, bool]]:
    """The plain claims with this verdict, and whether each is a stored result."""
    stored = {row["id"]: row for row in (stored_results("all_magnitudes") or {}).get("claims", [])}
    is_borrowed = claims["verdict"].str.endswith("this catalog") & claims["id"].isin(stored)
    borrowed = set(claims["id"][is_borrowed])
    rows = [
        stored[row["id"]] if row["id"] in borrowed else row for row in claims.to_dict("records")
    ]
    marked = borrowed | set(claims["id"][claims["claim"].str.contains("stored result")])
    return [(text, name in marked) for name, text in plain_claims(rows, verdict).items()]


def _larger_run() -> Iterator[str]:
    """The stored verdicts of `make evidence`, on all regions: with our search, and the paper's."""
    stored = (stored_results("bundled") or {}).get("evidence", [])
    for opening, variant in (
        ("With more rules", ""),
        ("With the paper's own search", PAPER_SEARCH),
    ):
        key = (LARGE_EVENTS, ALL_REGIONS, setting_name(variant))
        rows = [row for row in stored if (row["experiment"], row["region"], row["setting"]) == key]
        if rows := [row for row in rows if row["rival"] in RIVALS]:
            yield f"{opening}, {clauses(rows, 'the alarms')}."
    gains = (row for row in stored if row["setting"] == TOGETHER and row["verdict"] == "better")
    if regions := [row["region"].title() for row in gains]:
        yield f"The three quantities do add to ETAS in {listed(regions)}."


def _detectable_points(abstract: Abstract) -> int | None:
    leads = [
        row["detectable_lead"]
        for row in abstract.rows
        if row["rival"] in RIVALS and row["targets"] >= LEAST_TARGETS
    ]
    return round(100 * max(leads)) if leads else None
