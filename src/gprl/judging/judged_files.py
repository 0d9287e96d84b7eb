"""Anyone's list of alarms, or grid of scores, put to the test."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from gprl.core.errors import InputError, logger
from gprl.core.months import month_label, period_label
from gprl.core.sphere import unit_vectors
from gprl.core.words import counted
from gprl.judging.circles import circle_outcomes
from gprl.judging.copying import copied_targets
from gprl.judging.files.alarms import AlarmList
from gprl.judging.files.periods import Timing
from gprl.judging.grids import ScoreGrid
from gprl.judging.moments import moment_label
from gprl.judging.question import OpenQuestion, span_words
from gprl.judging.result import AlarmSource, HowRead, JudgedAlarms, conclude
from gprl.judging.score_outcomes import score_outcomes
from gprl.judging.settings import NEAR_KM
from gprl.judging.sized_alarms import SizedAlarms
from gprl.judging.targets import places_of
from gprl.judging.trial import Tally, Trial, radii_round
from gprl.judging.zones import km_between, nearest_on_map

_MANY = 0.1  # of the alarms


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
    warnings += _out_of_reach(trial, alarms)
    if copied := copied_targets(trial, alarms, question.catalog.events):
        how_read["copied_targets"] = copied
        warnings.append(
            f"{listed.reading.name} looks copied from the catalog; an alarm that an earthquake "
            "sets off must start after its exact time, and a local clock needs --time-zone"
        )
    source = AlarmSource.of_file(listed.reading, warnings, how_read)
    return conclude(question, trial, outcomes.assign(hindsight=bool(copied)), source)


def judge_scores(question: OpenQuestion, grid: ScoreGrid, area: float) -> JudgedAlarms:
    """By default from the first map's month to the last one's."""
    maps, name, info = grid.maps, grid.reading.name, question.catalog.info
    if grid.made_for:
        # The one map holds in its own period, and beyond it only in months that the user asks for.
        start, end = grid.made_for
        starts = [-np.inf if (question.first or start) < int(start) else start]
        ends = [np.inf if (question.last or 0) >= end else end]
        maps = replace(maps, starts=np.array(starts), ends=np.array(ends))
    elif grid.timing != Timing.ALWAYS:
        start, end = maps.starts[0], maps.ends.max()
    elif question.first:
        start, end = question.first, info.last_whole_epoch + 1
    else:
        raise InputError(f"{name} has no months; give as --start the first month after it was made")
    months = question.months(int(start), max(int(start), min(math.ceil(end) - 1, info.last_epoch)))
    if maps.region is not None:
        first, stop = max(maps.starts[0], months.start), min(maps.ends.max(), months.stop)
        if first >= stop:
            raise InputError(
                f"{name} has no map from {period_label(months)}; change --start or --end"
            )
        asked, months = months, range(int(first), math.ceil(stop))
        if months != asked:
            logger.info("%s has maps only from %s, which is tested", name, period_label(months))
    trial = question.trial(months, within=maps)
    outcomes, ranks = score_outcomes(trial, maps, area)
    how_read = HowRead(timing=grid.timing.value, cell_degrees=list(grid.cell_degrees), area=area)
    if maps.region is not None:
        how_read["region_share"] = round(float(maps.areas_in_region.sum()), 6)
        how_read["targets_left_out"] = trial.targets_left_out
    warnings = [*question.beyond_the_claim(grid)]
    made_at = grid.made_for[0] if grid.made_for else -math.inf
    if has_hindsight := max(maps.starts[0], trial.months.start) < made_at:
        warnings.append(
            f"{name} was made from the earthquakes up to {moment_label(made_at)}, so the time "
            "before that is hindsight and no fair test"
        )
    source = AlarmSource.of_file(grid.reading, warnings, how_read)
    return conclude(question, trial, outcomes.assign(hindsight=has_hindsight), source, ranks)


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


def _out_of_reach(trial: Trial, alarms: pd.DataFrame) -> Iterator[str]:
    places = places_of(alarms)
    away = km_between(unit_vectors(places), unit_vectors(nearest_on_map(trial.box, places)))
    if far := int((away > alarms["radius_km"]).sum()):
        fact = f"{far:,} of {counted(len(alarms), 'alarm')} cannot reach the box"
        if far >= _MANY * len(alarms):
            yield f"{fact}; check the box, the signs, and which column is the longitude"
        else:
            logger.info("%s", fact)
