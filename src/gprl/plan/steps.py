"""Each job of the workflow in plain words, with a guess at its time."""

from collections.abc import Sequence
from typing import Any

from gprl.plan.build import Plan
from gprl.plan.evidence import planned_cases
from gprl.plan.progress import Step
from gprl.studies.rule_table import RuleRow

# By the rule's name or its first word: the words, and the seconds on one core without training.
_STEPS = {
    "download": ("downloading the catalog", 600),
    "read": ("reading the catalog", 2),
    "split": ("splitting the catalog into months", 2),
    "compute": ("smoothing past earthquakes", 2),
    "trace": ("taking the published rule apart", 2),
    "train": ("training", 6),
    "apply": ("testing", 2),
    "score_rules": ("testing rules on their months", 40),
    "score_world": ("testing the world's rules", 25),
    "plant": ("planting foreshocks", 3),
    "run_case": ("running the fair test", 12),
    "map": ("mapping every month", 6),
    "judge": ("giving the verdicts", 7),
    "draw": ("drawing figures", 15),
    "compare": ("comparing the results", 10),
    "forecast": ("forecasting every month", 60),
    "score_forecasts": ("scoring the forecasts", 40),
    "make": ("making the tables", 2),
    "write": ("writing the report", 3),
}
_SECONDS_PER_ORGANISM = {"paper": 2e-5, "ranked": 6e-5}  # on the paper's south box
_CELLS_OF_THAT_BOX = 40_000


def describe_step(plan: Plan, job: Any) -> Step:
    """`job` is Snakemake's."""
    rule, log = job.name, str(job.log[0]) if job.log else None
    words, seconds = _STEPS.get(rule) or _STEPS.get(rule.partition("_")[0], ("copying results", 1))
    subjects = (job.wildcards.get(key) for key in ("case", "name", "experiment"))
    words = " ".join([words, *filter(None, subjects)])
    trained = _trained_by(plan, rule, job.wildcards)
    return Step(words, seconds + sum(map(_training_seconds, trained)), job.threads, log)


def _trained_by(plan: Plan, rule: str, wildcards: Any) -> Sequence[RuleRow]:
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
    # The paper's search mostly meets rules that raise no alarm, which a larger grid hardly slows.
    size = row.train.grid.size / _CELLS_OF_THAT_BOX if training.search == "ranked" else 1
    return organisms * _SECONDS_PER_ORGANISM[training.search] * size
