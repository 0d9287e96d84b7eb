"""One set of the world's rules on one part of the tiles, with the labels of evidence.csv."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.storage import read_json
from gprl.rule.files import load_rule, trained_quickly
from gprl.studies.evidence.design import ALL_REGIONS, PLANTED_FORESHOCKS, RANKED_SEARCH, WORLD
from gprl.studies.world import design
from gprl.studies.world.scoring import world_outcomes
from gprl.studies.world.tiles import active_tiles, months_of_test, targets_by_tile

_VARIANTS = {design.RANKED: RANKED_SEARCH, design.PLANTED: PLANTED_FORESHOCKS}


def files_by_tile(files: Sequence[str]) -> dict[str, str]:
    """From a file for each rule, or from the one listing of the batch that trained them all."""
    if len(files) == 1:
        files = list(read_json(files[0], "batch")["rules"].values())
    return dict(sorted((Path(file).stem, file) for file in files))


def set_outcomes(
    catalog: Catalog, rule_set: str, files: Mapping[str, str], part: int
) -> pd.DataFrame:
    """A row for each rule and target. `part` counts from 1 up to `design.PARTS`."""
    months = months_of_test(catalog)
    by_tile = targets_by_tile(catalog, active_tiles(catalog), months)
    # Dealt out from the busiest tile down, the parts take about equally long.
    tiles = sorted(by_tile, key=lambda tile: -len(by_tile[tile]))[part - 1 :: design.PARTS]
    rules = {tile: load_rule(file) for tile, file in files.items()}
    return world_outcomes(catalog, rules, {tile: by_tile[tile] for tile in tiles}, months).assign(
        experiment=WORLD,
        region=ALL_REGIONS,
        threshold=design.THRESHOLD,
        variant=_VARIANTS.get(rule_set, ""),
        strength=design.FORESHOCKS if rule_set == design.PLANTED else math.nan,
        stored_rules=rule_set == design.STORED,
        quick=any(map(trained_quickly, files.values())),
        catalog=f"{catalog.info.name} (M{catalog.info.smallest_magnitude:.1f}+)",
    )
