"""One rule's later months as maps: its zone, its rivals' zones, and what then happened."""

from collections.abc import Iterator
from typing import Any, TypedDict, cast

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from gprl.catalog.model import Catalog, event_epochs
from gprl.core.grid import Box
from gprl.core.months import month_label, parse_epoch
from gprl.core.sphere import EARTH_RADIUS_KM, Places, unit_vectors
from gprl.core.storage import PathLike, read_json
from gprl.epochs.select import select_events
from gprl.judging.past_maps import PastMaps
from gprl.judging.rivals import MAP_WEIGHTS
from gprl.judging.settings import NEAR_KM
from gprl.judging.zones import zone_round
from gprl.prediction.many_months import unpacked_places
from gprl.studies.rule_table import RuleRow

_EVENTS_IN_A_MONTH = 25  # the largest


class MonthMaps(TypedDict):
    """A zone is a list of cells of the map, as `runs_of` gives it."""

    experiment: str
    trained_on: str
    threshold: float
    near_km: float
    box: list[float]
    columns: int
    rows: int
    months: list[dict[str, Any]]  # `month`, `share`, `events`, and the rule's and each rival's zone
    targets: list[dict[str, Any]]  # `month`, `point`, and the `hits` of the rule and each rival
    catalog: str


def read_month_maps(path: PathLike) -> MonthMaps:
    return cast(MonthMaps, read_json(path, "month_maps"))


def month_maps(
    catalog: Catalog, row: RuleRow, scores: pd.DataFrame, outcomes: pd.DataFrame
) -> MonthMaps:
    """`scores` and `outcomes` are those of `score_rules`."""
    grid = row.first_frame.grid
    box, months = grid.box, scores[(scores["rule"] == row.id) & (scores["role"] == "control")]
    maps = PastMaps(catalog.events, box, range(catalog.info.first_epoch, catalog.info.last_epoch))
    centres = unit_vectors(Places(*maps.grid.centres[:2]))
    events = select_events(catalog.events, box, range(row.first_frame.target + 1, 10**6))
    events_of = dict(list(events.groupby(event_epochs(events))))
    listed = []
    for month, packed in sorted(zip(months["month"], months["alarm_map"], strict=True)):
        alarms, epoch = unpacked_places(packed, grid), parse_epoch(month)
        share = zone_round(box, alarms, NEAR_KM).area_share
        zones = {"rule": _near(centres, alarms)}
        for rival, weight in MAP_WEIGHTS.items():
            best_first = np.argsort(-maps.density(weight, epoch), kind="stable")
            zones[rival] = np.zeros(len(centres), bool)
            zones[rival][best_first] = np.cumsum(maps.areas[best_first]) <= share + 1e-9
        largest = events_of.get(epoch, events[:0]).nlargest(_EVENTS_IN_A_MONTH, "mag")
        about = {"month": month, "share": round(share, 5), "events": _points(box, largest)}
        listed.append(about | {name: runs_of(zone) for name, zone in zones.items()})
    tried = outcomes[(outcomes["rule"] == row.id) & (outcomes["near_km"] == NEAR_KM)]
    return {
        "experiment": row.experiment,
        "trained_on": month_label(row.first_frame.target),
        "threshold": row.setup.cost.threshold,
        "near_km": NEAR_KM,
        "box": box.edges,
        "columns": maps.grid.shape[2],
        "rows": maps.grid.shape[1],
        "months": listed,
        "targets": list(_targets(box, tried.dropna(subset="time"))),
        "catalog": catalog.info.label,
    }


def runs_of(is_inside: np.ndarray) -> list[int]:
    """The numbers of the cells at which a zone starts and stops, in turn."""
    return list(np.flatnonzero(np.diff(is_inside, prepend=False, append=False)).tolist())


def cells_of(runs: list[int], size: int) -> np.ndarray:
    """The inverse of `runs_of`."""
    return np.searchsorted(runs, np.arange(size), side="right") % 2 == 1


def _near(centres: np.ndarray, alarms: Places) -> np.ndarray:
    if not len(alarms.longitude):
        return np.zeros(len(centres), bool)
    chord = 2 * np.sin(NEAR_KM / EARTH_RADIUS_KM / 2)
    return np.isfinite(KDTree(unit_vectors(alarms)).query(centres, distance_upper_bound=chord)[0])


def _points(box: Box, events: pd.DataFrame) -> list[list[float]]:
    columns = (box.unwrap(events["longitude"]), events["latitude"], events["mag"])
    return list(np.array(columns, float).T.round(2).tolist())


def _targets(box: Box, tried: pd.DataFrame) -> Iterator[dict[str, Any]]:
    for target, point in zip(tried.to_dict("records"), _points(box, tried), strict=True):
        hits = {"rule": target["hit"]} | {rival: target[rival] for rival in MAP_WEIGHTS}
        yield {"month": target["month"], "point": point, "hits": hits}
