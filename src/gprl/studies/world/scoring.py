"""The alarm test of many rules in many tiles, in only the months that the targets need."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from gprl.catalog.load import load_world
from gprl.catalog.model import Catalog, select
from gprl.catalog.world import SMALLEST_MAGNITUDE
from gprl.core.errors import InputError
from gprl.core.grid import Box, Grid
from gprl.core.months import month_label, period_label
from gprl.epochs.coverage import find_gaps
from gprl.epochs.frame import Frame
from gprl.judging.question import span_words
from gprl.judging.rivals import RANDOM, SEISMICITY
from gprl.judging.settings import NEAR_KM
from gprl.judging.shifted import LAGS
from gprl.judging.trial import Tally, Trial
from gprl.prediction.many_months import alarms_by_month
from gprl.rule.model import Rule
from gprl.studies.rule_tally import add_cells
from gprl.studies.world import design
from gprl.studies.world.tiles import active_tiles, months_of_test, targets_by_tile


def world_outcomes(
    catalog: Catalog,
    rules: Mapping[str, Rule],
    targets_by_tile: Mapping[Box, pd.DataFrame],
    months: range,
    sample_step: int = design.SAMPLE_STEP,
) -> pd.DataFrame:
    """A row for each rule and target. The size of a zone is the one that it has in that month."""
    tables, settings = [], next(iter(rules.values())).index
    for tile, targets in targets_by_tile.items():
        trial = Trial(catalog, tile, months, design.THRESHOLD, targets)
        grid = Grid(tile, settings.step)
        tallies = [Tally(trial, [float(NEAR_KM)]) for _ in rules]
        scored = _months_to_score(trial, sample_step)
        frames = [Frame(grid, month, settings.history_epochs) for month in scored]
        by_month = alarms_by_month(catalog, frames, settings, [*rules.values()])
        for month, by_rule in zip(scored, by_month, strict=True):
            for tally, alarms in zip(tallies, by_rule, strict=True):
                add_cells(tally, month, alarms, grid)
        for name, tally in zip(rules, tallies, strict=True):
            tables.append(tally.outcomes().assign(rule=name, tile=design.tile_name(tile)))
    outcomes = pd.concat(tables, ignore_index=True)
    return outcomes.assign(area_share=outcomes[RANDOM], seismicity_share=outcomes[SEISMICITY])


def blind_outcomes(catalog: Catalog, rules: Mapping[str, Rule]) -> pd.DataFrame:
    """On the months of a newer catalog that ours lacks. The tiles stay those of our own."""
    seen, info = load_world(), catalog.info
    months = range(seen.info.last_epoch + 1, info.last_whole_epoch + 1)
    if info.first_epoch > seen.info.first_epoch or not months:
        raise InputError(
            f"{span_words(info)}, must start in {month_label(seen.info.first_epoch)} and go on "
            f"past {month_label(months.start)}"
        )
    catalog = select(catalog, first_epoch=seen.info.first_epoch, min_magnitude=SMALLEST_MAGNITUDE)
    for gap in find_gaps(catalog, design.GLOBE, range(seen.info.first_epoch, months.stop)):
        raise InputError(f"{gap.cause}; fetch the catalog again")
    if not (targets := targets_by_tile(catalog, active_tiles(seen), months)):
        raise InputError(
            f"{info.name} has no earthquake above M{design.THRESHOLD:g} in the tiles from "
            f"{period_label(months)}; try again with a later catalog"
        )
    # The months before these lend their zones to the rival `shifted`.
    outcomes = world_outcomes(catalog, rules, targets, months_of_test(catalog))
    return outcomes.assign(first_month=month_label(months[0]), last_month=month_label(months[-1]))


def _months_to_score(trial: Trial, sample_step: int) -> list[int]:
    """The targets' own months, and the sampled ones of the two years before each."""
    earlier = (trial.month_numbers - np.arange(1, LAGS)[:, None]).ravel()
    sampled = earlier[(earlier >= 0) & (earlier % sample_step == 0)]
    return [trial.months[number] for number in np.union1d(trial.month_numbers, sampled)]
