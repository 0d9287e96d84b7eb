"""The package's copy of the world test's rules, which `make renew` writes."""

from pathlib import Path

from gprl.core.storage import PACKAGE
from gprl.studies.world.design import TRAINING_MONTHS


def stored_rule_files() -> dict[str, Path]:
    """By the tile that each was trained in."""
    return {tile: PACKAGE / "data/world_rules" / f"{tile}.json" for tile in TRAINING_MONTHS}
