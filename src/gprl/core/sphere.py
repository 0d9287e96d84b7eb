"""Places on a spherical Earth, for maps and areas. The rule itself uses geodesy.py's ellipsoid."""

import math
from typing import NamedTuple, TypeVar

import numpy as np

EARTH_RADIUS_KM = 6371.0
KM_PER_DEGREE = EARTH_RADIUS_KM * math.pi / 180

_Degrees = TypeVar("_Degrees", float, np.ndarray)


def wrapped(longitude: _Degrees) -> _Degrees:
    """A longitude, or a difference of two, moved by whole turns to lie from -180 up to 180."""
    return (longitude + 180) % 360 - 180


class Places(NamedTuple):
    longitude: np.ndarray
    latitude: np.ndarray


def unit_vectors(places: Places) -> np.ndarray:
    lam, phi = np.radians(places)
    return np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)
