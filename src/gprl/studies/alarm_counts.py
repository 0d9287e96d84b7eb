"""Several rules on one month: how many of them alarm at each place."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypedDict

import numpy as np
import pandas as pd

from gprl.catalog.model import COLUMNS, Catalog
from gprl.core.errors import NOT_A_WARNING, InputError, warned
from gprl.core.grid import Box
from gprl.core.months import month_label
from gprl.epochs.caveats import caveats
from gprl.epochs.select import select_events
from gprl.index.compute import compute_index
from gprl.index.model import Index
from gprl.index.settings import IndexSettings
from gprl.rule.magnitude import apply_rule
from gprl.rule.scale import warn_about_magnitudes
from gprl.studies.judged_rule import (
    RuleToJudge,
    hindsight,
    rule_warnings,
    shared_threshold,
    whole_cells,
)


class RuleAlarms(TypedDict):
    rule: str
    alarm_cells: int
    places: int  # cells of the map with an alarm at any depth
    peak: float


class CountSummary(TypedDict):
    target: str
    threshold: float
    rules: int
    each_rule: list[RuleAlarms]
    places_by_rules: list[int]  # how many places have the alarms of 0, 1, 2 and more rules
    observed: list[dict[str, float]] | None  # above the threshold; None beyond the catalog's end
    frame: dict[str, Any]
    catalog: str
    quick: bool
    warnings: list[str]
    notice: str


@dataclass(frozen=True)
class AlarmCounts:
    cells: pd.DataFrame  # `longitude`, `latitude` and `rules`, for each cell of the map
    summary: CountSummary


def count_alarms(
    catalog: Catalog, box: Box, target: int, rules: Mapping[str, RuleToJudge]
) -> AlarmCounts:
    threshold = shared_threshold(rules)
    if len({each.rule.index.step[:2] for each in rules.values()}) > 1:
        raise InputError("these rules have cells of different sizes; give them one with --step")

    @lru_cache(maxsize=1)
    def index_with(settings: IndexSettings) -> Index:
        settings.warn_if_unsuited(catalog.info)
        frame = settings.frame(whole_cells(box, settings.step), target)
        return compute_index(catalog, frame, settings)

    maps, each_rule = [], []
    for name, each in rules.items():
        index = index_with(each.rule.index)
        magnitudes = apply_rule(each.rule, index).magnitude
        alarms = magnitudes.reshape(index.frame.grid.shape[0], -1) > threshold
        maps.append(alarms.any(axis=0))
        cells, places, peak = int(alarms.sum()), int(maps[-1].sum()), float(magnitudes.max())
        each_rule.append(RuleAlarms(rule=name, alarm_cells=cells, places=places, peak=peak))
    peaks = [each["peak"] for each in each_rule]
    warn_about_magnitudes(min(peaks), max(peaks), f"in {index.frame}")

    frame, counts, month = index.frame, np.sum(maps, axis=0), range(target, target + 1)
    events = select_events(catalog.events, box, month)
    large = events.loc[events["mag"] > threshold, COLUMNS[1:]].to_dict("records")
    warnings = [*rule_warnings(rules, box, catalog.info), *hindsight(rules, target)]
    summary = CountSummary(
        target=month_label(target),
        threshold=threshold,
        rules=len(rules),
        each_rule=each_rule,
        places_by_rules=np.bincount(counts, minlength=len(rules) + 1).tolist(),
        observed=large if target <= catalog.info.last_epoch else None,
        frame=frame.describe(),
        catalog=catalog.info.label,
        quick=any(each.quick for each in rules.values()),
        warnings=warned([*warnings, *caveats(catalog, box, frame.history, month, threshold)]),
        notice=NOT_A_WARNING,
    )
    longitude, latitude = (axis[: len(counts)] for axis in frame.grid.centres[:2])
    cells_of_map = pd.DataFrame({"longitude": longitude, "latitude": latitude, "rules": counts})
    return AlarmCounts(cells_of_map, summary)
