"""Alarms that each have a start, an end and a radius of their own, put through a trial."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from gprl.core.sphere import EARTH_RADIUS_KM, unit_vectors
from gprl.judging.moments import spans_between
from gprl.judging.settings import RADIUS_FACTORS
from gprl.judging.targets import places_of
from gprl.judging.trial import Record, Trial, magnitude_of_nearest
from gprl.judging.zones import Discs, Zone, km_between

_MOST_SAMPLES = 500  # of instants, for the zone's mean size
_CIRCLES_AFFORDED, _CROWD, _MOST_THICKENING = 20_000, 200, 4


def circle_outcomes(trial: Trial, circles: pd.DataFrame, near_km: float) -> pd.DataFrame:
    """A row for each target and factor of the radii. `near_km` names the radii as they are given.

    `circles` has `start` and `end` as moments, `longitude`, `latitude`, `radius_km` and `mag`.
    """
    circles = circles.sort_values("start", kind="stable")
    # The zone stays the same from one edge to the next, so it is only needed at some edges.
    edges = spans_between(trial.months, circles["start"].to_numpy(), circles["end"].to_numpy())
    at_targets = edges[np.searchsorted(edges, trial.moments, side="right") - 1]
    samples, weights = _samples_of_time(edges, circles)
    instants = np.union1d(at_targets, samples)

    sizes, known_until = [], []  # [instant, factor, measure], and [instant]
    for instant, (zones, newest) in zip(instants, _zones_at(instants, circles, trial), strict=True):
        known_until.append(max(np.floor(instant), newest))
        sizes.append([trial.sizes(zone, known_until[-1]) for zone in zones])
    of_targets, of_samples = instants.searchsorted(at_targets), instants.searchsorted(samples)
    trial.let_rivals_see(np.array(known_until)[of_targets])

    covered, distances, predicted = _at_epicentres(trial, circles)
    tables = []
    for n, own in enumerate(np.swapaxes(sizes, 0, 1)):
        mean = np.minimum(weights @ own[of_samples] / len(trial.months), own.max(axis=0))
        km = float(RADIUS_FACTORS[n] * near_km)
        record = Record(km, covered[n], own[of_targets], mean, distances, predicted[n])
        tables.append(trial.outcomes(record))
    return pd.concat(tables, ignore_index=True)


def _samples_of_time(edges: np.ndarray, circles: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Instants, and the months that each stands for in a sum of the zone's size over time.

    Up to _MOST_SAMPLES spans with an alarm are all taken, which is exact. Of more, each is drawn in
    proportion to its length times the summed area of its circles. That product is known exactly, so
    only the overlap of the circles is left to be estimated.
    """
    first, stop = (edges.searchsorted(circles[side]) for side in ("start", "end"))

    def summed(values: np.ndarray) -> np.ndarray:
        added, removed = (np.bincount(side, values, len(edges) + 1) for side in (first, stop))
        return np.cumsum(added - removed)[: len(edges) - 1]

    has_alarm = summed(np.ones(len(circles))) > 0
    starts, lengths = edges[:-1][has_alarm], np.diff(edges)[has_alarm]
    if len(starts) <= _MOST_SAMPLES:
        return starts, lengths
    areas = summed(circles["radius_km"].to_numpy() ** 2)[has_alarm]
    running = np.cumsum(lengths * areas)
    step = running[-1] / _MOST_SAMPLES
    # One draw from each equal part, at a random place in it, so that no rhythm of the list counts.
    offsets = np.random.default_rng(0).random(_MOST_SAMPLES)
    drawn = running.searchsorted(step * (np.arange(_MOST_SAMPLES) + offsets))
    return starts[drawn], step / areas[drawn]


