"""Boxes, and the grids of cells (the paper's reference volumes) that fill them."""

import math
import reprlib
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gprl.core.errors import InputError
from gprl.core.geodesy import geocentric, jacobian, unit_lengths

DEFAULT_STEP = (0.1, 0.1, 5.0)
ANY_DEPTH = (-10, 1000)  # the top and bottom, in km, of a box that holds all earthquakes

# Catalogs put many events exactly on an edge, such as latitude 36.3. Adding this much, in degrees
# or km, keeps binary rounding from moving them into the cell below.
_EDGE = 1e-9
_MOST_CELLS_ON_AN_AXIS = 1e9


@dataclass(frozen=True)
class Box:
    """A half-open region: degrees, and km of depth. Across the date line, `east` passes 180."""

    west: float
    east: float
    south: float
    north: float
    top: float
    bottom: float

    @classmethod
    def parse(cls, edges: Sequence[float]) -> "Box":
        """Check W E S N TOP BOTTOM. Both `170 190` and `170 -170` cross the date line."""
        try:
            is_six_numbers = len(edges) == 6 and all(map(math.isfinite, edges))
        except TypeError:
            is_six_numbers = False
        if not is_six_numbers:
            raise InputError(f"a box is six numbers, W E S N TOP BOTTOM, not {reprlib.repr(edges)}")
        west, east, south, north, top, bottom = map(float, edges)
        name = "box " + " ".join(f"{edge:g}" for edge in edges)
        # 170 -170 crosses the date line; 10 -10 is more likely a slip, and is refused below.
        if east < 0 < west and 0 < east + 360 - west < 180:
            east += 360
        for low, high, order in (
            (west, east, "west must be less than east"),
            (south, north, "south must be less than north"),
            (top, bottom, "top must be less than bottom, as depth is positive down"),
        ):
            if low >= high:
                raise InputError(f"{name} is inverted: {order}; the order is W E S N TOP BOTTOM")
        if south < -90 or north > 90 or west < -360 or east > 360 or east - west > 360:
            raise InputError(f"{name} is off the globe; the order is W E S N TOP BOTTOM")
        turns = math.floor((west + 180) / 360)
        return cls(west - 360 * turns, east - 360 * turns, south, north, top, bottom)

    @property
    def edges(self) -> list[float]:
        return list(astuple(self))

    def __str__(self) -> str:
        return " ".join(f"{edge:g}" for edge in self.edges)

    def unwrap(self, longitude: ArrayLike) -> np.ndarray:
        """Longitudes moved by whole turns to lie nearest the box."""
        longitude = np.asarray(longitude, dtype=float)
        return longitude - 360 * np.floor(
            (longitude + _EDGE - (self.west + self.east) / 2) / 360 + 0.5
        )

    def offsets(self, longitude: ArrayLike, latitude: ArrayLike, depth: ArrayLike) -> np.ndarray:
        """How far points lie from the west, south and top faces, as [axis, point]."""
        position = np.array([self.unwrap(longitude), latitude, depth], dtype=float)
        return position - np.array([[self.west], [self.south], [self.top]]) + _EDGE

    @property
    def centre(self) -> tuple[float, float]:
        return (self.west + self.east) / 2, (self.south + self.north) / 2

    @property
    def extent(self) -> tuple[float, float, float]:
        return self.east - self.west, self.north - self.south, self.bottom - self.top

    def overlaps(self, other: "Box") -> bool:
        """Whether the two share any ground, at whatever depth."""
        apart = abs(self.unwrap((other.west + other.east) / 2) - (self.west + self.east) / 2)
        in_longitude = apart < (self.extent[0] + other.extent[0]) / 2 - _EDGE
        return bool(in_longitude) and self.south < other.north and other.south < self.north

    def contains(self, longitude: ArrayLike, latitude: ArrayLike, depth: ArrayLike) -> np.ndarray:
        offsets = self.offsets(longitude, latitude, depth)
        return np.logical_and.reduce((offsets >= 0) & (offsets < np.array(self.extent)[:, None]))


@dataclass(frozen=True)
class Grid:
    """A box cut into cells, ordered by longitude (fastest), then latitude, then depth."""

    box: Box
    step: tuple[float, float, float] = DEFAULT_STEP

    def __post_init__(self) -> None:
        axes = ("longitude", "latitude", "depth")
        for axis, extent, step in zip(axes, self.box.extent, self.step, strict=True):
            if 0 < step < extent / _MOST_CELLS_ON_AN_AXIS:
                raise InputError(
                    f"the {axis} step {step:g} gives more cells than any memory holds; "
                    "use a larger step"
                )
            if not 0 < step <= extent + _EDGE or abs(extent / step - round(extent / step)) > 1e-6:
                raise InputError(
                    f"the {axis} step {step:g} does not divide the {extent:g} that box {self.box} "
                    "spans; change the step or the box"
                )

    @cached_property
    def shape(self) -> tuple[int, int, int]:
        """(depths, latitudes, longitudes): reshape a per-cell array to this."""
        counts = [round(size / step) for size, step in zip(self.box.extent, self.step, strict=True)]
        return counts[2], counts[1], counts[0]

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @cached_property
    def axes(self) -> tuple[np.ndarray, ...]:
        """The longitudes, latitudes and depths at which cells have their centres."""
        corner = (self.box.west, self.box.south, self.box.top)
        return tuple(
            np.round(low + (np.arange(count) + 0.5) * step, 10)
            for low, count, step in zip(corner, self.shape[::-1], self.step, strict=True)
        )

    @cached_property
    def centres(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The longitude, latitude and depth of every cell."""
        depth, latitude, longitude = np.meshgrid(*self.axes[::-1], indexing="ij")
        return longitude.ravel(), latitude.ravel(), depth.ravel()

    @cached_property
    def positions(self) -> np.ndarray:
        """Geocentric cell centres in km, as [cell, axis]."""
        return geocentric(*self.centres)

    @cached_property
    def unit_lengths(self) -> np.ndarray:
        """The km in one unit of each geodetic axis, as [axis, cell]."""
        return unit_lengths(*self.centres[1:])

    @cached_property
    def _jacobian(self) -> np.ndarray:
        return jacobian(*self.centres)

    def geodetic_gradient(self, gradient: np.ndarray) -> np.ndarray:
        """J times a geocentric gradient [..., axis, cell]: per radian, per radian, per km up."""
        x, y, z = (self._jacobian[:, axis] * gradient[..., axis, None, :] for axis in range(3))
        return x + y + z

    def layer_number(self, depth: float) -> int:
        """The layer whose centre is nearest this depth."""
        return int(np.abs(self.axes[2] - depth).argmin())

    def layer(self, depth: float) -> "Grid":
        """That layer as a grid of its own."""
        top = self.box.top + self.layer_number(depth) * self.step[2]
        return Grid(replace(self.box, top=top, bottom=top + self.step[2]), self.step)

    def locate(self, longitude: ArrayLike, latitude: ArrayLike, depth: ArrayLike) -> np.ndarray:
        """The cell that holds each point, or -1 outside the box."""
        offsets = self.box.offsets(longitude, latitude, depth)
        steps = np.floor(offsets / np.array(self.step)[:, None]).astype(np.int64)
        cells = np.ravel_multi_index(tuple(steps[::-1]), self.shape, mode="clip")
        return np.where(self.box.contains(longitude, latitude, depth), cells, -1)
