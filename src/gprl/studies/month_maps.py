"""Every later month of some rules, as maps: their alarms, their rivals' zones and the earthquakes.

A map is a byte for each cell, row by row from the south-west corner. Those of all months are
joined, and packed with zlib and Base64.
"""

import base64
import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypedDict, cast

import numpy as np
import pandas as pd

from gprl.catalog.model import Catalog, event_epochs
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.core.sphere import Places, unit_vectors
from gprl.core.storage import PathLike, read_json
from gprl.epochs.select import select_events
from gprl.judging.past_maps import PastMaps
from gprl.judging.rivals import MAP_WEIGHTS, RECENT
from gprl.judging.settings import NEAR_KM
from gprl.judging.targets import ONE_TARGET
from gprl.judging.zones import km_to_nearest, zone_round
from gprl.prediction.many_months import unpacked_places
from gprl.studies.rule_table import RuleRow

_EVENTS_IN_A_MONTH = 12  # the largest


class MonthMaps(TypedDict):
    """Longitudes are unwrapped, and a point is [longitude, latitude, magnitude].

    A rival's zones of one month are nested, so one map has them all: each cell counts the rules
    for which the zone reaches it.
    """

    rules: list[dict[str, Any]]  # `id`, `name`, `trained_on`, and its `alarms`, a bit to a cell
    typical: int  # the number of the rule with the median area, of those that ever alarm
    months: list[dict[str, Any]]  # `month`, `events`, and the `shares` of each rule's zone
    targets: list[dict[str, Any]]  # `time`, `point`, and each rule's and its rivals' `hits`
    rivals: dict[str, str]
    alarm_shape: list[int]  # rows and columns
    rival_shape: list[int]
    still: dict[str, Any] | None  # the typical rule's `month` and zones, for print
    month_to_explain: str | None
    experiment: str
    threshold: float
    near_km: float
    box: list[float]
    catalog: str


def read_month_maps(path: PathLike) -> MonthMaps:
    return cast(MonthMaps, read_json(path, "month_maps"))


def month_maps(
    catalog: Catalog, rows: Sequence[RuleRow], scores: pd.DataFrame, outcomes: pd.DataFrame
) -> MonthMaps:
    """`scores` and `outcomes` are those of `score_rules`. The rows share a grid."""
    grid, ids = rows[0].first_frame.grid, [row.id for row in rows]
    box, own = grid.box, scores[scores["rule"].isin(ids) & (scores["role"] == "control")]
    alarms = own.pivot(index="month", columns="rule", values="alarm_map")
    alarms = alarms.reindex(columns=ids).dropna()
    shares = alarms.map(
        lambda bits: zone_round(box, unpacked_places(bits, grid), NEAR_KM).area_share
    )
    shares, months = shares.to_numpy(float).round(5), list(alarms.index)
    typical = _typical(shares.sum(axis=0))

    maps = PastMaps(catalog.events, box, range(catalog.info.first_epoch, catalog.info.last_epoch))
    rivals = {
        rival: [_nested_zones(maps, rival, *each) for each in zip(months, shares, strict=True)]
        for rival in MAP_WEIGHTS
    }
    tried = outcomes[(outcomes["near_km"] == NEAR_KM) & outcomes["rule"].isin(ids)]
    targets = list(_targets(box, tried[tried["month"].isin(months)], ids))
    still = None
    if months:
        largest = max(targets, key=lambda target: target["point"][2], default=None)
        at = months.index(largest["time"][:7]) if largest else -1
        centres = unit_vectors(Places(*maps.grid.centres[:2]))
        places = unit_vectors(unpacked_places(alarms.iloc[at, typical], grid))
        zones = {"rule": km_to_nearest(centres, places) <= NEAR_KM}
        zones[RECENT] = rivals[RECENT][at] >= (shares[at] >= shares[at, typical]).sum()
        still = {"month": months[at]} | {name: _packed([zone]) for name, zone in zones.items()}

    events = select_events(catalog.events, box, range(rows[0].first_frame.target + 1, 10**6))
    events = events.sort_values("mag", ascending=False, kind="stable")
    of_month = dict(list(events.groupby(event_epochs(events))))
    return {
        "rules": [
            {"id": row.id, "name": row.label, "trained_on": row.first_frame.name[-7:]}
            | {"alarms": _packed(alarms[row.id])}
            for row in rows
        ],
        "typical": typical,
        "months": [
            {"month": month, "shares": own.tolist()}
            | {
                "events": _points(
                    box, of_month.get(parse_epoch(month), events[:0])[:_EVENTS_IN_A_MONTH]
                )
            }
            for month, own in zip(months, shares, strict=True)
        ],
        "targets": targets,
        "rivals": {rival: _packed(zones) for rival, zones in rivals.items()},
        "alarm_shape": list(grid.shape[1:]),
        "rival_shape": list(maps.grid.shape[1:]),
        "still": still,
        "month_to_explain": _month_to_explain(months, shares[:, typical], targets, typical),
        "experiment": rows[0].first_frame.region if rows[0].test else rows[0].experiment,
        "threshold": rows[0].setup.cost.threshold,
        "near_km": NEAR_KM,
        "box": box.edges,
        "catalog": catalog.info.label,
    }


