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
from gprl.judging.shifted import LAGS
from gprl.judging.sized_alarms import SizedAlarms
from gprl.judging.targets import are_followers, find_targets, places_of
from gprl.judging.zones import Zone, km_to_nearest, zone_round
from gprl.rule.cost import alarm_magnitude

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
    hit: np.ndarray  # [target]
    sizes: np.ndarray  # [target, measure]: of the zone at each target's instant
    # [month, target]: the share of each month of the test in which the zone covers the epicentre.
    # Only the LAGS months up to the target's are read. A month that was not scored has NaN.
    covered: np.ndarray
    monthly_sizes: np.ndarray  # [month, measure]: the zone's mean in each
    distance_km: np.ndarray  # [target]: to the nearest alarm that holds then
    predicted: np.ndarray  # [target]: the magnitude of the nearest alarm, or NaN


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
        self.box, self.months, self.threshold, self.targets = box, months, threshold, targets
        self.points = unit_vectors(places_of(targets))
        self.moments = moments_of(event_times(targets))
        self.month_numbers = targets["epoch"].to_numpy() - months.start  # counted in the test
        self.maps = PastMaps(catalog.events, box, range(catalog.info.first_epoch, months.stop))
        self.other_rivals: Mapping[str, CellRanks] = {}  # by their columns in the outcomes
        self.left_out: list[str] = []  # why it has fewer months than were asked for
        self._events = catalog.events
        self._month_labels = np.array([*map(month_label, targets["epoch"])], str)
        self.let_rivals_see(np.floor(self.moments))

    def let_rivals_see(self, known_until: np.ndarray) -> None:
        """For each target, the moment before which the catalog counts as known."""
        self.ranks = cache(partial(self.maps.rank, self.targets, known_until))
        self._followers = cache(
            partial(are_followers, self.targets, self._events, self.threshold, known_until)
        )

    def sizes(self, zone: Zone, moment: float) -> tuple[float, float]:
        """The zone's shares of the box's area, and of its seismicity before `moment`."""
        if not len(zone.starts):
            return 0.0, 0.0
        return zone.area_share, self.maps.seismicity(moment).share_in(zone)

    def outcomes(self, record: Record) -> pd.DataFrame:
        """A row for each target. The columns named after rivals hold their hits."""
        shares, hit = dict(zip(Measure, record.sizes.T, strict=True)), record.hit
        area, months = shares[Measure.AREA], self.month_numbers - np.arange(LAGS)[:, None]
        covered = np.where(months >= 0, record.covered[months.clip(0), np.arange(len(hit))], np.nan)
        areas = np.where(months >= 0, record.monthly_sizes[months.clip(0), 0], np.nan)
        # Of the target's own month only its instant counts, as the rest may come after it.
        covered[0], areas[0] = hit, area
        contest = Contest(shares, covered, areas, self.ranks)
        distance = np.where(np.isfinite(record.distance_km), record.distance_km, np.nan)
        area_share, seismicity_share = record.monthly_sizes.mean(axis=0)
        columns = {
            **{name: self.targets[name] for name in COLUMNS},
            "month": self._month_labels,
            "distance_km": distance.round(1),
            "hit": hit if (hit % 1).any() else hit.astype(int),
            **{name: rival.hits(contest) for name, rival in RIVALS_AND_FLOOR.items()},
            "follower": self._followers(),
            "predicted_mag": np.where(hit > 0, record.predicted, np.nan).round(4),
            "near_km": record.near_km,
            "area_share": area_share,
            "seismicity_share": seismicity_share,
            "constant_mag": alarm_magnitude(self.threshold),
            **{column: ranks.hits(area) for column, ranks in self.other_rivals.items()},
        }
        return pd.DataFrame(columns)


class Tally:
    """The record of alarms that hold for whole months. Give `add` those of each scored month."""

    def __init__(self, trial: Trial, radii_km: Sequence[float]) -> None:
        self._trial, self._radii_km = trial, radii_km
        months, targets = len(trial.months), len(trial.targets)
        self._distances = np.full((months, targets), np.nan)  # to the nearest alarm
        self._sizes = np.full((len(radii_km), months, len(Measure)), np.nan)
        self._predicted = np.full(targets, np.nan)

    def add(self, epoch: int, alarms: Places, sized: SizedAlarms | None = None) -> None:
        """`sized` has the same alarms with their magnitudes, if they have any."""
        trial, month = self._trial, epoch - self._trial.months.start
        lags = trial.month_numbers - month
        is_due = (lags >= 0) & (lags < LAGS)
        self._distances[month, is_due] = km_to_nearest(trial.points[is_due], unit_vectors(alarms))
        zones = (zone_round(trial.box, alarms, km) for km in self._radii_km)
        self._sizes[:, month] = [trial.sizes(zone, epoch) for zone in zones]
        if sized:
            for target in np.flatnonzero(lags == 0):
                depth = trial.targets["depth"].iloc[target]
                self._predicted[target] = sized.nearest_magnitude(trial.points[target], depth)

    def outcomes(self) -> pd.DataFrame:
        """A row for each radius and target."""
        month = self._trial.month_numbers
        own = self._distances[month, np.arange(len(month))]
        records = []
        for km, sizes in zip(self._radii_km, self._sizes, strict=True):
            covered = np.heaviside(km - self._distances, 1)  # it keeps NaN
            records.append(
                Record(km, own <= km, sizes[month], covered, sizes, own, self._predicted)
            )
        return pd.concat(map(self._trial.outcomes, records), ignore_index=True)


def radii_round(near_km: float = NEAR_KM) -> list[float]:
    """`near_km` first, and then the other radii of a Molchan diagram."""
    return [float(factor * near_km) for factor in RADIUS_FACTORS]
