"""The report's map of a test: each earthquake, and who caught it."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from gprl.core.basemap import lines_in, map_aspect, nearest_place
from gprl.core.grid import Box
from gprl.core.storage import PathLike, read_json
from gprl.judging.rivals import RIVALS
from gprl.paper.earthquakes import earthquake_name
from gprl.report.places import position_text, spread_places

WIDTH = 1000  # of the map, in the units of its points
_WORLD = Box(-20, 340, -66, 74, 0, 1)  # the Pacific in the middle, as most earthquakes ring it
_MOST_SHOWN = 1500  # the largest of the targets, and of the earthquakes that they stand for
_CLASS_STARTS = np.array([0.18, 0.35, 0.65])  # in shares of the rules, after "none" and "one"


class _Map:
    def __init__(self, boxes: list[Box]) -> None:
        self.box = _round(boxes) if boxes else _WORLD
        width, height, _ = self.box.extent
        self.height = round(WIDTH * (map_aspect(self.box) if boxes else height / width))

    def point(self, longitude: Any, latitude: Any) -> np.ndarray:
        """From the north-west corner."""
        east, south = self.box.unwrap(longitude) - self.box.west, self.box.north - latitude
        return np.array([east * WIDTH, south * self.height]).T / self.box.extent[:2]

    def paths(self, layer: str) -> Iterator[str]:
        for line in lines_in(self.box, layer):
            points = np.round(2 * self.point(*line.T)) / 2
            points = points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]
            if len(points) > 3 or np.ptp(points, axis=0).max() > 3:
                yield "M" + " ".join(f"{x:g},{y:g}" for x, y in points)


def earthquake_map_data(file: PathLike) -> dict[str, Any] | None:
    """None if the test has no target."""
    listed = read_json(file, "earthquakes")
    if not (targets := listed["targets"]):
        return None
    drawn, rules = (
        _Map([Box(*edges) for edges in listed["boxes"]]),
        max(t["rules"] for t in targets),
    )
    starts = sorted({0, 1, *np.round(rules * _CLASS_STARTS).astype(int).clip(1).tolist()})
    ends = [*(start - 1 for start in starts[1:]), rules]
    shades = np.linspace(0, 4, len(starts)).round().astype(int).tolist()
    largest = sorted(range(len(targets)), key=lambda n: -targets[n]["mag"])[:_MOST_SHOWN]
    numbers = {target: number for number, target in enumerate(largest)}
    least = targets[largest[-1]]["mag"]
    shown = [
        _earthquake(row, drawn)
        | _outcome(row)
        | {"shade": shades[np.searchsorted(starts, row["caught_by"], side="right") - 1]}
        | {"radius": round(min(3.5 + 2.4 * (row["mag"] - least), 12), 1)}
        for row in map(targets.__getitem__, largest)
    ]
    left_out = [row for row in listed["left_out"] if row["target"] in numbers]
    left_out = sorted(left_out, key=lambda row: -row["mag"])[:_MOST_SHOWN]
    places = spread_places(drawn.box) if listed["boxes"] else []
    return {
        **{key: listed[key] for key in ("test", "experiment", "threshold")},
        "size": [WIDTH, drawn.height],
        "lines": {layer: "".join(drawn.paths(layer)) for layer in ("coasts", "borders")},
        "places": [(name, *drawn.point(x, y).round().tolist()) for name, x, y in places],
        "classes": [
            (shade, _class_text(low, high), sum(low <= t["caught_by"] <= high for t in targets))
            for shade, low, high in zip(shades, starts, ends, strict=True)
        ],
        "rules": rules,
        "count": len(targets),
        "blind": sum(target["blind"] for target in targets),
        "catalog": targets[0]["catalog"],
        "targets": shown,
        "left_out": [
            _earthquake(row, drawn) | {"target": numbers[row["target"]]} for row in left_out
        ],
    }


def _round(boxes: list[Box]) -> Box:
    """All the boxes, with a margin for the dots on their edges."""
    wests = boxes[0].unwrap([box.west for box in boxes])
    easts = wests + [box.extent[0] for box in boxes]
    south, north = min(box.south for box in boxes), max(box.north for box in boxes)
    across, up = 0.02 * (easts.max() - wests.min()), 0.02 * (north - south)
    return Box(
        float(wests.min() - across), float(easts.max() + across), south - up, north + up, 0, 1
    )


def _class_text(low: int, high: int) -> str:
    return "none" if not high else str(low) if low == high else f"{low} to {high}"


def _earthquake(row: Mapping[str, Any], drawn: _Map) -> dict[str, Any]:
    x, y = row["longitude"], row["latitude"]
    town, km, way, country = nearest_place(x, y)
    depth = "" if row["depth"] is None else f", {row['depth']:z.0f} km deep"
    return {
        "time": row["time"],
        "name": earthquake_name(row["time"][:7], x, y, row["mag"]),
        "mag": row["mag"],
        "town": f"{town}, {country}",
        "place": f"{position_text(x, y)}{depth}. {town}, {country}, is {km:.0f} km to the {way}.",
        "point": drawn.point(x, y).round(2).tolist(),
    }


def _outcome(row: Mapping[str, Any]) -> dict[str, Any]:
    shares = (row[f"mean_{name}"] for name in RIVALS)
    return {key: row[key] for key in ("follower", "blind", "rules", "caught_by")} | {
        "catchers": row["caught_by_rules"].replace(" ", ", "),
        "rivals": ["not tested" if share is None else f"{share:.0%}" for share in shares],
    }
