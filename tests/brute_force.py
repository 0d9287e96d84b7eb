"""The alarm test's quantities by plain sums over points, sharing no code with the package."""

import numpy as np
import pandas as pd


def haversine_km(longitude, latitude, other_longitude, other_latitude):
    x, y, u, v = map(np.radians, (longitude, latitude, other_longitude, other_latitude))
    half = np.sin((y - v) / 2) ** 2 + np.cos(y) * np.cos(v) * np.sin((x - u) / 2) ** 2
    return 2 * 6371 * np.arcsin(np.sqrt(half))


KERNEL = {0.4: 0.36, 1.2: 0.33, 4: 0.11, 12: 0.2}  # as docs/alarm-test.md gives it


def gaussian(cells, width):
    """It sums to 1 over whole cells."""
    return (
        np.exp(-(cells**2) / 2 / width**2)
        / np.exp(-(np.arange(-99, 100) ** 2) / 2 / width**2).sum()
    )


class PointMap:
    """A box as `fine` by `fine` points in each cell of 0.1 degrees."""

    def __init__(self, events, box, fine=4):
        west, east, south, north, top, bottom = box
        self.shape = round(10 * (north - south)), round(10 * (east - west))
        rows, columns = np.indices((fine * self.shape[0], fine * self.shape[1])).reshape(2, -1)
        self.x, self.y = west + (columns + 0.5) / fine / 10, south + (rows + 0.5) / fine / 10
        self.row, self.column = rows // fine, columns // fine
        self.area = np.cos(np.radians(self.y)) / np.cos(np.radians(self.y)).sum()
        cells = events.assign(
            column=np.floor((events["longitude"] - west) % 360 * 10),
            row=np.floor((events["latitude"] - south) * 10),
            month=events["time"].dt.strftime("%Y-%m"),
        )
        on_map = cells["row"].between(0, self.shape[0] - 1) & (cells["column"] < self.shape[1])
        inside = cells[on_map & cells["depth"].between(top, bottom)]
        self.active = inside.drop_duplicates(["month", "row", "column"])

    def density(self, before, weight=lambda age: 1):
        """At each point, from the cells that had an earthquake in each month up to `before`."""
        past = self.active[self.active["time"] < before]
        age = 12 * (before.year - past["time"].dt.year) + before.month - past["time"].dt.month
        down, across = (
            np.arange(size)[:, None] - past[axis].to_numpy()
            for size, axis in zip(self.shape, ("row", "column"), strict=True)
        )
        weights = np.asarray(weight(age), float)
        on_cells = sum(
            share * (gaussian(down, width) * weights) @ gaussian(across, width).T
            for width, share in KERNEL.items()
        )
        return on_cells[self.row, self.column]

    def seismicity(self, before):
        return self.density(before) / self.density(before).sum()

    def within(self, circles):
        columns = (circles[name].to_numpy() for name in ("longitude", "latitude"))
        away = haversine_km(self.x[:, None], self.y[:, None], *columns)
        return (away <= circles["radius_km"].to_numpy()).any(axis=1)


def month_start(time):
    return pd.Timestamp(time.year, time.month, 1, tz="UTC")
