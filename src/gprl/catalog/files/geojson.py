"""Catalogs in JSON: GeoJSON features, as many agencies publish them, and pyCSEP's rows."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import count, islice
from pathlib import Path
from typing import IO, Any

import pandas as pd

from gprl.catalog.files.cells import Cells, cells_from_records, collect, hand_over
from gprl.catalog.files.column_names import role_of
from gprl.catalog.files.columns import assign_roles, candidates, stated_depth_unit
from gprl.catalog.files.numbers import read_numbers
from gprl.catalog.files.preview import PREVIEW_ROWS
from gprl.catalog.options import ReadOptions, setting
from gprl.core.errors import InputError

_AXES = ("longitude", "latitude", "depth")
_LONGEST_SHORT_NAME = 5  # such as `sek` or `milli`, which are read for their place and values


def read_geojson(path: Path, text: IO[str], options: ReadOptions) -> Cells:
    parsed = count()

    def flatten(item: dict[str, Any]) -> dict[str, Any]:
        """Cut each feature down as soon as it is parsed, which saves most of the memory."""
        if not isinstance(item.get("properties"), dict) or "features" in item:
            return item
        row = item["properties"]
        if next(parsed) >= PREVIEW_ROWS and not options.columns:
            row = {name: value for name, value in row.items() if _may_be_read(name, value)}
        geometry = item.get("geometry")
        point = geometry.get("coordinates") if isinstance(geometry, dict) else None
        return {"properties": row, "point": point, "id": item.get("id")}

    try:
        document = json.loads(text.read(), object_hook=flatten, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}, line {error.lineno}: the JSON is cut off or malformed ({error.msg}); "
            f"correct it, or if it is not Unicode set {setting('encoding')}"
        ) from None
    except (RecursionError, ValueError):
        document = None
    if isinstance(document, dict) and isinstance(document.get("catalog"), list):
        return pycsep_cells(path, document["catalog"])
    features = document.get("features", [document]) if isinstance(document, dict) else document
    if not isinstance(features, list) or not all(
        isinstance(feature, dict) and "point" in feature for feature in features
    ):
        raise InputError(f"{path} is JSON, but not GeoJSON; {hand_over(path, 'pandas.read_json')}")
    if not features:
        return cells_from_records(path, ("time", *_AXES, "mag"), [])

    # A property beats the geometry, whose third number some services give as a height.
    names = list(dict.fromkeys(key for feature in features for key in feature["properties"]))
    stated = candidates(names, options.named_columns)
    points = [item["point"] if isinstance(item["point"], list) else [] for item in features]
    axes = _AXES[: max(2, *map(len, points))]
    extra = [role for role in (*axes, "id") if role not in stated]
    first_rows = [
        [_printable(feature["properties"].get(name)) for name in names] + [""] * len(extra)
        for feature in islice(features, PREVIEW_ROWS)
    ]
    roles = assign_roles(path, names + extra, first_rows, options)
    headers = {role: (names + extra)[at] for role, at in roles.items()}

    def rows() -> Iterator[tuple[int, list[str]]]:
        for number, (feature, point) in enumerate(zip(features, points, strict=True), 1):
            beside = {**dict(zip(axes, point, strict=False)), "id": feature["id"]}
            values = (
                (beside if role in extra else feature["properties"]).get(name)
                for role, name in headers.items()
            )
            yield number, [_printable(value) for value in values]

    unit = stated_depth_unit(path, headers.get("depth", ""))
    table = collect(path, roles, rows())
    return Cells(path, table, headers, "feature", depth_unit=unit, used_settings={"columns"})


def pycsep_cells(path: Path, events: Iterable[Any]) -> Cells:
    """From pyCSEP's rows, whose times are milliseconds since 1970."""
    roles = ("id", "time", "latitude", "longitude", "depth", "mag")
    rows = (
        list(map(_printable, event))
        if isinstance(event, list | tuple) and len(event) == len(roles)
        else f"it is not a row of {', '.join(roles)}"
        for event in events
    )
    cells = cells_from_records(path, roles, enumerate(rows, 1), counted_in="event", depth_unit="km")
    milliseconds = read_numbers(cells, "time").clip(-1e15, 1e15)
    cells.table["time"] = pd.DatetimeIndex(milliseconds.astype("M8[ms]"), tz="UTC")
    return cells


def _may_be_read(name: str, value: Any) -> bool:
    """Whether a property has a known name, or could be part of the time by its look."""
    if role_of(name)[0] or len(name) <= _LONGEST_SHORT_NAME:
        return True
    return isinstance(value, str) and bool(re.search(r"\d[-:/.]\d", value[:12]))


def _printable(value: Any) -> str:
    return "" if value is None else str(value).encode(errors="replace").decode()