def _zones_at(
    instants: np.ndarray, circles: pd.DataFrame, trial: Trial
) -> Iterator[tuple[Sequence[Zone], float]]:
    """At each instant, the zone for each factor, and when the newest of its circles began.

    The instants are halved again and again. A circle that holds throughout a part is added to the
    zone once for all that part's instants, so a long alarm costs little more than a short one.
    """
    starts, km = circles["start"].to_numpy(), circles["radius_km"].to_numpy()
    x, y = trial.box.unwrap(circles["longitude"]), circles["latitude"].to_numpy()
    first, stop = (instants.searchsorted(circles[side]) for side in ("start", "end"))

    def within(
        low: int, high: int, rows: np.ndarray, zones: Sequence[Zone], newest: float
    ) -> Iterator[tuple[Sequence[Zone], float]]:
        rows = rows[(first[rows] < high) & (stop[rows] > low)]
        throughout = (first[rows] <= low) & (stop[rows] >= high)
        if len(new := rows[throughout]):
            zones = [
                zone.with_discs(Discs(x[new], x[new], y[new], factor * km[new]))
                for zone, factor in zip(zones, RADIUS_FACTORS, strict=True)
            ]
            newest = max(newest, starts[new].max())
        if throughout.all():
            yield from [(zones, newest)] * (high - low)
        else:
            middle = (low + high) // 2
            yield from within(low, middle, rows[~throughout], zones, newest)
            yield from within(middle, high, rows[~throughout], zones, newest)

    thin_enough = _km_for_strips(circles, trial.months)
    empty = [Zone.empty(trial.box, max(factor, 1) * thin_enough) for factor in RADIUS_FACTORS]
    return within(0, len(instants), np.flatnonzero(first < stop), empty, -np.inf)


def _km_for_strips(circles: pd.DataFrame, months: range) -> float:
    """The radius that a zone's strips should suit: the least, or in a long list the mean.

    Where a crowd of circles holds at once their errors cancel, and the strips may be thicker.
    """
    km = circles["radius_km"].to_numpy()
    typical = max(km.min(initial=1e4), km.sum() / max(len(km), _CIRCLES_AFFORDED))
    start, end = (circles[side].clip(months.start, months.stop) for side in ("start", "end"))
    at_once = (end - start).sum() / len(months)
    return float(typical * np.clip(at_once / _CROWD, 1, _MOST_THICKENING))


def _at_epicentres(trial: Trial, circles: pd.DataFrame) -> tuple[np.ndarray, ...]:
    """A Record's `covered` and `predicted` for each factor, and its `distance_km`."""
    starts, ends, km, magnitudes = circles[["start", "end", "radius_km", "mag"]].to_numpy().T.copy()
    centres, months, targets = unit_vectors(places_of(circles)), trial.months, len(trial.targets)
    least_cosines = np.cos(np.minimum(np.outer(RADIUS_FACTORS, km) / EARTH_RADIUS_KM, np.pi))
    covered = np.zeros((len(RADIUS_FACTORS), len(months), targets), bool)
    distances, predicted = np.full(targets, np.inf), np.full((len(covered), targets), np.nan)
    for target, (point, moment) in enumerate(zip(trial.points, trial.moments, strict=True)):
        begun = slice(starts.searchsorted(moment, side="right"))
        cosines, holds = centres[begun] @ point, ends[begun] > moment
        if holds.any():
            distances[target] = km_between(point, centres[np.where(holds, cosines, -2).argmax()])
        # The target's point of the month, in the test's first month.
        origin = months.start + moment % 1
        for n, least in enumerate(least_cosines):
            near = np.flatnonzero(cosines >= least[begun])
            begin, end = (
                np.ceil(side[near] - origin).clip(0, len(months)).astype(int)
                for side in (starts, ends)
            )
            added, removed = (np.bincount(side, minlength=len(months) + 1) for side in (begin, end))
            covered[n, :, target] = np.cumsum(added - removed)[:-1] > 0
            hitting = near[holds[near]]
            away = km_between(point, centres[hitting])
            predicted[n, target] = magnitude_of_nearest(away, magnitudes[hitting])
    return covered, distances, predicted
