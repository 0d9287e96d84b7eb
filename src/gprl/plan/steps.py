"""Each job of the workflow in plain words, with a guess at its time."""

from collections.abc import Mapping, Sequence

from gprl.evaluation.rule_table import Row
from gprl.plan.progress import Step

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


def describe_step(
    rule: str, wildcards: Mapping[str, str], trained: Sequence[Row], threads: int, log: str | None
) -> Step:
    """`trained` are the rows that the job trains."""
    words, seconds = _STEPS.get(rule) or _STEPS.get(rule.partition("_")[0], ("copying results", 1))
    subjects = (wildcards.get(key) for key in ("case", "name", "experiment"))
    words = " ".join([words, *filter(None, subjects)])
    return Step(words, seconds + sum(map(_training_seconds, trained)), threads, log)


def _training_seconds(row: Row) -> float:
    if not row.train:
        return 0
    training = row.setup.training
    organisms = training.rounds * (
        training.random_start + training.population * training.generations
    )
    # The paper's search mostly meets rules that raise no alarm, which a larger grid hardly slows.
    size = row.train.grid.size / _CELLS_OF_THAT_BOX if training.search == "ranked" else 1
    return organisms * _SECONDS_PER_ORGANISM[training.search] * size