def unpacked(text: str) -> np.ndarray:
    return np.frombuffer(zlib.decompress(base64.b64decode(text)), np.uint8)


def _packed(maps: Iterable[Any]) -> str:
    return base64.b64encode(zlib.compress(b"".join(map(bytes, maps)))).decode()


def _typical(areas: np.ndarray) -> int:
    """By area and not by catches, so that the choice favours no result."""
    alarming = [int(rule) for rule in np.argsort(areas, kind="stable") if areas[rule]]
    return alarming[(len(alarming) - 1) // 2] if alarming else 0


def _nested_zones(maps: PastMaps, rival: str, month: str, shares: np.ndarray) -> np.ndarray:
    best_first = np.argsort(-maps.density(MAP_WEIGHTS[rival], parse_epoch(month)), kind="stable")
    too_small = np.searchsorted(np.sort(shares) + 1e-9, np.cumsum(maps.areas[best_first]))
    counts = np.zeros(len(best_first), np.uint8)
    counts[best_first] = len(shares) - too_small
    return counts


def _month_to_explain(
    months: list[str], shares: np.ndarray, targets: list[dict[str, Any]], rule: int
) -> str | None:
    """That of the largest earthquake which the rule caught, or else in whose month it alarmed."""
    from_smallest = sorted(targets, key=lambda target: target["point"][2])
    largest_of = {target["time"][:7]: target for target in from_smallest}
    caught = [
        month
        for target in from_smallest
        if largest_of[month := target["time"][:7]] is target and target["hits"]["rule"][rule]
    ]
    with_alarm = [month for month, share in zip(months, shares, strict=True) if share]
    missed = [target["time"][:7] for target in from_smallest if target["time"][:7] in with_alarm]
    return next(reversed(caught or missed or with_alarm or months), None)


def _points(box: Box, events: pd.DataFrame) -> list[list[float]]:
    columns = (box.unwrap(events["longitude"]), events["latitude"], events["mag"])
    return list(np.array(columns, float).T.round(2).tolist())


def _targets(box: Box, tried: pd.DataFrame, ids: list[str]) -> Iterator[dict[str, Any]]:
    for (time, *_), own in tried.groupby(ONE_TARGET):
        own = own.set_index("rule").loc[ids]
        columns = {"rule": "hit"} | {rival: rival for rival in MAP_WEIGHTS}
        hits = {
            name: own[column].astype(float).round(3).tolist() for name, column in columns.items()
        }
        yield {"time": f"{time:%Y-%m-%dT%H:%M:%SZ}", "point": _points(box, own)[0], "hits": hits}
