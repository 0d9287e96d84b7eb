"""What the target `skill` is to do, worked out from the workflow's plan."""

import math
from dataclasses import asdict
from typing import Any

from gprl.errors import InputError, logger, reporting
from gprl.grid import Box
from gprl.months import month_label
from gprl.plan.build import Plan
from gprl.plan.experiments import Experiment, make_experiment, naming
from gprl.rule.files import PUBLISHED, read_rule_file
from gprl.skill.settings import CALIFORNIA, CELL_DEGREES, RATE_MODELS, SkillSettings

PUBLISHED_TRAINING_MONTH = "2019-07"


def skill_settings(plan: Plan, *keys: str) -> dict[str, Any]:
    """The checked `skill` block with its box made explicit, or only the named keys of it."""
    values = dict(plan.config["skill"])
    if values["box"] == "auto":
        values["box"] = _automatic_box(plan)
    with reporting(), naming("setting skill"):
        SkillSettings.from_mapping(values)
        for name in set(values["rules"]) & set(RATE_MODELS):
            raise InputError(f"the rule {name} has the name of a rate model; rename it")
    return {key: values[key] for key in keys or values}


def scored_rules(plan: Plan) -> dict[str, dict[str, Any]]:
    """For each magnitude rule: its `source` unless the run trains it, its `settings`, and more."""
    experiments = dict(plan.experiments)
    if PUBLISHED not in experiments and experiments:
        case = next(iter(next(iter(experiments.values())).cases.values()))
        test = {"region": case.region, "target": month_label(case.frame.target)}
        entry = {"name": PUBLISHED, "rule": PUBLISHED, "tests": [test]}
        experiments[PUBLISHED] = make_experiment(entry, plan.config)
    return {
        name: {
            "source": experiments[name].stored,
            "settings": {
                "index": asdict(next(iter(experiments[name].cases.values())).settings),
                "shape": asdict(experiments[name].task.shape),
            },
            "trained_on": _last_training_month(experiments[name], plan),
            "quick": experiments[name].task.quick,
        }
        for name in plan.config["skill"]["rules"]
        if name in experiments
    }


def warn_of_undeclared(wanted: list[str], scored: list[str]) -> None:
    if missing := [name for name in wanted if name not in scored]:
        logger.warning("skill.rules: no experiment is named %s; left out", ", ".join(missing))


def _last_training_month(experiment: Experiment, plan: Plan) -> str | None:
    if experiment.stored == PUBLISHED:
        return PUBLISHED_TRAINING_MONTH
    if experiment.train is None:
        trained = read_rule_file(str(experiment.stored)).get("trained", {})
        return trained.get("frame", {}).get("target")
    month = month_label(experiment.train.frame.target)
    if experiment.prior:
        return max(month, _last_training_month(plan.experiments[experiment.prior], plan) or month)
    return month


def _automatic_box(plan: Plan) -> list[float]:
    boxes: list[Box] = [
        case.frame.grid.box for each in plan.experiments.values() for case in each.cases.values()
    ]
    if not boxes or any(map(Box.parse([*CALIFORNIA, 0, 1]).overlaps, boxes)):
        return list(CALIFORNIA)
    outward = zip((math.floor, math.ceil) * 2, boxes[0].edges[:4], strict=True)
    return [
        round(whole(round(edge / CELL_DEGREES, 6)) * CELL_DEGREES, 6) for whole, edge in outward
    ]
