"""From alarms to outcomes: for each target, whether the alarms hit it, and whether rivals did."""

from collections.abc import Sequence
from functools import cache, partial

import numpy as np
import pandas as pd

from gprl.catalog.model import COLUMNS, Catalog
from gprl.core.grid import Box
from gprl.core.months import month_label
from gprl.core.sphere import Places, unit_vectors
from gprl.judging.past_maps import PastMaps
from gprl.judging.rivals import RIVALS_AND_FLOOR, Contest
from gprl.judging.settings import NEAR_KM, RADIUS_FACTORS
from gprl.judging.targets import find_targets, places_of
from gprl.judging.zones import km_to_nearest, zone_share

OUTCOME_COLUMNS = [
    *(*COLUMNS, "month", "distance_km", "near_km", "area_share", "hit"),
    *RIVALS_AND_FLOOR,
]


class Trial:
    """The targets of a box in some months, and how the rivals rank them. Any alarms can use it."""

    def __init__(self, catalog: Catalog, box: Box, months: range, threshold: float) -> None:
        self.box, self.months = box, months
        self.targets = find_targets(catalog.events, box, months, threshold)
        self.points = unit_vectors(places_of(self.targets))
        first = catalog.info.first_epoch
        history = range(first, self.targets["epoch"].to_numpy().max(initial=first))
        self.ranks = cache(partial(PastMaps(catalog.events, box, history).rank, self.targets))


class Tally:
    """One forecaster's record in a trial. Give `add` its alarms for each month in turn."""

    def __init__(self, trial: Trial, radii_km: Sequence[float]) -> None:
        self._trial, self._radii_km = trial, radii_km
        self._distances: list[np.ndarray] = []  # [month, target]: to the nearest alarm
        self._shares: list[list[float]] = []  # [month, radius]: the zone's share of the box

    def add(self, alarms: Places) -> None:
        self._distances.append(km_to_nearest(self._trial.points, unit_vectors(alarms)))
        self._shares.append([zone_share(self._trial.box, alarms, km) for km in self._radii_km])

    def outcomes(self) -> pd.DataFrame:
        """A row for each radius and target. The columns named after rivals hold their hits."""
        trial, targets = self._trial, self._trial.targets
        month = targets["epoch"].to_numpy() - trial.months.start
        distances, shares = np.array(self._distances), np.array(self._shares)
        own = distances[month, np.arange(len(targets))]
        described = targets.drop(columns="epoch").assign(
            month=np.array([*map(month_label, targets["epoch"])], str),
            distance_km=np.where(np.isfinite(own), own, np.nan).round(1),
        )
        tables = []
        for km, zone in zip(self._radii_km, shares.T, strict=True):
            hit = (own <= km).astype(int)
            contest = Contest(month, zone[month], distances <= km, trial.ranks)
            hits = {name: rival.hits(contest) for name, rival in RIVALS_AND_FLOOR.items()}
            tables.append(described.assign(near_km=km, area_share=zone.mean(), hit=hit, **hits))
        return pd.concat(tables, ignore_index=True)


def radii_round(near_km: float = NEAR_KM) -> list[float]:
    """`near_km` first, and then the other radii of a Molchan diagram."""
    return [float(factor * near_km) for factor in RADIUS_FACTORS]
