"""What the target `skill` is to do, worked out from the workflow's plan."""

import math
from dataclasses import asdict
from typing import Any

from gprl.catalog.sources import check_downloaded, service_url
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import month_label
from gprl.forecasting.models import RATE_MODELS
from gprl.forecasting.settings import CALIFORNIA, CELL_DEGREES, SkillSettings
from gprl.plan.build import Plan
from gprl.plan.experiments import make_row, naming
from gprl.rule.files import PUBLISHED
from gprl.studies.rule_table import RuleRow


def skill_settings(plan: Plan, *keys: str) -> dict[str, Any]:
    """The checked `skill` block with its box made explicit, or only the named keys of it."""
    values = dict(plan.config["skill"])
    if values["box"] == "auto":
        values["box"] = _automatic_box(plan)
    with naming("setting skill"):
        box = SkillSettings.from_mapping(values).grid.box
        if service_url(plan.config["catalog"]):
            check_downloaded(plan.config, "of skill.box", box)
        if taken := sorted(set(values["rules"]) & set(RATE_MODELS)):
            raise InputError(f"the rule {taken[0]} has the name of a rate model; rename it")
    return {key: values[key] for key in keys or values}


def scored_rows(plan: Plan) -> dict[str, RuleRow]:
    """Table S2 can be scored even where no experiment names it, with the config's settings."""
    rows = dict(plan.experiments)
    if PUBLISHED not in rows and rows:
        named = next(iter(rows.values())).first_frame
        test = {"region": named.region, "target": month_label(named.target)}
        entry = {"name": PUBLISHED, "rule": PUBLISHED, "tests": [test]}
        rows[PUBLISHED] = make_row(entry, plan.config)
    return {name: rows[name] for name in plan.config["skill"]["rules"] if name in rows}


def scored_rules(plan: Plan) -> dict[str, dict[str, Any]]:
    """What the jobs need to know of each magnitude rule."""
    return {
        name: {
            "settings": {
                "index": asdict(row.first_frame.settings),
                "shape": asdict(row.setup.shape),
            },
            "trained_on": _last_training_month(row, plan),
            "quick": row.setup.quick,
        }
        for name, row in scored_rows(plan).items()
    }


def _last_training_month(row: RuleRow, plan: Plan) -> str | None:
    months = [month for _, month in plan.trained_on(row)]
    return month_label(max(months)) if months else None


def _automatic_box(plan: Plan) -> list[float]:
    """California if an experiment touches it; if not, the first region, widened to whole cells."""
    rows = [row for row in plan.experiments.values() if row.catalog == plan.catalog]
    boxes = [named.grid.box for row in rows for named in row.frames.values()]
    if not boxes or any(map(Box.parse([*CALIFORNIA, 0, 1]).overlaps, boxes)):
        return list(CALIFORNIA)
    outward = zip((math.floor, math.ceil) * 2, boxes[0].edges[:4], strict=True)
    return [
        round(whole(round(edge / CELL_DEGREES, 6)) * CELL_DEGREES, 6) for whole, edge in outward
    ]
