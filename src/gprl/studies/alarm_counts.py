"""Several rules on one month: how many of them alarm at each place."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, TypedDict

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter

from gprl.catalog.model import COLUMNS, Catalog
from gprl.core.errors import NOT_A_WARNING, InputError, warned
from gprl.core.grid import Box
from gprl.core.months import month_label
from gprl.epochs.coverage import check_history
from gprl.epochs.frame import Frame
from gprl.epochs.recording import outside_the_depths, why_unrecorded
from gprl.epochs.select import select_events
from gprl.index.compute import compute_index
from gprl.index.model import Index
from gprl.index.settings import IndexSettings
from gprl.prediction.explanation import cells_under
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


class _Peaks(NamedTuple):
    """Each rule's magnitudes in one month."""

    on_map: np.ndarray  # [rule, cell of the map]: the largest at any depth
    alarm_cells: list[int]
    frame: Frame
    warnings: list[str]


def _peaks(catalog: Catalog, box: Box, target: int, rules: Mapping[str, RuleToJudge]) -> _Peaks:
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

    on_map, alarm_cells = [], []
    for each in rules.values():
        index = index_with(each.rule.index)
        magnitudes = apply_rule(each.rule, index).magnitude
        on_map.append(magnitudes.reshape(index.frame.grid.shape[0], -1).max(axis=0))
        alarm_cells.append(int((magnitudes > threshold).sum()))
    return _Peaks(np.array(on_map), alarm_cells, index.frame, warnings)


def rule_to_explain(
    catalog: Catalog,
    box: Box,
    target: int,
    rules: Mapping[str, RuleToJudge],
    at: Sequence[float] | None,
) -> tuple[str, tuple[float, float], int]:
    """A rule, its place, and how many rules alarm there: at `at`, or where most of them do.

    Of the rules that alarm there, it has the median number of alarms. If none does, it is the one
    that comes closest.
    """
    found = _peaks(catalog, box, target, rules)
    grid, alarms = found.frame.grid, found.on_map > shared_threshold(rules)
    counts = alarms.sum(axis=0)
    if at is not None:
        cell = int(cells_under(grid, at)[0])
    elif counts.any():  # of equal places, the one with the most alarms round it
        around = gaussian_filter(counts.reshape(grid.shape[1:]).astype(float), 1).ravel()
        cell = int(np.lexsort((around, counts))[-1])
    else:
        cell = int(found.on_map.max(axis=0).argmax())
    agreeing = sorted(np.flatnonzero(alarms[:, cell]), key=found.alarm_cells.__getitem__)
    chosen = agreeing[(len(agreeing) - 1) // 2] if agreeing else found.on_map[:, cell].argmax()
    place = float(grid.centres[0][cell]), float(grid.centres[1][cell])
    return list(rules)[chosen], place, len(agreeing)


def count_alarms(
    catalog: Catalog, box: Box, target: int, rules: Mapping[str, RuleToJudge]
) -> AlarmCounts:
    on_map, alarm_cells, frame, warnings = _peaks(catalog, box, target, rules)
    threshold, peaks = shared_threshold(rules), on_map.max(axis=1)
    each_rule = [
        RuleAlarms(
            rule=name, alarm_cells=cells, places=int((own > threshold).sum()), peak=float(own.max())
        )
        for name, cells, own in zip(rules, alarm_cells, on_map, strict=True)
    ]
    warn_about_magnitudes(peaks.min(), peaks.max(), f"in {frame}")

    counts, month = (on_map > threshold).sum(axis=0), range(target, target + 1)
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
