"""The package's coasts, borders, faults and places, cut to a box."""

import gzip
import json
import math
from collections import Counter
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from gprl.core.grid import Box
from gprl.core.sphere import KM_PER_DEGREE, wrapped
from gprl.core.storage import PACKAGE

_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


@cache
def _layers() -> dict[str, list[Any]]:
    files = (PACKAGE / "data/basemap.json.gz", PACKAGE / "data/landmarks.json.gz")
    first, second = (json.loads(gzip.decompress(file.read_bytes())) for file in files)
    return dict(first | second)


@cache
def _lines(layer: str) -> list[np.ndarray]:
    return [np.array(line) for line in _layers()[layer]]


@cache
def _places() -> tuple[np.ndarray, ...]:
    """Names, longitudes, latitudes and countries, from the largest place down."""
    return tuple(map(np.array, zip(*_layers()["places"], strict=True)))


def places_in(box: Box) -> list[tuple[str, float, float]]:
    """From the largest down."""
    names, longitudes, y, _ = _places()
    x = box.unwrap(longitudes)
    inside = is_on_map(box, x, y)
    return list(zip(names[inside].tolist(), x[inside], y[inside], strict=True))


def scale_bar(box: Box, height: float) -> tuple[float, float]:
    """A round length in km, and its share of the map's width at this share of its height."""
    latitude = box.south + height * box.extent[1]
    across_km = box.extent[0] * KM_PER_DEGREE * math.cos(math.radians(latitude))
    lengths = [step * 10**power for power in range(-1, 5) for step in (1, 2, 5)]
    km = max((each for each in lengths if each <= 0.4 * across_km), default=0.1)
    return km, km / across_km


def countries_in(box: Box) -> list[str]:
    """By the number of square degrees in which each has a place, from the most down."""
    _, longitudes, y, countries = _places()
    inside = countries[is_on_map(box, box.unwrap(longitudes), y)].tolist()
    return [country for country, _ in Counter(inside).most_common()]


class NearestPlace(NamedTuple):
    name: str
    km: float  # roughly
    way: str  # its point of the compass
    country: str


def nearest_place(longitude: float, latitude: float) -> NearestPlace:
    names, longitudes, y, countries = _places()
    north, east = y - latitude, wrapped(longitudes - longitude)
    east = east * np.cos(np.radians(y - north / 2))
    at = np.hypot(east, north).argmin()
    point = _COMPASS[round(math.atan2(east[at], north[at]) / (math.pi / 4)) % 8]
    km = round(KM_PER_DEGREE * math.hypot(east[at], north[at]), -1)
    return NearestPlace(str(names[at]), km, point, str(countries[at]))


@cache
def lines_in(box: Box, layer: str) -> list[np.ndarray]:
    """The stretches of line near the box, so that a PDF does not carry the whole world."""
    stretches = []
    for line in _lines(layer):
        rows = (line[:, 1] > box.south - 6) & (line[:, 1] < box.north + 6)
        if rows.any():
            x = box.unwrap(line[:, 0])
            near = np.flatnonzero(rows & (x > box.west - 30) & (x < box.east + 30))
            breaks = np.flatnonzero((np.diff(near) > 1) | (np.abs(np.diff(x[near])) > 180)) + 1
            stretches += [
                np.c_[x[run], line[run, 1]] for run in np.split(near, breaks) if len(run) > 1
            ]
    # The margins above are for long stretches of coast. A fault's are short.
    return [line for line in stretches if layer != "faults" or is_on_map(box, *line.T).any()]


def is_on_map(box: Box, longitude: np.ndarray, latitude: np.ndarray) -> np.ndarray:
    return box.contains(longitude, latitude, np.full(len(latitude), box.top))


def map_aspect(box: Box) -> float:
    """Height over width on the ground, at the box's middle latitude."""
    return box.extent[1] / (box.extent[0] * math.cos(math.radians((box.south + box.north) / 2)))
