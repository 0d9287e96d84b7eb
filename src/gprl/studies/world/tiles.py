"""Which tiles take part in the world test, and the earthquakes that they are to catch."""

import pandas as pd

from gprl.catalog.model import Catalog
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
    """For those of the tiles that have any."""
    large = catalog.events[catalog.events["mag"] > design.THRESHOLD]
    found = {tile: find_targets(large, tile, months, design.THRESHOLD) for tile in tiles}
    return {tile: targets for tile, targets in found.items() if len(targets)}


def months_of_test(catalog: Catalog) -> range:
    return range(parse_epoch(design.FIRST_TESTED_MONTH), catalog.info.last_epoch + 1)


def training_months(catalog: Catalog) -> dict[str, str]:
    """By tile, as in `design.TRAINING_MONTHS`."""
    months = range(parse_epoch(design.FIRST_TRAINING_MONTH), months_of_test(catalog).start)
    by_tile = targets_by_tile(catalog, active_tiles(catalog, design.LEAST_TO_TRAIN), months)
    return {design.tile_name(box): month_label(own["epoch"].min()) for box, own in by_tile.items()}


def with_foreshocks(catalog: Catalog) -> Catalog:
    """Plant some in the month before each target, of training and of the test.

    None falls before 1990, where it could change which tiles take part.
    """
    months = range(parse_epoch(design.FIRST_TRAINING_MONTH) + 1, catalog.info.last_epoch + 1)
    by_tile = targets_by_tile(catalog, active_tiles(catalog), months)
    targets = pd.concat(by_tile.values(), ignore_index=True)
    magnitudes = (design.FORESHOCK_MAGNITUDE, design.FORESHOCK_MAGNITUDE)
    return plant_before(catalog, targets, design.GLOBE, design.FORESHOCKS, 0, magnitudes)
