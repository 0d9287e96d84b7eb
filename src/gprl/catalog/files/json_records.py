"""Tables in JSON: records, GeoJSON's features, and pyCSEP's rows."""

import json
import re
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import IO, Any

import pandas as pd

from gprl.catalog.files.cells import Cells, cell_text, cells_from_records, collect, hand_over
from gprl.catalog.files.column_names import role_of
from gprl.catalog.files.layout import TableKind
from gprl.catalog.files.numbers import read_numbers
from gprl.catalog.files.preview import PREVIEW_ROWS
from gprl.catalog.options import setting
from gprl.core.errors import InputError

_AXES = ("longitude", "latitude", "depth")
_BESIDE = "\0"  # the key under which a feature keeps its point and its id


def read_json(path: Path, text: IO[str], kind: TableKind) -> Cells:
    document = _parse(path, text.read(), kind)
    if isinstance(document, dict) and isinstance(document.get("catalog"), list):
        return pycsep_cells(path, document["catalog"])
    if (records := _records_in(document)) is None:
        cure = hand_over(path, "pandas.read_json", kind.noun)
        raise InputError(f"{path} is JSON, but not GeoJSON or a list of records; {cure}")
    if not records:
        return cells_from_records(path, ("time", *_AXES, "mag"), [])
    names = list(dict.fromkeys(name for record in records for name in record if name != _BESIDE))
    # A property beats the geometry, whose third number some services give as a height.
    beside = dict.fromkeys(role for record in records for role in record.get(_BESIDE, ()))
    names += [role for role in beside if role not in {role_of(name)[0] for name in names}]

    def row(record: dict[str, Any], wanted: Iterable[str]) -> list[str]:
        return [cell_text(record.get(name, record.get(_BESIDE, {}).get(name))) for name in wanted]

    layout = kind.layout_of(path, names, [row(each, names) for each in records[:PREVIEW_ROWS]])
    read = [names[at] for at in layout.roles.values()]
    table = collect(path, layout.roles, enumerate((row(each, read) for each in records), 1))
    return layout.cells(path, table, counted_in="feature" if beside else "record")


def _parse(path: Path, text: str, kind: TableKind) -> Any:
    parsed = count()

    def flatten(item: dict[str, Any]) -> dict[str, Any]:
        """Cut each feature down as soon as it is parsed, which saves most of the memory."""
        if not isinstance(item.get("properties"), dict) or "features" in item:
            return item
        row, geometry = item["properties"], item.get("geometry")
        if next(parsed) >= PREVIEW_ROWS:
            row = {name: value for name, value in row.items() if kind.may_read(name, value)}
        point = geometry.get("coordinates") if isinstance(geometry, dict) else None
        place = zip(_AXES, point if isinstance(point, list) else [None, None], strict=False)
        return row | {_BESIDE: dict(place, id=item.get("id"))}

    if re.match(r"\s*\{.*\}\s*\n\s*\{", text):  # JSON Lines
        text = "[" + re.sub(r"(?<=\})(?=\s*\n\s*\{)", ",", text) + "]"
    try:
        return json.loads(text, object_hook=flatten, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}, line {error.lineno}: the JSON is cut off or malformed ({error.msg}); "
            f"correct it, or if it is not Unicode set {setting('encoding')}"
        ) from None
    except (RecursionError, ValueError):
        return None


def _records_in(document: Any) -> list[dict[str, Any]] | None:
    """The document's one list of objects, which may stand under a key such as `features`."""
    if isinstance(document, dict):
        document = [document] if _BESIDE in document else document.get("features", document)
    lists = [
        each
        for each in (document.values() if isinstance(document, dict) else [document])
        if isinstance(each, list) and all(isinstance(item, dict) for item in each)
    ]
    return lists[0] if len(lists) == 1 else None


def pycsep_cells(path: Path, events: Iterable[Any]) -> Cells:
    """From pyCSEP's rows, whose times are milliseconds since 1970."""
    roles = ("id", "time", "latitude", "longitude", "depth", "mag")
    rows = (
        list(map(cell_text, event))
        if isinstance(event, list | tuple) and len(event) == len(roles)
        else f"it is not a row of {', '.join(roles)}"
        for event in events
    )
    cells = cells_from_records(path, roles, enumerate(rows, 1), counted_in="event", depth_unit="km")
    milliseconds = read_numbers(cells, "time").clip(-1e15, 1e15)
    cells.table["time"] = pd.DatetimeIndex(milliseconds.astype("M8[ms]"), tz="UTC")
    return cells
