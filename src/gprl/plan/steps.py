"""Each job of the workflow in plain words, with a guess at its time."""

from collections.abc import Sequence
from typing import Any

from gprl.plan.build import Plan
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
    "score": ("scoring the rules of", 30),
    "plant": ("planting precursors", 2),
    "map": ("mapping every month", 7),
    "list": ("listing the earthquakes", 2),
    "judge": ("giving the verdicts", 2),
    "draw": ("drawing figures", 18),
    "draw_trained_figures": ("drawing figures", 6),
    "compare": ("comparing the results", 6),
    "forecast": ("forecasting every month", 60),
    "score_forecasts": ("scoring the forecasts", 40),
    "make": ("making the tables", 2),
    "write": ("writing the report", 4),
}
_SECONDS_PER_ORGANISM = {"paper": 1.6e-5, "ranked": 6e-5}


def describe_step(plan: Plan, job: Any) -> Step:
    """`job` is Snakemake's."""
    rule, log = job.name, str(job.log[0]) if job.log else None
    if not is_ours(job):
        return Step(f"running your rule {rule}", 1, job.threads, log)
    words, seconds = _STEPS.get(rule) or _STEPS.get(rule.partition("_")[0], ("copying results", 1))
    subjects = (job.wildcards.get(key) for key in ("rule_id", "batch", "job", "experiment"))
    words = " ".join([words, *(each.removeprefix("rules/") for each in subjects if each)])
    if rule.startswith("train"):
        seconds += sum(map(_training_seconds, rows_of_job(plan, job)))
    news = FIGURES_ARE_READY if rule == "publish_figures" else ""
    return Step(words, seconds, job.threads, log, news)


def rows_of_job(plan: Plan, job: Any) -> Sequence[RuleRow]:
    """The rows of the table of rules that a job trains or scores."""
    if name := job.wildcards.get("rule_id"):
        return [plan.row(name)]
    if name := job.wildcards.get("batch"):
        return plan.batch(name)
    return plan.score_jobs(job.wildcards.study)[name] if (name := job.wildcards.get("job")) else []


def _training_seconds(row: RuleRow) -> float:
    if not row.train:
        return 0
    training = row.setup.training
    organisms = training.rounds * (
        training.random_start + training.population * training.generations
    )
    return organisms * _SECONDS_PER_ORGANISM[training.search]
