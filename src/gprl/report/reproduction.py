"""The report as an article: abstract, method, what reproduces, the fair tests, and the limits."""

import platform
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.metadata import version
from typing import Any, NamedTuple

import pandas as pd
import yaml

from gprl.catalog.summary import list_reasons
from gprl.core.storage import PathLike, read_json
from gprl.core.verdicts import LEAST_TARGETS, Verdict
from gprl.judging.rivals import RIVALS
from gprl.paper.claims.table import read_claims
from gprl.report import tables
from gprl.report.abstract import Abstract, LeadExperiment, write_abstract
from gprl.report.answers import Answer
from gprl.report.expected import stored_claims, with_stored_answers
from gprl.report.explanation import printable_explanation
from gprl.report.explorer import explorer_data
from gprl.report.own_regions import methods_paragraph
from gprl.report.pages import write_page
from gprl.report.plain_claims import plain_claims
from gprl.report.plain_text import STORED_COMMAND, abstract_text, answers_text, filled
from gprl.report.run_verdicts import RunVerdicts
from gprl.rule.files import load_rule, read_rule_file
from gprl.studies.evidence.design import INFORMATION, LARGE_EVENTS, OWN_REGIONS, PLANTED, WORLD
from gprl.studies.evidence.table import EVIDENCE, main_rows, read_evidence
from gprl.studies.rule_table import RuleRow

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
    explanation: PathLike | None = None


class Report(NamedTuple):
    """The plain texts that go with the page."""

    abstract: str
    answers: str
    methods: str


def write_report(
    path: PathLike,
    verdicts: RunVerdicts,
    files: RunFiles,
    lead: LeadExperiment,
    config: Mapping[str, Any],
    own_setups: Sequence[Mapping[str, Any]] = (),
) -> Report:
    """Write the page, and return the texts. `own_setups` has each own region's first rule."""
    is_own = bool(lead.regions)
    verdicts = replace(
        verdicts,
        findings=with_stored_answers(verdicts.findings),
        answers=with_stored_answers(verdicts.answers),
    )
    evidence = read_evidence(files.evidence)
    abstract, own = (
        write_abstract(evidence, lead, config["quick"]),
        main_rows(evidence, OWN_REGIONS),
    )
    methods = [
        methods_paragraph(own[own["region"] == row.first_frame.region], row, verdicts.catalog)
        for row in map(RuleRow.from_description, own_setups)
    ]
    _write_article(path, abstract, verdicts, files, config, is_own, methods)
    answers = verdicts.findings if is_own else verdicts.findings + verdicts.answers
    catalogs = "; ".join(pd.read_csv(files.scores, dtype=str)["catalog"].unique())
    on_sizes = [verdicts.impossible_magnitudes] if is_own and verdicts.impossible_magnitudes else []
    return Report(
        abstract_text(abstract, verdicts.findings, on_sizes, filled(methods)),
        answers_text(abstract, answers, verdicts.warnings + on_sizes, catalogs, config["quick"]),
        filled(methods),
    )


def _write_article(
    path: PathLike,
    abstract: Abstract,
    verdicts: RunVerdicts,
    files: RunFiles,
    config: Mapping[str, Any],
    is_own: bool,
    methods: Sequence[str],
) -> None:
    """`is_own` says that the run is about the user's region, and not about the paper."""
    summary = read_json(files.catalog_summary, "catalog_summary")
    claims = read_claims(files.claims)
    scores = pd.read_csv(files.scores, dtype=str, keep_default_na=False)
    explorer = explorer_data(files.month_maps) if files.month_maps else None
    findings = [(each, _picture_of(each)) for each in verdicts.findings]
    choices = ["extra_finding"] * (bool(methods) or not is_own) + ["extra_scoreboard"]
    headline = next((name for name in choices if name in files.pictures), None)
    shown = {headline, explorer and "extra_month", *(picture for _, picture in findings)}
    shown |= {"extra_why", "extra_why_curves"}
    explained: Any = files.explanation and read_json(files.explanation, "explanation")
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
        held=_sentences(claims, Verdict.HOLDS),
        differing=_sentences(claims, Verdict.DIFFERS),
        stored_command=STORED_COMMAND,
        answers=verdicts.answers,
        findings=findings,
        explorer=explorer,
        why=explained and printable_explanation(explained),
        methods=methods,
        has_world=any((each.experiment, each.study) == (WORLD, EVIDENCE) for each, _ in findings),
        is_thin=verdicts.catalog.thin,
        impossible=verdicts.impossible_magnitudes,
        detectable=_detectable_points(abstract),
        warnings=verdicts.warnings,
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


def _picture_of(finding: Answer) -> str | None:
    return _FINDINGS_PICTURES.get(finding.experiment) if finding.study == EVIDENCE else None


def _sentences(claims: pd.DataFrame, verdict: Verdict) -> list[tuple[str, bool]]:
    """The plain claims with this verdict, and whether each is a stored result."""
    stored, own = stored_claims(), claims.set_index("id").to_dict("index")
    too_thin = claims["id"][claims["verdict"] == Verdict.THIN_CATALOG]
    borrowed = {name: stored[name] for name in too_thin if name in stored}
    marked = {*borrowed, *claims["id"][claims["stored"]]}
    sentences = plain_claims(own | borrowed, verdict)
    return [(text, name in marked) for name, text in sentences.items()]


def _detectable_points(abstract: Abstract) -> int | None:
    leads = [
        row["detectable_lead"]
        for row in abstract.rows
        if row["rival"] in RIVALS and row["targets"] >= LEAST_TARGETS
    ]
    return round(100 * max(leads)) if leads else None
