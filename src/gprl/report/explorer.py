"""What the report's map needs beside the rules' months: lines, names and where to start."""

from typing import Any

from gprl.core.basemap import lines_in, map_aspect, nearest_place
from gprl.core.grid import Box
from gprl.core.storage import PathLike
from gprl.judging.rivals import MAP_WEIGHTS, RIVAL_NAMES
from gprl.paper.earthquakes import earthquake_name
from gprl.report.places import spread_places
from gprl.studies.month_maps import read_month_maps

_MOST_JUMPS = 200  # the largest targets get a place in the list


def explorer_data(maps_file: PathLike) -> dict[str, Any] | None:
    """None if the rules have no later month."""
    maps = read_month_maps(maps_file)
    if not maps["months"]:
        return None
    box, numbers = Box(*maps["box"]), {each["month"]: n for n, each in enumerate(maps["months"])}
    targets = maps["targets"]
    for target in targets:
        target["name"] = earthquake_name(target["time"][:7], *target["point"])
        target["at"] = numbers[target["time"][:7]]
    largest = sorted(range(len(targets)), key=lambda n: -targets[n]["point"][2])[:_MOST_JUMPS]
    for target in map(targets.__getitem__, largest):
        target["name"] += f" near {nearest_place(*target['point'][:2]).name}"
    return {
        **{key: value for key, value in maps.items() if key != "still"},
        "aspect": map_aspect(box),
        "lines": {
            layer: [line.round(2).tolist() for line in lines_in(box, layer)]
            for layer in ("coasts", "borders")
        },
        "places": spread_places(box),
        "rival_names": {name: RIVAL_NAMES[name] for name in reversed(MAP_WEIGHTS)},
        "jumps": sorted(largest),
        "start": largest[0] if largest else None,
    }
