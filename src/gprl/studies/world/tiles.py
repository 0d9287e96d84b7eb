"""Which tiles take part in the world test, and the earthquakes that they are to catch."""

import pandas as pd

from gprl.catalog.model import Catalog, event_epochs
from gprl.core.grid import Box
from gprl.core.months import month_label, parse_epoch
from gprl.epochs.select import select_events
from gprl.judging.targets import find_targets
from gprl.studies.evidence.planting import plant_before
from gprl.studies.world import design


def active_tiles(catalog: Catalog, least: int = design.LEAST_TO_TEST) -> list[Box]:
    """Those with at least this many counted earthquakes before any training, from west to east."""
    months = range(catalog.info.first_epoch, parse_epoch(design.FIRST_TRAINING_MONTH))
    events = select_events(catalog.events, design.GLOBE, months)
    events = events[events["mag"] >= design.COUNTED_MAGNITUDE]
    corners = events[["longitude", "latitude"]] // design.TILE_DEGREES * design.TILE_DEGREES
    counts = corners.value_counts().sort_index()
    return [design.tile_at(west, south) for west, south in counts.index[counts >= least]]


def targets_by_tile(catalog: Catalog, tiles: list[Box], months: range) -> dict[Box, pd.DataFrame]:
    """For those of the tiles that have any. They are thinned on the globe, across tiles' edges."""
    targets = find_targets(catalog.events, design.GLOBE, months, design.THRESHOLD)
    on_map = targets["longitude"], targets["latitude"], [design.GLOBE.top] * len(targets)
    found = {tile: targets[tile.contains(*on_map)].reset_index(drop=True) for tile in tiles}
    return {tile: own for tile, own in found.items() if len(own)}


def part_of_the_test(catalog: Catalog, part: int) -> dict[Box, pd.DataFrame]:
    """The targets of some tiles. `part` counts from 1 up to `design.PARTS`."""
    by_tile = targets_by_tile(catalog, active_tiles(catalog), months_of_test(catalog))
    # Dealt out from the busiest tile down, the parts take about equally long.
    tiles = sorted(by_tile, key=lambda tile: -len(by_tile[tile]))[part - 1 :: design.PARTS]
    return {tile: by_tile[tile] for tile in tiles}


def months_of_test(catalog: Catalog) -> range:
    return range(parse_epoch(design.FIRST_TESTED_MONTH), catalog.info.last_epoch + 1)


def training_months(catalog: Catalog) -> dict[str, str]:
    """By tile, as in `design.TRAINING_MONTHS`."""
    months = range(parse_epoch(design.FIRST_TRAINING_MONTH), months_of_test(catalog).start)
    large = catalog.events[catalog.events["mag"] > design.THRESHOLD]
    return {
        design.tile_name(tile): month_label(event_epochs(own).min())
        for tile in active_tiles(catalog, design.LEAST_TO_TRAIN)
        if len(own := select_events(large, tile, months))
    }


def with_foreshocks(catalog: Catalog) -> Catalog:
    """Plant some in the month before each target, of training and of the test.

    None falls before 1990, where it could change which tiles take part.
    """
    months = range(parse_epoch(design.FIRST_TRAINING_MONTH) + 1, catalog.info.last_epoch + 1)
    by_tile = targets_by_tile(catalog, active_tiles(catalog), months)
    targets = pd.concat(by_tile.values(), ignore_index=True)
    magnitudes = (design.FORESHOCK_MAGNITUDE, design.FORESHOCK_MAGNITUDE)
    return plant_before(catalog, targets, design.GLOBE, design.FORESHOCKS, 0, magnitudes)
