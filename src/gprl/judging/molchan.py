"""Molchan's error diagram: the share of targets missed, against the size of the zone."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np
import pandas as pd

from gprl.judging.leads import rounded
from gprl.judging.past_maps import CellRanks, Measure
from gprl.judging.rivals import RIVALS, SEISMICITY, measure_of
from gprl.judging.trial import Trial

OWN = "alarms"  # in the column `forecast`, beside the rivals' names
CURVE_COLUMNS = ["forecast", "measure", "zone_share", "missed"]


def of_scores(
    trial: Trial, ranks: Sequence[CellRanks], partial: Collection[str]
) -> tuple[pd.DataFrame, dict[str, dict[str, float]]]:
    """Every corner of each whole curve; and the area skills, by measure and forecast.

    `ranks` are those of `score_outcomes`. A `partial` rival has a measure of its own, on which the
    scores are ranked again.
    """
    rankings = {(OWN, measure): each for measure, each in zip(Measure, ranks, strict=False)}
    for name, rival in RIVALS.items():
        if rival.weight and rival.measure:
            rankings[name, rival.measure] = trial.ranks(rival.weight)[rival.measure]
    skills: dict[str, dict[str, float]] = {measure.value: {} for measure in Measure}
    for (name, theirs), ours in zip(trial.users_ranks.items(), ranks[len(Measure) :], strict=True):
        is_met, area = ~np.isnan(theirs.above), trial.shared_areas[name]
        ours, theirs = (CellRanks(*np.array(each)[:, is_met] / area) for each in (ours, theirs))
        if name in partial:
            skills[f"area shared with {name}"] = {OWN: area_skill(ours), name: area_skill(theirs)}
        else:
            rankings[name, Measure.AREA] = theirs
    for (forecast, measure), each in rankings.items():
        skills[measure][forecast] = area_skill(each)
    return _joined((*key, *_corners(each)) for key, each in rankings.items()), skills


def area_skill(ranks: CellRanks) -> float:
    """The area above the whole curve (Zechar and Jordan 2008): 1 is perfect, and 0.5 is chance."""
    return rounded(1 - np.mean(ranks.above + ranks.level / 2))


def points_by_radius(comparisons: pd.DataFrame) -> pd.DataFrame:
    """A point for each radius, at the mean size of the alarms' own zone."""
    table = comparisons.sort_values("near_km", kind="stable")
    own, curves = table[table["rival"] == SEISMICITY], []
    for measure in Measure:
        curves.append((OWN, measure, own[f"{measure}_share"], 1 - own["hits"] / own["targets"]))
    for rival, rows in table.groupby("rival", sort=False):
        measure = measure_of(rival) or Measure.AREA
        missed = 1 - rows["rival_hits"] / rows["targets"]
        curves.append((rival, measure, rows[f"{measure}_share"], missed))
    return _joined(curves).dropna(ignore_index=True)  # in a short test, `shifted` meets no target


def _corners(ranks: CellRanks) -> tuple[np.ndarray, np.ndarray]:
    """A target is caught bit by bit while the zone grows through the cells level with its own."""
    shares = np.unique(np.r_[0, ranks.above, ranks.above + ranks.level, 1].clip(0, 1))
    first = shares.searchsorted(ranks.above.clip(0, 1))
    last = shares.searchsorted((ranks.above + ranks.level).clip(0, 1))
    caught = np.cumsum(np.bincount(last, minlength=len(shares))).astype(float)
    for target in np.flatnonzero(last > first + 1):
        between = slice(first[target] + 1, last[target])
        caught[between] += (shares[between] - ranks.above[target]) / ranks.level[target]
    return shares, 1 - caught / len(first)


def _joined(curves: Iterable[tuple[str, Measure, np.ndarray, np.ndarray]]) -> pd.DataFrame:
    tables = [
        pd.DataFrame(dict(zip(CURVE_COLUMNS, (name, measure.value, x, y), strict=True)))
        for name, measure, x, y in curves
    ]
    return pd.concat(tables, ignore_index=True).round({"zone_share": 9, "missed": 6})
