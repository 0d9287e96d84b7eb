"""Each job of the workflow in plain words, with a guess at its time."""

from collections.abc import Sequence
from typing import Any

from gprl.plan.build import Plan
from gprl.plan.evidence import planned_cases
from gprl.plan.progress import Step
from gprl.plan.publishing import FIGURES_ARE_READY
from gprl.plan.staleness import is_ours
from gprl.studies.rule_table import RuleRow

# By the rule's name or its first word: the words, and the seconds on one core without training.
_STEPS: dict[str, tuple[str, float]] = {
    "download": ("downloading the catalog", 600),
    "read": ("reading the catalog", 2),
    "compile": ("compiling", 20),
    "split": ("splitting the catalog into months", 2),
    "compute": ("smoothing past earthquakes", 3),
    "trace": ("taking the published rule apart", 2),
    "train": ("training", 3),
    "apply": ("testing", 2),
    "explain": ("explaining an alarm", 4),
    "score_rules": ("testing rules on their months", 48),
    "score_world": ("testing the world's rules", 34),
    "plant": ("planting foreshocks", 3),
    "run_case": ("running the fair test", 3),
    "map": ("mapping every month", 7),
    "judge": ("giving the verdicts", 12),
    "draw": ("drawing figures", 24),
    "draw_trained_figures": ("drawing figures", 6),
    "compare": ("comparing the results", 20),
    "forecast": ("forecasting every month", 60),
    "score_forecasts": ("scoring the forecasts", 40),
    "make": ("making the tables", 2),
    "write": ("writing the report", 12),
}
_SECONDS_PER_ORGANISM = {"paper": 1.6e-5, "ranked": 6e-5}
# A case's months cost this for each cell: for the grid's index, and for each rule on that grid.
_SECONDS_PER_CELL, _SECONDS_PER_CELL_AND_RULE = 2e-4, 5e-5


def describe_step(plan: Plan, job: Any) -> Step:
    """`job` is Snakemake's."""
    rule, log = job.name, str(job.log[0]) if job.log else None
    if not is_ours(job):
        return Step(f"running your rule {rule}", 1, job.threads, log)
    words, seconds = _STEPS.get(rule) or _STEPS.get(rule.partition("_")[0], ("copying results", 1))
    subjects = (job.wildcards.get(key) for key in ("case", "name", "experiment"))
    words = " ".join([words, *filter(None, subjects)])
    rows = _rows_of(plan, rule, job.wildcards)
    seconds += sum(map(_training_seconds, rows))
    if rule == "run_case":
        cells = [row.first_frame.grid.size for row in rows]
        seconds += _SECONDS_PER_CELL * sum(set(cells)) + _SECONDS_PER_CELL_AND_RULE * sum(cells)
    news = FIGURES_ARE_READY if rule == "publish_figures" else ""
    return Step(words, seconds, job.threads, log, news)


def _rows_of(plan: Plan, rule: str, wildcards: Any) -> Sequence[RuleRow]:
    if rule == "train_rule":
        return [plan.row(f"{wildcards.study}/{wildcards.name}")]
    if rule == "train_batch":
        return plan.batch(f"{wildcards.study}/{wildcards.experiment}")
    return planned_cases(plan, wildcards.size)[wildcards.case].rows if rule == "run_case" else []


def _training_seconds(row: RuleRow) -> float:
    if not row.train:
        return 0
    training = row.setup.training
    organisms = training.rounds * (
        training.random_start + training.population * training.generations
    )
    return organisms * _SECONDS_PER_ORGANISM[training.search]
