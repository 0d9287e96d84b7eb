"""The zone round some alarms: the distance to the nearest, and the share of a box near any."""

import math

import numpy as np
from scipy.spatial import KDTree

from gprl.core.grid import Box
from gprl.core.sphere import EARTH_RADIUS_KM, KM_PER_DEGREE, Places

_STRIPS_IN_A_RADIUS = 16
# Alarms on one parallel that are this close, in radii, count as a line. That adds under 2% of area.
_JOINING_GAP = 0.4


def km_to_nearest(points: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Along the surface, between unit vectors. It is infinite if there are no `others`."""
    if not len(others):
        return np.full(len(points), np.inf)
    chords = KDTree(others, balanced_tree=False, compact_nodes=False).query(points)[0]
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chords / 2, 1))


def zone_share(box: Box, alarms: Places, km: float) -> float:
    """The share of the box's area that lies within `km` of an alarm.

    The box is cut into thin strips of latitude, and each alarm covers an interval of some strips.
    Laid end to end by area, the strips make the line from 0 to 1, on which the union is measured.
    """
    if not len(alarms.longitude):
        return 0.0
    west, east, latitude = _lines(box, alarms, km)
    (width, height, _), reach = box.extent, min(km / KM_PER_DEGREE, 180)
    count = max(math.ceil(_STRIPS_IN_A_RADIUS * height / reach), _STRIPS_IN_A_RADIUS)
    step = height / count
    first = np.floor((latitude - reach - box.south) / step).clip(0)
    strips = first[:, None] + np.arange(min(math.ceil(2 * reach / step) + 1, count))
    lower = box.south + step * strips
    half = _half_width(latitude[:, None], lower + step / 2, reach)
    line, strip = np.nonzero((half > 0) & (strips < count))
    half, lower = half[line, strip], lower[line, strip]

    south, north = np.sin(np.radians([box.south, box.north]))
    begin, end = ((np.sin(np.radians(y)) - south) / (north - south) for y in (lower, lower + step))
    turns = [[0]] if width + 2 * half.max(initial=0) < 360 else [[-360], [0], [360]]
    starts, stops = (
        np.sort(begin + (end - begin) * ((x + turns - box.west) / width).clip(0, 1), axis=None)
        for x in (west[line] - half, east[line] + half)
    )
    covered = stops - np.maximum(starts, np.r_[0, stops][:-1])
    return round(float(covered.sum()), 12)


def _lines(box: Box, alarms: Places, km: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """West ends, east ends and latitudes. A rule that alarms everywhere makes only a few lines."""
    longitude = box.unwrap(alarms.longitude)
    order = np.lexsort((longitude, alarms.latitude))
    longitude, latitude = longitude[order], alarms.latitude[order]
    gap_km = np.diff(longitude) * KM_PER_DEGREE * np.cos(np.radians(latitude[1:]))
    is_break = (np.diff(latitude) != 0) | (gap_km > _JOINING_GAP * km)
    is_first, is_last = np.r_[True, is_break], np.r_[is_break, True]
    return longitude[is_first], longitude[is_last], latitude[is_first]


def _half_width(centre: np.ndarray, latitude: np.ndarray, reach: float) -> np.ndarray:
    """How many degrees of longitude a disc extends each way at a latitude: the haversine law."""
    centre, latitude = np.radians(centre), np.radians(latitude)
    spare = math.sin(math.radians(reach) / 2) ** 2 - np.sin((latitude - centre) / 2) ** 2
    haversine = spare / np.maximum(np.cos(centre) * np.cos(latitude), 1e-12)
    return np.degrees(2 * np.arcsin(np.sqrt(haversine.clip(0, 1))))
