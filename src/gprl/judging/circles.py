"""Alarms that each have a start, an end and a radius of their own, put through a trial."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from gprl.core.sphere import EARTH_RADIUS_KM, Places, unit_vectors
from gprl.judging.moments import spans_between
from gprl.judging.settings import RADIUS_FACTORS
from gprl.judging.shifted import LAGS
from gprl.judging.sized_alarms import SizedAlarms
from gprl.judging.targets import places_of
from gprl.judging.trial import Record, Trial
from gprl.judging.zones import Discs, Zone, km_between

# Of instants, for the zone's mean size in each month: about so many in all, or so many a month.
_MOST_SAMPLES, _LEAST_SAMPLES_A_MONTH = 500, 2
_CIRCLES_AFFORDED, _CROWD, _MOST_THICKENING = 20_000, 200, 4


def circle_outcomes(trial: Trial, circles: pd.DataFrame, near_km: float) -> pd.DataFrame:
    """A row for each target and factor of the radii. `near_km` names the radii as they are given.

    `circles` has `start` and `end` as moments, `longitude`, `latitude`, `radius_km`, `depth` and
    `mag`.
    """
    circles = circles.sort_values("start", kind="stable")
    # The zone stays the same from one edge to the next, so it is only needed at some edges.
    edges = spans_between(trial.months, circles["start"].to_numpy(), circles["end"].to_numpy())
    at_targets = edges[np.searchsorted(edges, trial.moments, side="right") - 1]
    samples, weights = _samples_of_time(edges, circles, trial.months)
    instants = np.union1d(at_targets, samples)

    sizes, known_until = [], []  # [instant, factor, measure], and [instant]
    lengths = np.bincount(instants.searchsorted(samples), weights, len(instants))
    zones_at = _zones_at(instants, circles, trial)
    for instant, length, (zones, newest) in zip(instants, lengths, zones_at, strict=True):
        if trial.cover:
            trial.cover.add(zones[0], length)
        known_until.append(max(np.floor(instant), newest))
        sizes.append([trial.sizes(zone, known_until[-1]) for zone in zones])
    of_targets, of_samples = instants.searchsorted(at_targets), instants.searchsorted(samples)
    trial.let_rivals_see(np.array(known_until)[of_targets])

    hit, distances, predicted = _at_instants(trial, circles)
    covered, tables = _covered_by_month(trial, circles), []
    sampled_months = samples.astype(int) - trial.months.start
    for n, own in enumerate(np.swapaxes(sizes, 0, 1)):
        monthly = np.zeros((len(trial.months), own.shape[1]))
        np.add.at(monthly, sampled_months, weights[:, None] * own[of_samples])
        km, monthly = float(RADIUS_FACTORS[n] * near_km), np.minimum(monthly, own.max(axis=0))
        record = Record(km, hit[n], own[of_targets], covered[n], monthly, distances, predicted[n])
        tables.append(trial.outcomes(record))
    return pd.concat(tables, ignore_index=True)


def _samples_of_time(
    edges: np.ndarray, circles: pd.DataFrame, months: range
) -> tuple[np.ndarray, np.ndarray]:
    """Instants, and the share of its month that each stands for in the zone's mean size.

    Up to _MOST_SAMPLES spans with an alarm are all taken, which is exact. Of more, each month's are
    drawn in proportion to their length times the summed area of their circles. That product is
    known exactly, so only the overlap of the circles is left to be estimated.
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
    count = max(_MOST_SAMPLES // len(months), _LEAST_SAMPLES_A_MONTH)
    random, samples, weights = np.random.default_rng(0), [], []
    for spans in np.split(np.arange(len(starts)), np.flatnonzero(np.diff(starts // 1)) + 1):
        running = np.cumsum(lengths[spans] * areas[spans])
        step = running[-1] / count
        # One draw from each equal part, at a random place in it, so that no rhythm counts.
        drawn = spans[running.searchsorted(step * (np.arange(count) + random.random(count)))]
        samples.append(starts[drawn])
        weights.append(step / areas[drawn])
    return np.concatenate(samples), np.concatenate(weights)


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


def _least_cosines(circles: pd.DataFrame) -> np.ndarray:
    """[factor, circle]: a point is inside if its angle from the centre has at least this cosine."""
    angles = np.outer(RADIUS_FACTORS, circles["radius_km"]) / EARTH_RADIUS_KM
    return np.cos(np.minimum(angles, np.pi))


def _at_instants(trial: Trial, circles: pd.DataFrame) -> tuple[np.ndarray, ...]:
    """A Record's `hit` and `predicted` for each factor, and its `distance_km`."""
    names = ["start", "end", "longitude", "latitude", "depth", "mag"]
    starts, ends, x, y, depths, magnitudes = circles[names].to_numpy().T.copy()
    centres, least_cosines = unit_vectors(Places(x, y)), _least_cosines(circles)
    hit, predicted = np.zeros((2, len(RADIUS_FACTORS), len(trial.targets)))
    distances = np.full(len(trial.targets), np.inf)
    for target, (point, moment) in enumerate(zip(trial.points, trial.moments, strict=True)):
        holding = np.flatnonzero(ends[: starts.searchsorted(moment, side="right")] > moment)
        cosines, depth = centres[holding] @ point, trial.targets["depth"].iloc[target]
        if len(holding):
            distances[target] = km_between(point, centres[holding[cosines.argmax()]])
        for n, least in enumerate(least_cosines):
            own = holding[cosines >= least[holding]]
            hitting = SizedAlarms(Places(x[own], y[own]), depths[own], magnitudes[own])
            hit[n, target] = len(own) > 0
            predicted[n, target] = hitting.nearest_magnitude(point, depth)
    return hit, distances, predicted


def _covered_by_month(trial: Trial, circles: pd.DataFrame) -> np.ndarray:
    """A Record's `covered` for each factor. The circles are in the order of their starts."""
    starts, ends = circles["start"].to_numpy(), circles["end"].to_numpy()
    centres, least_cosines = unit_vectors(places_of(circles)), _least_cosines(circles)
    edges = np.arange(trial.months.start, trial.months.stop + 1)
    covered = np.zeros((len(RADIUS_FACTORS), len(trial.months), len(trial.targets)))
    for target, (point, moment) in enumerate(zip(trial.points, trial.moments, strict=True)):
        rows = np.flatnonzero(ends[: starts.searchsorted(moment)] > moment - LAGS)
        cosines = centres[rows] @ point
        for n, least in enumerate(least_cosines):
            if len(near := rows[cosines >= least[rows]]):
                covered[n, :, target] = np.diff(_time_covered(starts[near], ends[near], edges))
    return covered


def _time_covered(starts: np.ndarray, ends: np.ndarray, moments: np.ndarray) -> np.ndarray:
    """How long any of some periods has held, up to each moment. `starts` must be in order."""
    ends = np.maximum.accumulate(ends)
    starts = np.maximum(starts, np.r_[starts[0], ends[:-1]])  # each now begins after the last
    totals = np.cumsum(ends - starts)
    corners = np.c_[starts, ends].ravel(), np.c_[totals - (ends - starts), totals].ravel()
    return np.interp(moments, *corners)
