"""From alarms to outcomes: for each target, whether the alarms hit it, and whether rivals did."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
import pandas as pd

from gprl.catalog.model import COLUMNS, Catalog, event_times
from gprl.core.grid import Box
from gprl.core.months import month_label
from gprl.core.sphere import Places, unit_vectors
from gprl.judging.moments import moments_of
from gprl.judging.past_maps import CellRanks, Measure, PastMaps
from gprl.judging.rivals import RIVALS_AND_FLOOR, Contest
from gprl.judging.settings import NEAR_KM, RADIUS_FACTORS
from gprl.judging.targets import are_followers, find_targets, places_of
from gprl.judging.zones import Zone, km_between, km_to_nearest, zone_round
from gprl.rule.cost import TIE_KM, alarm_magnitude

# These hold one value for all of a forecaster's targets at one radius.
OF_ALL_TARGETS = ["near_km", "area_share", "seismicity_share", "constant_mag"]
OUTCOME_COLUMNS = [
    *(*COLUMNS, "month", "distance_km", "hit", *RIVALS_AND_FLOOR),
    *("follower", "predicted_mag", *OF_ALL_TARGETS),
]


@dataclass(frozen=True)
class Record:
    """What a forecaster did with zones of one radius. Sizes are in the order of Measure."""

    near_km: float
    covered: np.ndarray  # as in a Contest
    sizes: np.ndarray  # [target, measure]: of the zone at each target's instant
    mean_sizes: np.ndarray  # [measure]: over the whole time of the test
    distance_km: np.ndarray  # [target]: to the nearest alarm that holds then
    predicted: np.ndarray  # [target]: the magnitude of the nearest alarm that covers it, or NaN


class Trial:
    """The targets of a box in some months, and how the rivals rank them. Any alarms can use it."""

    def __init__(
        self,
        catalog: Catalog,
        box: Box,
        months: range,
        threshold: float,
        targets: pd.DataFrame | None = None,
    ) -> None:
        """`targets`, in the form of `find_targets`, take the place of the catalog's own."""
        if targets is None:
            targets = find_targets(catalog.events, box, months, threshold)
        self.box, self.months, self.threshold = box, months, threshold
        self.targets = targets.assign(follower=are_followers(targets, catalog.events, threshold))
        self.points = unit_vectors(places_of(targets))
        self.moments = moments_of(event_times(targets))
        self.maps = PastMaps(catalog.events, box, range(catalog.info.first_epoch, months.stop))
        self.other_rivals: Mapping[str, CellRanks] = {}  # by their columns in the outcomes
        self.let_rivals_see(np.floor(self.moments))

    def let_rivals_see(self, known_until: np.ndarray) -> None:
        """For each target, the moment before which rivals know the catalog."""
        self.ranks = cache(partial(self.maps.rank, self.targets, known_until))

    def sizes(self, zone: Zone, moment: float) -> tuple[float, float]:
        """The zone's shares of the box's area, and of its seismicity before `moment`."""
        if not len(zone.starts):
            return 0.0, 0.0
        return zone.area_share, self.maps.seismicity(moment).share_in(zone)

    def outcomes(self, record: Record) -> pd.DataFrame:
        """A row for each target. The columns named after rivals hold their hits."""
        month = self.targets["epoch"].to_numpy() - self.months.start
        shares = dict(zip(Measure, record.sizes.T, strict=True))
        contest = Contest(month, shares, record.covered, self.ranks)
        hit = record.covered[month, np.arange(len(month))]
        distance = np.where(np.isfinite(record.distance_km), record.distance_km, np.nan)
        table = self.targets.assign(
            month=np.array([*map(month_label, self.targets["epoch"])], str),
            distance_km=distance.round(1),
            hit=hit if (hit % 1).any() else hit.astype(int),
            **{name: rival.hits(contest) for name, rival in RIVALS_AND_FLOOR.items()},
            predicted_mag=np.where(hit > 0, record.predicted, np.nan).round(4),
            near_km=record.near_km,
            area_share=record.mean_sizes[0],
            seismicity_share=record.mean_sizes[1],
            constant_mag=alarm_magnitude(self.threshold),
        )
        area = shares[Measure.AREA]
        others = {column: ranks.hits(area) for column, ranks in self.other_rivals.items()}
        return table[OUTCOME_COLUMNS].assign(**others)


class Tally:
    """The record of alarms that hold for whole months. Give `add` those of each month in turn."""

    def __init__(self, trial: Trial, radii_km: Sequence[float]) -> None:
        self._trial, self._radii_km = trial, radii_km
        self._month = trial.targets["epoch"].to_numpy() - trial.months.start
        self._distances: list[np.ndarray] = []  # [month, target]: to the nearest alarm
        self._sizes: list[list[tuple[float, float]]] = []  # [month, radius, measure]
        self._predicted = np.full(len(trial.targets), np.nan)

    def add(self, alarms: Places, magnitudes: np.ndarray | None = None) -> None:
        trial, month, points = self._trial, len(self._sizes), unit_vectors(alarms)
        self._distances.append(km_to_nearest(trial.points, points))
        zones = (zone_round(trial.box, alarms, km) for km in self._radii_km)
        self._sizes.append([trial.sizes(zone, trial.months[month]) for zone in zones])
        if magnitudes is not None:
            for target in np.flatnonzero(self._month == month):
                distances = km_between(trial.points[target], points)
                self._predicted[target] = magnitude_of_nearest(distances, magnitudes)

    def outcomes(self) -> pd.DataFrame:
        """A row for each radius and target."""
        distances, month = np.array(self._distances), self._month
        own = distances[month, np.arange(len(month))]
        records = (
            Record(km, distances <= km, sizes[month], sizes.mean(axis=0), own, self._predicted)
            for km, sizes in zip(self._radii_km, np.swapaxes(self._sizes, 0, 1), strict=True)
        )
        return pd.concat(map(self._trial.outcomes, records), ignore_index=True)


def magnitude_of_nearest(distances_km: np.ndarray, magnitudes: np.ndarray) -> float:
    """Of alarms that are equally near, such as those at several depths, the largest counts."""
    if not len(magnitudes):
        return np.nan
    return float(np.fmax.reduce(magnitudes[distances_km <= distances_km.min() + TIE_KM]))


def radii_round(near_km: float = NEAR_KM) -> list[float]:
    """`near_km` first, and then the other radii of a Molchan diagram."""
    return [float(factor * near_km) for factor in RADIUS_FACTORS]
