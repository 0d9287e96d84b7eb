"""The report as an article: abstract, method, the fair tests, what reproduces, and the limits."""

import platform
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.metadata import version
from typing import Any, NamedTuple

import pandas as pd
import yaml

from gprl.catalog.summary import list_reasons
from gprl.core.grid import Box
from gprl.core.storage import PathLike, read_json
from gprl.core.verdicts import LEAST_TARGETS
from gprl.judging.comparisons import against
from gprl.judging.rivals import SHIFTED
from gprl.paper.claims.table import read_claims
from gprl.report import tables
from gprl.report.abstract import Abstract, LeadExperiment, write_abstract
from gprl.report.answers import HOW_TO_CHECK_STORED, Answer
from gprl.report.earthquake_map import earthquake_map_data
from gprl.report.expected import stored_pictures
from gprl.report.explanation import printable_explanation
from gprl.report.explorer import explorer_data
from gprl.report.findings import findings
from gprl.report.own_regions import methods_paragraph
from gprl.report.pages import write_page
from gprl.report.paper_questions import paper_answers
from gprl.report.places import region_text
from gprl.report.plain_text import abstract_text, answers_text, filled
from gprl.rule.files import load_rule, read_rule_file
from gprl.studies.evidence.design import OWN_REGIONS, SMALL_EVENTS, WORLD
from gprl.studies.evidence.table import CONTROLS, main_rows, read_evidence
from gprl.studies.rule_table import RuleRow
from gprl.studies.verdicts import RunVerdicts

Pictures = dict[str, Mapping[str, Any]]
# By the test whose earthquakes are mapped.
_ANSWER_BEFORE_THE_MAP = {
    OWN_REGIONS: "each_rule",
    WORLD: WORLD,
    SMALL_EVENTS: SMALL_EVENTS,
    "": "control",
}


@dataclass(frozen=True)
class RunFiles:
    """What the report is made from. `pictures` has each figure's entry and its `png` or `chart`."""

    catalog_summary: PathLike
    evidence: str
    claims: PathLike
    scores: PathLike
    month_maps: PathLike | None
    tables: Sequence[str]
    pictures: Mapping[str, Mapping[str, Any]]
    rules: Mapping[str, PathLike]
    explanation: PathLike | None = None
    earthquakes: PathLike | None = None
    example: PathLike | None = None  # the rule that the pictures of the method follow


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
    evidence, claims = read_evidence(files.evidence), read_claims(files.claims)
    is_own = bool(lead.regions)  # whether the run is about the user's region, and not the paper
    abstract = write_abstract(evidence, lead, config["quick"])
    own = main_rows(evidence, OWN_REGIONS)
    summary = read_json(files.catalog_summary, "catalog_summary")
    methods = [
        methods_paragraph(own[own["region"] == row.first_frame.region], row, summary)
        for row in map(RuleRow.from_description, own_setups)
    ]
    of_tests = list(findings(evidence, verdicts.papers))
    of_paper = [] if is_own else list(paper_answers(claims))
    scores = pd.read_csv(files.scores, dtype=str, keep_default_na=False)
    explained: Any = files.explanation and read_json(files.explanation, "explanation")
    explorer = explorer_data(files.month_maps) if files.month_maps else None
    quakes = earthquake_map_data(files.earthquakes) if files.earthquakes else None
    is_study = bool(methods) and list(files.rules) == list(lead.regions)
    if is_study:  # its one experiment is only the first of its rules
        evidence = evidence[evidence["study"] != CONTROLS]
        shown = {name: each for name, each in files.pictures.items() if not name.startswith("map_")}
        files = replace(files, pictures=shown)
        files = replace(
            files,
            rules={read_rule_file(files.example)["name"]: files.example} if files.example else {},
        )
    choices = ["extra_finding"] * (bool(methods) or not is_own) + ["extra_scoreboard"]
    if SMALL_EVENTS in set(abstract.rows["experiment"]):
        choices.insert(0, "extra_small_events")
    headline = next((name for name in choices if name in files.pictures), None)
    in_text = {headline, explorer and "extra_month", "extra_why", "extra_why_curves"}
    in_text |= {name for each in of_tests for name in each.pictures}
    in_text |= {name for each in of_paper if not each.is_stored for name in each.pictures}
    write_page(
        path,
        "reproduction.html",
        "; ".join(scores["catalog"].unique()),
        config["quick"] or (scores["quick"] == "True").any(),
        abstract=abstract,
        is_own=is_own,
        headline=headline,
        pictures=files.pictures,
        of_tests=of_tests,
        of_paper=[(each, _pictures_of(each, files.pictures)) for each in of_paper],
        claims=tables.all_claims(claims),
        how_to_check_stored=HOW_TO_CHECK_STORED,
        methods=methods,
        why=explained and printable_explanation(explained),
        world=bool(len(main_rows(evidence, WORLD))),
        quakes=quakes,
        map_follows=quakes and _ANSWER_BEFORE_THE_MAP.get(quakes["test"]),
        followed=files.example and read_rule_file(files.example)["name"],
        regions=[region_text(name, Box.parse(config["regions"][name])) for name in lead.regions],
        is_study=is_study,
        explorer=explorer,
        verdicts=verdicts,
        detectable=_detectable_points(abstract),
        other_pictures={
            name: picture
            for name, picture in files.pictures.items()
            if name not in in_text and not name.startswith("extra_step_")
        },
        catalog=summary,
        left_out=list_reasons(summary["left_out"]),
        **_details(files, evidence, scores, config),
    )
    on_sizes = [verdicts.impossible_magnitudes] if is_own and verdicts.impossible_magnitudes else []
    return Report(
        abstract_text(abstract, of_tests, on_sizes, methods),
        answers_text(abstract, of_tests + of_paper, verdicts.warnings + on_sizes, config["quick"]),
        filled(methods) + "\n",
    )


def _pictures_of(answer: Answer, of_run: Mapping[str, Mapping[str, Any]]) -> Pictures:
    """Of the catalog that its claims are of. Only stored claims have the ablations' picture."""
    stored = {name: each | {"is_stored": True} for name, each in stored_pictures().items()}
    available = stored if answer.is_stored else {"ablations": stored["ablations"], **of_run}
    return {name: available[name] for name in answer.pictures if name in available}


def _details(
    files: RunFiles, evidence: pd.DataFrame, scores: pd.DataFrame, config: Mapping[str, Any]
) -> dict[str, Any]:
    """What details.html folds away."""
    return {
        "fair_tests": list(tables.fair_tests(evidence)),
        "scores": tables.printable_scores(scores),
        "top": scores[["experiment", "frame", "role", "top_organisms", "best_in_hindsight"]],
        "tables": dict(map(tables.paper_table, files.tables)),
        "rules": {
            name: (load_rule(source), read_rule_file(source).get("trained"))
            for name, source in files.rules.items()
        },
        "software": {"Python": platform.python_version()}
        | {name: version(name) for name in ("numpy", "numba", "snakemake")},
        "config": yaml.safe_dump(
            dict(config), sort_keys=False, default_flow_style=None, allow_unicode=True
        ),
    }


def _detectable_points(abstract: Abstract) -> int | None:
    """Of the comparison that asks whether the rules know when."""
    if abstract.rows.empty or (row := against(abstract.rows, SHIFTED))["sequences"] < LEAST_TARGETS:
        return None
    return round(100 * row["detectable_lead"])
