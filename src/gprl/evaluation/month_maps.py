"""One rule's later months as maps: its zone, its rivals' zones, and what then happened."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from gprl.catalog.model import Catalog, event_epochs
from gprl.core.grid import Box
from gprl.core.months import month_label, parse_epoch
from gprl.epochs.select import select_events
from gprl.evaluation.alarms import unpacked_places
from gprl.evaluation.rule_table import Row
from gprl.judging.rivals import RivalMaps
from gprl.judging.settings import NEAR_KM
from gprl.judging.sphere import EARTH_RADIUS_KM, Places, unit_vectors, zone_share

MAPPED_RIVALS = ("recent", "long_term")
_EVENTS_IN_A_MONTH = 25  # the largest


def month_maps(
    catalog: Catalog, row: Row, scores: pd.DataFrame, outcomes: pd.DataFrame
) -> dict[str, Any]:
    """`scores` and `outcomes` are those of `score_rules`. Zones are as `runs_of` gives them."""
    grid = row.first_frame.grid
    box, months = grid.box, scores[(scores["rule"] == row.id) & (scores["role"] == "control")]
    maps = RivalMaps(catalog.events, box, range(catalog.info.first_epoch, catalog.info.last_epoch))
    centres = unit_vectors(Places(*maps.grid.centres[:2]))
    events = select_events(catalog.events, box, range(row.first_frame.target + 1, 10**6))
    events_of = dict(list(events.groupby(event_epochs(events))))
    listed = []
    for month, packed in sorted(zip(months["month"], months["alarm_map"], strict=True)):
        alarms, epoch = unpacked_places(packed, grid), parse_epoch(month)
        share = zone_share(box, alarms, NEAR_KM)
        zones = {"rule": _near(centres, alarms)}
        for rival in MAPPED_RIVALS:
            best_first = np.argsort(-maps.density(rival, epoch), kind="stable")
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
        hits = {"rule": target["hit"]} | {rival: target[rival] for rival in MAPPED_RIVALS}
        yield {"month": target["month"], "point": point, "hits": hits}
