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
from gprl.epochs.coverage import check_history
from gprl.epochs.recording import outside_the_depths, why_unrecorded
from gprl.epochs.select import select_events
from gprl.index.compute import compute_index
from gprl.index.model import Index
from gprl.index.settings import IndexSettings
from gprl.rule.magnitude import apply_rule
from gprl.rule.scale import warn_about_magnitudes
from gprl.studies.judged_rule import (
    RuleToJudge,
    check_rules,
    hindsight,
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
    observed: list[dict[str, float]] | None  # above the threshold; None if the month is missing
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

    warnings = [*check_rules(rules, box, catalog), *hindsight(rules, target)]

    @lru_cache(maxsize=1)
    def index_with(settings: IndexSettings) -> Index:
        frame = settings.frame(whole_cells(box, settings.step), target)
        index = compute_index(catalog, frame, settings)
        warnings.extend(check_history(catalog, frame, settings.memory))
        return index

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
    if why := why_unrecorded(catalog, frame, threshold):
        warnings.append(f"{why}, so nothing is shown as observed")
    warnings += outside_the_depths(catalog.events, box, month, threshold)
    summary = CountSummary(
        target=month_label(target),
        threshold=threshold,
        rules=len(rules),
        each_rule=each_rule,
        places_by_rules=np.bincount(counts, minlength=len(rules) + 1).tolist(),
        observed=None if why else large,
        frame=frame.describe(),
        catalog=catalog.info.label,
        quick=any(each.quick for each in rules.values()),
        warnings=warned(list(dict.fromkeys(warnings))),
        notice=NOT_A_WARNING,
    )
    longitude, latitude = (axis[: len(counts)] for axis in frame.grid.centres[:2])
    cells_of_map = pd.DataFrame({"longitude": longitude, "latitude": latitude, "rules": counts})
    return AlarmCounts(cells_of_map, summary)
