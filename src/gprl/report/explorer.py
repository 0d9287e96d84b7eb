"""What the report's map needs beside a rule's months: lines, names and where to start."""

from typing import Any

from gprl.core.basemap import lines_in, map_aspect, places_in
from gprl.core.grid import Box
from gprl.core.storage import PathLike
from gprl.judging.rivals import MAP_WEIGHTS, RIVAL_NAMES
from gprl.paper.earthquakes import earthquake_name
from gprl.studies.month_maps import read_month_maps

_MOST_JUMPS = 60  # the largest targets get a place in the list
_MOST_PLACES = 5


def explorer_data(maps_file: PathLike) -> dict[str, Any] | None:
    """None if the rule has no later month."""
    maps = read_month_maps(maps_file)
    if not maps["months"]:
        return None
    box, numbers = Box(*maps["box"]), {each["month"]: n for n, each in enumerate(maps["months"])}
    for target in maps["targets"]:
        target["name"] = earthquake_name(target["month"], *target["point"])
        target["at"] = numbers[target["month"]]
    largest = sorted(maps["targets"], key=lambda target: -target["point"][2])[:_MOST_JUMPS]
    return {
        **maps,
        "aspect": map_aspect(box),
        "lines": {
            layer: [line.round(2).tolist() for line in lines_in(box, layer)]
            for layer in ("coasts", "borders")
        },
        "places": _spread_places(box),
        "rivals": {name: RIVAL_NAMES[name] for name in reversed(MAP_WEIGHTS)},
        "jumps": sorted(largest, key=lambda target: target["at"]),
        "start": largest[0]["at"] if largest else 0,
    }


def _spread_places(box: Box) -> list[tuple[str, float, float]]:
    """The largest that lie on different lines of the map, so that their names cannot meet."""
    chosen: list[tuple[str, float, float]] = []
    for name, x, y in places_in(box):
        if all(abs(y - other) > box.extent[1] / 10 for _, _, other in chosen):
            chosen.append((name, round(float(x), 2), float(y)))
    return chosen[:_MOST_PLACES]
