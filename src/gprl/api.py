"""The workflow's steps as functions, for notebooks. `import gprl` offers them by these names."""

from collections.abc import Mapping, Sequence
from typing import Any

from gprl.catalog.load import load_catalog
from gprl.catalog.model import Catalog
from gprl.epochs.select import observed_magnitudes
from gprl.evaluation.prediction import Prediction, evaluate, warn_about
from gprl.grid import Box
from gprl.index.compute import compute_index
from gprl.index.settings import IndexSettings
from gprl.months import parse_epoch
from gprl.rule.files import PUBLISHED, load_rule, load_top_rules, trained_quickly, with_settings
from gprl.rule.model import Rule
from gprl.schema import check_config
from gprl.storage import PathLike
from gprl.training.generation import load_prior
from gprl.training.settings import Task
from gprl.training.train import Training
from gprl.training.train import train as train_on_index

__all__ = ["load_catalog", "load_rule", "predict", "train"]


def predict(
    catalog: Catalog,
    box: Sequence[float],
    target: str | int,
    rule: Rule | PathLike = PUBLISHED,
    **settings: Mapping[str, Any],
) -> Prediction:
    """Apply a rule to the months before `target`, and score it on that month.

    `box` is W E S N TOP BOTTOM. `settings` are the sections `index`, `shape` and `cost` of
    config.yaml, and change the rule's own, as in `index={"events_per_epoch": 20}`.
    """
    stored = [rule] if isinstance(rule, Rule) else load_top_rules(rule)
    rules = [with_settings(each, check_config(settings)) for each in stored]
    frame = rules[0].index.frame(Box.parse(box), parse_epoch(target))
    index = compute_index(catalog, frame, rules[0].index)
    quick = not isinstance(rule, Rule) and trained_quickly(rule)
    prediction = evaluate(rules, index, catalog.events, quick)
    warn_about(prediction, index)
    return prediction


def train(
    catalog: Catalog,
    box: Sequence[float],
    target: str | int,
    prior: PathLike | None = None,
    **settings: Mapping[str, Any],
) -> Training:
    """Train a rule in this process, starting from the rule file `prior` if one is given.

    `settings` are the sections `index`, `shape`, `cost` and `training` of config.yaml, as in
    `training={"population": 2000, "alarm_penalty": 0.1}`.
    """
    config = check_config(settings)
    index_settings, task = (
        IndexSettings.from_mapping(config.get("index", {})),
        Task.from_mapping(config),
    )
    frame = index_settings.frame(Box.parse(box), parse_epoch(target))
    task.check_memory(index_settings, frame.grid)
    start = load_prior(prior) if prior else None
    index = compute_index(catalog, frame, index_settings)
    return train_on_index(
        index, observed_magnitudes(catalog.events, frame.grid, frame.target), task, start
    )
