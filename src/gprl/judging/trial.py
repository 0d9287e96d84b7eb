"""From alarms to outcomes: for each target, whether the alarms hit it, and whether rivals did."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
import pandas as pd

from gprl.catalog.model import COLUMNS, Catalog, event_times
from gprl.core.grid import Box
from gprl.core.months import month_label
from gprl.core.sphere import Places, unit_vectors
from gprl.judging.cover import ZoneCover
from gprl.judging.moments import moments_of
from gprl.judging.past_maps import CellRanks, Measure, PastMaps
from gprl.judging.rivals import RIVALS_AND_FLOOR, Contest
from gprl.judging.score_maps import ScoreMaps, rival_ranks
from gprl.judging.settings import NEAR_KM, RADIUS_FACTORS
from gprl.judging.shifted import LAGS
from gprl.judging.sized_alarms import SizedAlarms
from gprl.judging.targets import are_followers, find_targets, places_of
from gprl.judging.zones import Zone, km_to_nearest, zone_round
from gprl.rule.cost import alarm_magnitude

RIVAL_PREFIX = "rival_"  # of the column of a rival that the user added
# These hold one value for all of a forecaster's targets at one radius.
OF_ALL_TARGETS = ["near_km", "area_share", "seismicity_share", "constant_mag"]
OUTCOME_COLUMNS = [
    *(*COLUMNS, "month", "distance_km", "hit", *RIVALS_AND_FLOOR),
    *("follower", "predicted_mag", *OF_ALL_TARGETS),
]


@dataclass(frozen=True)
class Record:
    """What a forecaster did with zones of one radius. Sizes are those of `Trial.sizes`."""

    near_km: float
    hit: np.ndarray  # [target]
    sizes: np.ndarray  # [target, size]: of the zone at each target's instant
    # [month, target]: the share of each month of the test in which the zone covers the epicentre.
    # Only the LAGS months up to the target's are read. A month that was not scored has NaN.
    covered: np.ndarray
    monthly_sizes: np.ndarray  # [month, size]: the zone's mean in each; only the Measures are read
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
        self.users_rivals: dict[str, ScoreMaps] = {}
        self.users_ranks: dict[str, CellRanks] = {}  # in shares of the box
        self.shared_areas: dict[str, float] = {}  # of the region that each shares with the forecast
        self.area = 1.0  # of the forecast's own region
        self.targets_left_out = 0  # as the forecast says nothing of them
        self.left_out: list[str] = []  # why it has fewer months than were asked for
        self.cover: ZoneCover | None = None  # set it to record where the zones lie
        self._events = catalog.events
        self._month_labels = np.array([*map(month_label, targets["epoch"])], str)
        self.let_rivals_see(np.floor(self.moments))

    def let_rivals_see(self, known_until: np.ndarray) -> None:
        """For each target, the moment before which the catalog counts as known."""
        self.ranks = cache(partial(self.maps.rank, self.targets, known_until))
        self._followers = cache(
            partial(are_followers, self.targets, self._events, self.threshold, known_until)
        )

    def confine(self, forecast: ScoreMaps) -> None:
        """Keep the rivals in a forecast's region."""
        self.area = forecast.areas_in_region.sum()
        if forecast.region is not None and not forecast.region.all():
            self.maps.confine(forecast.region_on_grid)

    def add_rival(self, name: str, maps: ScoreMaps, forecast: ScoreMaps | None) -> None:
        """It meets the forecast only where and when both speak."""
        areas = maps.areas_shared_with(forecast) if forecast else maps.areas_in_region
        self.users_rivals[name], self.shared_areas[name] = maps, areas.sum()
        self.users_ranks[name] = rival_ranks(maps, self.targets, areas)

    def meets_everywhere(self, rival: str) -> bool:
        has_all_targets = not np.isnan(self.users_ranks[rival].above).any()
        return has_all_targets and self.shared_areas[rival] > 0.999 * self.area

    @property
    def size_count(self) -> int:
        return len(Measure) + len(self.users_rivals)

    def sizes(self, zone: Zone, moment: float) -> list[float]:
        """The zone's shares of the box's area and of its seismicity before `moment`.

        Then comes its area in the region of each of the user's rivals, which that rival is given.
        """
        if not len(zone.starts):
            return [0.0] * self.size_count
        shared = [rival.region_under(zone) for rival in self.users_rivals.values()]
        return [zone.area_share, self.maps.seismicity(moment).share_in(zone), *shared]

    def outcomes(self, record: Record) -> pd.DataFrame:
        """A row for each target. The columns named after rivals hold their hits."""
        shares, hit = dict(zip(Measure, record.sizes.T, strict=False)), record.hit
        area, months = shares[Measure.AREA], self.month_numbers - np.arange(LAGS)[:, None]
        covered = np.where(months >= 0, record.covered[months.clip(0), np.arange(len(hit))], np.nan)
        areas = np.where(months >= 0, record.monthly_sizes[months.clip(0), 0], np.nan)
        # Of the target's own month only its instant counts, as the rest may come after it.
        covered[0], areas[0] = hit, area
        contest = Contest(shares, covered, areas, self.ranks)
        distance = np.where(np.isfinite(record.distance_km), record.distance_km, np.nan)
        area_share, seismicity_share = np.nanmean(record.monthly_sizes[:, : len(Measure)], axis=0)
        of_rivals = zip(self.users_ranks.items(), record.sizes.T[len(Measure) :], strict=True)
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
            **{RIVAL_PREFIX + name: ranks.hits(size) for (name, ranks), size in of_rivals},
        }
        return pd.DataFrame(columns)


class Tally:
    """The record of alarms that hold for whole months. Give `add` those of each scored month."""

    def __init__(self, trial: Trial, radii_km: Sequence[float]) -> None:
        self._trial, self._radii_km = trial, radii_km
        months, targets = len(trial.months), len(trial.targets)
        self._distances = np.full((months, targets), np.nan)  # to the nearest alarm
        self._sizes = np.full((len(radii_km), months, trial.size_count), np.nan)
        self._predicted = np.full(targets, np.nan)

    def add(self, epoch: int, alarms: Places, sized: SizedAlarms | None = None) -> None:
        """`sized` has the same alarms with their magnitudes, if they have any."""
        trial, month = self._trial, epoch - self._trial.months.start
        lags = trial.month_numbers - month
        is_due = (lags >= 0) & (lags < LAGS)
        self._distances[month, is_due] = km_to_nearest(trial.points[is_due], unit_vectors(alarms))
        zones = [zone_round(trial.box, alarms, km) for km in self._radii_km]
        if trial.cover:
            trial.cover.add(zones[0], 1)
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
