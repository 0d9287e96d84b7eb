"""The alarm test of many rules in many tiles, in only the months that the targets need."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.grid import Box, Grid
from gprl.epochs.frame import Frame
from gprl.epochs.select import select_events
from gprl.index.compute import few_indexes
from gprl.judging.rivals import RANDOM, SEISMICITY
from gprl.judging.settings import NEAR_KM
from gprl.judging.shifted import LAGS
from gprl.judging.trial import Tally, Trial
from gprl.prediction.many_months import RulesOnGrid
from gprl.rule.cost import Alarms
from gprl.rule.model import Rule
from gprl.studies.rule_tally import add_cells
from gprl.studies.world import design

_MONTHS_AT_ONCE = 2  # their indexes share the work of one convolution; more gain nothing


def world_outcomes(
    catalog: Catalog,
    rules: Mapping[str, Rule],
    targets_by_tile: Mapping[Box, pd.DataFrame],
    months: range,
    sample_step: int = design.SAMPLE_STEP,
) -> pd.DataFrame:
    """A row for each rule and target. The size of a zone is the one that it has in that month."""
    tables = []
    for tile, targets in targets_by_tile.items():
        trial = Trial(catalog, tile, months, design.THRESHOLD, targets)
        grid = Grid(tile, next(iter(rules.values())).index.step)
        tallies = [Tally(trial, [float(NEAR_KM)]) for _ in rules]
        scored = _months_to_score(trial, sample_step)
        by_month = _alarms(catalog, [*rules.values()], grid, scored)
        for month, by_rule in zip(scored, by_month, strict=True):
            for tally, alarms in zip(tallies, by_rule, strict=True):
                add_cells(tally, month, alarms, grid)
        for name, tally in zip(rules, tallies, strict=True):
            tables.append(tally.outcomes().assign(rule=name, tile=design.tile_name(tile)))
    outcomes = pd.concat(tables, ignore_index=True)
    return outcomes.assign(area_share=outcomes[RANDOM], seismicity_share=outcomes[SEISMICITY])


def _months_to_score(trial: Trial, sample_step: int) -> list[int]:
    """The targets' own months, and the sampled ones of the two years before each."""
    earlier = (trial.month_numbers - np.arange(1, LAGS)[:, None]).ravel()
    sampled = earlier[(earlier >= 0) & (earlier % sample_step == 0)]
    return [trial.months[number] for number in np.union1d(trial.month_numbers, sampled)]


def _alarms(
    catalog: Catalog, rules: Sequence[Rule], grid: Grid, months: Sequence[int]
) -> Iterator[list[Alarms]]:
    settings, ready = rules[0].index, RulesOnGrid(rules, grid)
    events = select_events(catalog.events, grid.box, range(catalog.info.first_epoch, months[-1]))
    for first in range(0, len(months), _MONTHS_AT_ONCE):
        some = months[first : first + _MONTHS_AT_ONCE]
        frames = [Frame(grid, month, settings.history_epochs) for month in some]
        for index in few_indexes(events, frames, settings, catalog.info, ready.tiles):
            yield ready.alarms(index)
