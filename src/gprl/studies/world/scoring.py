"""The alarm test of many rules in many tiles, with only the indexes that a target needs.

A hit and the rivals' hits need the whole tile, but only in the target's month. The rival `shifted`
needs earlier months, but only the cells round the target.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.grid import Box, Grid
from gprl.core.sphere import KM_PER_DEGREE, Places, unit_vectors
from gprl.epochs.frame import Frame
from gprl.epochs.select import select_events
from gprl.index.compute import few_indexes
from gprl.judging.past_maps import Measure
from gprl.judging.rivals import SHIFTED
from gprl.judging.settings import NEAR_KM
from gprl.judging.trial import Record, Trial, magnitude_of_nearest
from gprl.judging.zones import km_between, zone_round
from gprl.prediction.many_months import RulesOnGrid, alarms_on_map
from gprl.rule.model import Rule
from gprl.studies.world import design
from gprl.studies.world.tiles import targets_by_tile


def world_outcomes(
    catalog: Catalog, rules: Mapping[str, Rule], tiles: Sequence[Box], months: range
) -> pd.DataFrame:
    """A row for each rule and target. The size of a zone is the one that it has in that month."""
    tables = []
    for tile, targets in targets_by_tile(catalog, list(tiles), months).items():
        trial = Trial(catalog, tile, months, design.THRESHOLD, targets)
        history = range(catalog.info.first_epoch, months.stop)
        own = replace(catalog, events=select_events(catalog.events, tile, history))
        records = _records(trial, own, list(rules.values()))
        earlier = _earlier_hits(trial, own, list(rules.values()))
        for name, record, shifted in zip(rules, records, earlier, strict=True):
            labels = {"rule": name, "tile": design.tile_name(tile)}
            tables.append(trial.outcomes(record).assign(**{SHIFTED: shifted}, **labels))
    return pd.concat(tables, ignore_index=True)


def _records(trial: Trial, catalog: Catalog, rules: Sequence[Rule]) -> list[Record]:
    """What each rule did in the months of the targets."""
    settings, count = rules[0].index, len(trial.targets)
    grid = Grid(trial.box, settings.step)
    ready, sizes = RulesOnGrid(rules, grid), np.empty((len(rules), count, len(Measure)))
    distance_km, predicted = np.empty((2, len(rules), count))
    for epoch, targets in trial.targets.groupby("epoch").indices.items():
        frame = Frame(grid, int(epoch), settings.history_epochs)
        (index,) = few_indexes(catalog.events, [frame], settings, catalog.info, ready.tiles)
        for rule, alarms in enumerate(ready.alarms(index)):
            places, magnitudes = alarms_on_map(alarms, grid)
            sizes[rule, targets] = trial.sizes(zone_round(trial.box, places, NEAR_KM), epoch)
            points = unit_vectors(places)
            for target in targets:
                distances = km_between(trial.points[target], points)
                distance_km[rule, target] = distances.min(initial=np.inf)
                predicted[rule, target] = magnitude_of_nearest(distances, magnitudes)
    # Only a target's own month is known here, so `_earlier_hits` takes the place of the others.
    is_own_month = np.array(trial.months)[:, None] == trial.targets["epoch"].to_numpy()
    return [
        Record(float(NEAR_KM), is_own_month & (km <= NEAR_KM), own, own.T, km, magnitudes)
        for own, km, magnitudes in zip(sizes, distance_km, predicted, strict=True)
    ]


def _earlier_hits(trial: Trial, catalog: Catalog, rules: Sequence[Rule]) -> np.ndarray:
    """[rule, target]: the share of the shifted months in which the zone covered the epicentre."""
    settings, hits = rules[0].index, np.zeros((len(rules), len(trial.targets)))
    for number, target in enumerate(trial.targets.itertuples()):
        grid = cells_round(Grid(trial.box, settings.step), target.longitude, target.latitude)
        centres = unit_vectors(Places(*grid.centres[:2]))
        is_near = km_between(trial.points[number], centres) <= NEAR_KM
        months = [target.epoch - shift for shift in reversed(design.SHIFT_MONTHS)]
        frames = [Frame(grid, month, settings.history_epochs) for month in months]
        ready = RulesOnGrid(rules, grid)
        for index in few_indexes(catalog.events, frames, settings, catalog.info, ready.tiles):
            hits[:, number] += [is_near[alarms.cells].any() for alarms in ready.alarms(index)]
    return hits / len(design.SHIFT_MONTHS)


def cells_round(grid: Grid, longitude: float, latitude: float) -> Grid:
    """The part of a grid within NEAR_KM of a place, and a cell more for the vorticity's stencil."""
    box, (x_step, y_step, _) = grid.box, grid.step
    y_reach = NEAR_KM / KM_PER_DEGREE
    x_reach = y_reach / math.cos(math.radians(min(abs(latitude) + y_reach, 89)))

    def edges(low: float, high: float, step: float, centre: float, reach: float) -> list[float]:
        first = round((centre - reach - low) / step) - 1
        stop = round((centre + reach - low) / step) + 1
        return [max(low, low + first * step), min(high, low + stop * step)]

    west, east = edges(box.west, box.east, x_step, longitude, x_reach)
    south, north = edges(box.south, box.north, y_step, latitude, y_reach)
    return Grid(Box(west, east, south, north, box.top, box.bottom), grid.step)
