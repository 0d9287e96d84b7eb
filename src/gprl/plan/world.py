"""The rows of the table of rules that belong to the world test."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from gprl.catalog.world import WORLD
from gprl.core.config import default_config
from gprl.plan.experiments import make_row
from gprl.studies.evidence.design import INDEX
from gprl.studies.rule_table import RuleRow
from gprl.studies.world import design


def world_rows(config: Mapping[str, Any]) -> Iterator[RuleRow]:
    """`world/SET/TILE`. Of the user's settings, only those of a quick run count."""
    boxes = {tile: design.tile_box(tile).edges for tile in design.TRAINING_MONTHS}
    quick = {key: config[key] for key in ("quick", "quick_training")}
    fixed = default_config() | quick | {"regions": boxes}
    for rule_set, search in design.SEARCH_OF_SET.items():
        for tile, month in design.TRAINING_MONTHS.items():
            entry = {
                "name": rule_set,
                "train": {"region": tile, "target": month},
                "index": INDEX,
                "cost": {"threshold": design.THRESHOLD},
                "training": {"search": search, "alarm_penalty": design.ALARM_PENALTY},
            }
            row = make_row(entry, fixed)
            yield replace(row, id=f"world/{rule_set}/{tile}", catalog=catalog_of(rule_set))


def catalog_of(rule_set: str) -> str:
    """The name of the folder of the catalog that a set is trained and scored on."""
    return design.PLANTED_CATALOG if rule_set == design.PLANTED else WORLD
