"""The report's map of the world test: each earthquake, and who caught it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from gprl.core.basemap import lines_in, nearest_place
from gprl.core.grid import Box
from gprl.core.storage import PathLike
from gprl.judging.rivals import RIVALS
from gprl.paper.earthquakes import earthquake_name

_MAP = Box(-20, 340, -66, 74, 0, 1)  # the Pacific in the middle, as most earthquakes ring it
_LEAST_OF_CLASS = (0, 1, 3, 6, 11)  # a dot's colour says which of these its catches reach


def world_map_data(earthquakes_file: PathLike) -> dict[str, Any]:
    """A point's `x` and `y` are its degrees from the map's north-west corner."""
    table = pd.read_csv(earthquakes_file)
    rules = int(table["rules"].max())
    ends = zip(_LEAST_OF_CLASS, [*(n - 1 for n in _LEAST_OF_CLASS[1:]), rules], strict=True)
    return {
        "size": _MAP.extent[:2],
        "coasts": "".join(_coasts()),
        "classes": [f"{low} to {high}" if high else "none" for low, high in ends],
        "rules": rules,
        "catalog": table["catalog"].iloc[0],
        "earthquakes": [_earthquake(row) for row in table.to_dict("records")],
    }


def _earthquake(row: dict[str, Any]) -> dict[str, Any]:
    x, y = row["longitude"], row["latitude"]
    place, km, way = nearest_place(Box(x - 1, x + 1, y - 1, y + 1, 0, 1))
    position = f"{abs(y):.1f}°{'NS'[y < 0]} {abs(x):.1f}°{'EW'[x < 0]}"
    return {
        "time": row["time"],
        "name": earthquake_name(row["time"][:7], x, y, row["mag"]),
        "mag": row["mag"],
        "town": place,
        "place": f"{position}, {row['depth']:.0f} km deep; {place} is {km:.0f} km to the {way}",
        "x": round(float(_MAP.unwrap(x)) - _MAP.west, 1),
        "y": round(_MAP.north - y, 1),
        "follower": row["follower"],
        "caught_by": row["caught_by"],
        "colour": int(np.searchsorted(_LEAST_OF_CLASS, row["caught_by"], side="right")) - 1,
        "rivals": [
            "not tested" if pd.isna(share := row[f"mean_{name}"]) else f"{share:.0%}"
            for name in RIVALS
        ],
    }


def _coasts() -> Iterator[str]:
    """As SVG paths, thinned to half a degree."""
    for line in lines_in(_MAP, "coasts"):
        points = np.round(2 * np.c_[line[:, 0] - _MAP.west, _MAP.north - line[:, 1]]) / 2
        points = points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]
        if len(points) > 3:
            yield "M" + " ".join(f"{x:g},{y:g}" for x, y in points)
