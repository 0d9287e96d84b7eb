"""The zone round some alarms, and the distance to the nearest of them."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from gprl.core.grid import Box
from gprl.core.sphere import EARTH_RADIUS_KM, KM_PER_DEGREE, Places, wrapped

_STRIPS_IN_A_RADIUS = 16
# Alarms on one parallel that are this close, in radii, count as a line. That adds under 2% of area.
_JOINING_GAP = 0.4
_DISCS_AT_ONCE = 10_000


class Discs(NamedTuple):
    """Each covers all within `km` of a stretch of one parallel, which is mostly just a point."""

    west: np.ndarray
    east: np.ndarray
    latitude: np.ndarray
    km: np.ndarray


@dataclass(frozen=True)
class Zone:
    """A part of a box, as separate intervals of longitude on thin strips of latitude.

    The strips are laid along one line. Strip n runs from 2n at the box's west edge to 2n + 1 at its
    east edge, and the gaps keep the intervals of two strips apart.
    """

    box: Box
    strips: int
    starts: np.ndarray = field(default_factory=lambda: np.empty(0))
    stops: np.ndarray = field(default_factory=lambda: np.empty(0))

    @classmethod
    def empty(cls, box: Box, km: float) -> "Zone":
        """With strips that are thin enough for discs of this radius."""
        count = math.ceil(_STRIPS_IN_A_RADIUS * box.extent[1] / min(km / KM_PER_DEGREE, 180))
        return cls(box, max(count, _STRIPS_IN_A_RADIUS))

    def with_discs(self, discs: Discs) -> "Zone":
        zone = self
        for first in range(0, len(discs.km), _DISCS_AT_ONCE):
            if (zone.stops - zone.starts).sum() == zone.strips:
                break  # it is the whole box already
            some = Discs(*(column[first : first + _DISCS_AT_ONCE] for column in discs))
            zone = zone._with_intervals(*zone._intervals_of(some))
        return zone

    @property
    def edges(self) -> np.ndarray:
        """Those of the strips, as shares of the box's height."""
        return np.arange(self.strips + 1) / self.strips

    @cached_property
    def intervals(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each one's strip, and its west and east ends as shares of the box's width."""
        strip = (self.starts / 2).astype(int)
        return strip, self.starts - 2 * strip, self.stops - 2 * strip

    @cached_property
    def area_share(self) -> float:
        strip, west, east = self.intervals
        areas = np.diff(area_south_of(self.box, self.edges))
        return round(float(((east - west) * areas[strip]).sum()), 12)

    def _intervals_of(self, discs: Discs) -> tuple[np.ndarray, np.ndarray]:
        """Where each disc cuts the middle line of each strip."""
        box, (width, height, _) = self.box, self.box.extent
        step, reach = height / self.strips, np.minimum(discs.km / KM_PER_DEGREE, 180)
        first, stop = (
            np.rint((discs.latitude + side * reach - box.south) / step).clip(0, self.strips)
            for side in (-1, 1)
        )
        counts = (stop - first).astype(int)
        disc = np.repeat(np.arange(len(counts)), counts)
        strip = np.arange(len(disc)) + (first + counts - counts.cumsum())[disc]
        half = _half_widths(discs.latitude, reach, disc, box.south + step * (strip + 0.5))
        turns = [[0]] if width + 2 * half.max(initial=0) < 360 else [[-360], [0], [360]]
        starts, stops = (
            (2 * strip + ((x + turns - box.west) / width).clip(0, 1)).ravel()
            for x in (discs.west[disc] - half, discs.east[disc] + half)
        )
        return starts, stops

    def _with_intervals(self, starts: np.ndarray, stops: np.ndarray) -> "Zone":
        if not len(starts):
            return self
        starts = np.sort(np.concatenate([self.starts, starts]))
        stops = np.sort(np.concatenate([self.stops, stops]))
        # With both sorted, the union has a gap wherever a start comes after the stop before it.
        gaps = np.flatnonzero(starts[1:] > stops[:-1])
        return replace(
            self, starts=starts[np.append(0, gaps + 1)], stops=stops[np.append(gaps, -1)]
        )


def zone_round(box: Box, alarms: Places, km: float) -> Zone:
    """The part of the box that lies within `km` of an alarm."""
    zone = Zone.empty(box, km)
    return zone.with_discs(_joined(box, alarms, km)) if len(alarms.longitude) else zone


def area_south_of(box: Box, height: np.ndarray) -> np.ndarray:
    """The share of the box's area that lies south of this share of its height."""
    south, north = math.sin(math.radians(box.south)), math.sin(math.radians(box.north))
    return (np.sin(np.radians(box.south + height * box.extent[1])) - south) / (north - south)


def km_to_nearest(points: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Along the surface, between unit vectors. It is infinite if there are no `others`."""
    if not len(others):
        return np.full(len(points), np.inf)
    return _km_of(KDTree(others, balanced_tree=False, compact_nodes=False).query(points)[0])


def km_between(points: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Along the surface, between unit vectors that broadcast against each other."""
    return _km_of(np.linalg.norm(points - others, axis=-1))


def nearest_on_map(box: Box, places: Places) -> Places:
    """For each place, the point of the box that is nearest to it."""
    longitude = box.unwrap(places.longitude).clip(box.west, box.east)
    turn, latitude = np.radians([wrapped(places.longitude - longitude), places.latitude])
    along_edge = np.degrees(np.arctan2(np.sin(latitude), np.cos(latitude) * np.cos(turn)))
    return Places(longitude, along_edge.clip(box.south, box.north))


def _km_of(chords: np.ndarray) -> np.ndarray:
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chords / 2, 1))


def _joined(box: Box, alarms: Places, km: float) -> Discs:
    """Neighbours on a parallel become one stretch, so a rule that alarms everywhere makes few."""
    longitude = box.unwrap(alarms.longitude)
    order = np.lexsort((longitude, alarms.latitude))
    longitude, latitude = longitude[order], alarms.latitude[order]
    gap_km = np.diff(longitude) * KM_PER_DEGREE * np.cos(np.radians(latitude[1:]))
    is_break = (np.diff(latitude) != 0) | (gap_km > _JOINING_GAP * km)
    is_first, is_last = np.append(True, is_break), np.append(is_break, True)
    radii = np.full(is_first.sum(), float(km))
    return Discs(longitude[is_first], longitude[is_last], latitude[is_first], radii)


def _half_widths(
    centres: np.ndarray, reaches: np.ndarray, disc: np.ndarray, latitude: np.ndarray
) -> np.ndarray:
    """How many degrees of longitude a disc extends each way at a latitude: the haversine law."""
    centres, latitude = np.radians(centres), np.radians(latitude)
    whole = np.sin(np.radians(reaches) / 2) ** 2
    spare = whole[disc] - np.sin((latitude - centres[disc]) / 2) ** 2
    haversine = spare / np.maximum(np.cos(centres)[disc] * np.cos(latitude), 1e-12)
    return np.degrees(2 * np.arcsin(np.sqrt(haversine.clip(0, 1))))
