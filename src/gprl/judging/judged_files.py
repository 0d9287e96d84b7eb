"""Anyone's list of alarms, or grid of scores, put to the test."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from gprl.core.errors import InputError, logger
from gprl.core.months import month_label
from gprl.core.sphere import unit_vectors
from gprl.core.words import counted
from gprl.judging.circles import circle_outcomes
from gprl.judging.files.alarms import AlarmList
from gprl.judging.files.periods import Timing
from gprl.judging.files.scores import ScoreFile
from gprl.judging.question import OpenQuestion, has_hindsight, map_warnings, span_words
from gprl.judging.result import AlarmSource, HowRead, JudgedAlarms, conclude
from gprl.judging.score_maps import score_outcomes
from gprl.judging.settings import NEAR_KM
from gprl.judging.sized_alarms import SizedAlarms
from gprl.judging.targets import places_of
from gprl.judging.trial import Tally, Trial, radii_round
from gprl.judging.zones import km_between, nearest_on_map

_MANY = 0.1  # of the alarms, or of the targets
_SAME_PLACE_KM = 0.1
_DAY_IN_MONTHS = 1 / 28  # long enough for a day of any month


def judge_list(question: OpenQuestion, listed: AlarmList, near_km: float) -> JudgedAlarms:
    """By default from the list's first month to its last."""
    rows, warnings = _in_months_asked_for(question, listed), []
    last = (
        min(math.ceil(rows["end"].max()) - 1, question.catalog.info.last_epoch) if len(rows) else 0
    )
    trial = question.trial(question.months(int(rows["start"].min()) if len(rows) else 0, last))
    alarms = rows[rows["is_alarm"]].fillna({"radius_km": near_km})
    how_read: HowRead = {"timing": listed.timing.value, "alarms": len(alarms)}
    if "radius" in listed.reading.columns and len(alarms):
        if near_km != NEAR_KM:
            warnings.append("--near-km has no effect, as the alarms have radii of their own")
        how_read["radius_km"] = alarms["radius_km"].agg(["min", "max"]).tolist()
        near_km = float(alarms["radius_km"].median())
    if listed.timing == Timing.MONTHS and (alarms["radius_km"] == near_km).all():
        outcomes = _monthly_outcomes(trial, alarms, near_km)
    else:
        outcomes = circle_outcomes(trial, alarms, near_km)
    warnings += _doubts(trial, alarms, listed.timing)
    source = AlarmSource.of_file(listed.reading, warnings, how_read)
    return conclude(question, trial, outcomes, source)


def judge_scores(question: OpenQuestion, file: ScoreFile, area: float) -> JudgedAlarms:
    """By default from the first map's month to the last one's."""
    maps = file.maps
    if file.made_for:
        # The one map holds in its own period, and beyond it only in months that the user asks for.
        start, end = file.made_for
        starts = [-np.inf if (question.first or start) < int(start) else start]
        ends = [np.inf if (question.last or 0) >= end else end]
        maps = replace(maps, starts=np.array(starts), ends=np.array(ends))
    elif file.timing != Timing.ALWAYS:
        start, end = maps.starts[0], maps.ends.max()
    elif question.first:
        start, end = question.first, question.catalog.info.last_whole_epoch + 1
    else:
        raise InputError(
            f"{file.reading.name} has no months; give as --start the first month after it was made"
        )
    last = max(int(start), min(math.ceil(end) - 1, question.catalog.info.last_epoch))
    trial = question.trial(question.months(int(start), last))
    outcomes, ranks = score_outcomes(trial, maps, area)
    how_read = HowRead(timing=file.timing.value, cell_degrees=list(file.cell_degrees), area=area)
    file = replace(file, maps=maps)
    warnings = list(map_warnings(file, trial))
    source = AlarmSource.of_file(file.reading, warnings, how_read)
    outcomes = outcomes.assign(hindsight=has_hindsight(file, trial))
    return conclude(question, trial, outcomes, source, ranks)


def _in_months_asked_for(question: OpenQuestion, listed: AlarmList) -> pd.DataFrame:
    """The rest must lie in the catalog's months, at least in part."""
    rows, info = listed.rows, question.catalog.info
    first, stop = question.first or -np.inf, (question.last or np.inf) + 1
    kept = rows[(rows["end"] > first) & (rows["start"] < stop)]
    if len(kept) < len(rows):
        logger.info("%d rows lie outside the months asked for", len(rows) - len(kept))
    outside = kept[(kept["end"] <= info.first_epoch) | (kept["start"] >= info.last_epoch + 1)]
    if len(outside):
        raise InputError(
            f"{listed.where} {outside.index[0]}: {month_label(outside['start'].iloc[0])} is "
            f"outside {span_words(info)}; correct the month, or leave it out with --start or --end"
        )
    if kept.empty and not (question.first and question.last):
        raise InputError(
            f"{listed.reading.name} has no alarm in the months to test; give --start and --end"
        )
    return kept


def _monthly_outcomes(trial: Trial, alarms: pd.DataFrame, near_km: float) -> pd.DataFrame:
    tally, rows_of = Tally(trial, radii_round(near_km)), alarms.groupby("start").indices
    for month in trial.months:
        own = alarms.iloc[rows_of.get(month, [])]
        places = places_of(own)
        tally.add(
            month, places, SizedAlarms(places, own["depth"].to_numpy(), own["mag"].to_numpy())
        )
    return tally.outcomes()


def _doubts(trial: Trial, alarms: pd.DataFrame, timing: Timing) -> Iterator[str]:
    places = places_of(alarms)
    centres, starts = unit_vectors(places), alarms["start"].to_numpy()
    away = km_between(centres, unit_vectors(nearest_on_map(trial.box, places)))
    if far := int((away > alarms["radius_km"]).sum()):
        fact = f"{far:,} of {counted(len(alarms), 'alarm')} cannot reach the box"
        if far >= _MANY * len(alarms):
            yield f"{fact}; check the box, the signs, and which column is the longitude"
        else:
            logger.info("%s", fact)
    if timing == Timing.MONTHS:
        return
    cure = "an alarm that an earthquake sets off must start after its exact time"
    if at_once := np.isin(trial.moments, starts).sum():
        yield (
            f"alarms begin at the very instant of {counted(at_once, 'target')}, as if they were "
            f"copied from a catalog; {cure}"
        )
    elif (copied := _count_own_triggers(trial, centres, starts)) >= _MANY * len(trial.targets):
        yield (
            f"alarms begin on the very epicentre of {counted(copied, 'target')}, less than a day "
            f"before, as if they were copied from a catalog with rounded times; {cure}"
        )


def _count_own_triggers(trial: Trial, centres: np.ndarray, starts: np.ndarray) -> int:
    """How many targets lie at the centre of an alarm that began in the day before them."""
    order = starts.argsort()
    centres, starts = centres[order], starts[order]
    count = 0
    for point, moment in zip(trial.points, trial.moments, strict=True):
        first, stop = starts.searchsorted([moment - _DAY_IN_MONTHS, moment])
        count += bool((km_between(point, centres[first:stop]) <= _SAME_PLACE_KM).any())
    return count
