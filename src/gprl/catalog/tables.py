"""Catalogs that are already in memory: pandas, ObsPy and pyCSEP objects, cut into cells."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells, cells_from_records
from gprl.catalog.files.columns import assign_roles, stated_depth_unit
from gprl.catalog.files.geojson import pycsep_cells
from gprl.catalog.files.preview import PREVIEW_ROWS
from gprl.catalog.model import COLUMNS
from gprl.catalog.options import ReadOptions


def table_cells(source: object, options: ReadOptions) -> Cells | None:
    """None for any other source. Classes are told by name, so that no library is imported."""
    classes = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(source).__mro__}
    if isinstance(source, pd.DataFrame):
        return _from_pandas(source, options)
    if ("obspy", "Catalog") in classes:
        return _from_obspy(source)
    if ("csep", "CSEPCatalog") in classes:
        return _from_pycsep(source)
    return None


def _from_pandas(frame: pd.DataFrame, options: ReadOptions) -> Cells:
    name = Path("DataFrame")
    names = [str(label) for label in frame.columns]
    columns = [column for _, column in frame.items()]
    for at, label in enumerate(frame.index.names):
        level = frame.index.get_level_values(at)
        is_row_number = label is None and level.dtype.kind in "iu"
        if not is_row_number and str(label) not in names:
            names.append("index" if label is None else str(label))
            columns.append(level.to_series())
    first_rows = list(zip(*(_text(column.head(PREVIEW_ROWS)) for column in columns), strict=True))
    roles = assign_roles(name, names, first_rows, options)
    numbers = np.arange(1, len(frame) + 1)
    table = pd.DataFrame(
        {role: _cells_of(role, columns[at]).set_axis(numbers) for role, at in roles.items()}
    )
    headers = {role: names[at] for role, at in roles.items()}
    unit = stated_depth_unit(name, headers.get("depth", ""))
    return Cells(name, table, headers, counted_in="row", depth_unit=unit, used_settings={"columns"})


def _cells_of(role: str, column: pd.Series) -> pd.Series:
    """Times and doubles stay as they are. All else is read as a file's text would be."""
    is_time = role == "time" and pd.api.types.is_datetime64_any_dtype(column)
    if is_time and not isinstance(column.dtype, pd.ArrowDtype):
        return column
    return column if role in COLUMNS[1:] and column.dtype == float else _text(column)


def _text(column: pd.Series) -> pd.Series:
    return column.astype("str").fillna("")


def _from_obspy(catalog: Any) -> Cells:
    def preferred(choices: list[Any], wanted: object) -> object:
        named = [choice for choice in choices if choice.resource_id == wanted]
        return next(iter(named or choices), None)

    def row(event: Any) -> list[str]:
        origin = preferred(event.origins, event.preferred_origin_id)
        magnitude = preferred(event.magnitudes, event.preferred_magnitude_id)
        values = [getattr(origin, role, None) for role in COLUMNS[:4]]
        values += [getattr(magnitude, "mag", None), event.event_type, event.resource_id]
        return ["" if value is None else str(value) for value in values]

    rows, roles = enumerate(map(row, catalog), 1), [*COLUMNS, "type", "id"]
    name = Path("ObsPy Catalog")
    return cells_from_records(name, roles, rows, counted_in="event", standard_depth_unit="m")


def _from_pycsep(catalog: Any) -> Cells:
    events = () if catalog.catalog is None else catalog.catalog
    fields = ("origin_time", "latitude", "longitude", "depth", "magnitude")
    rows = ([event["id"].decode(errors="replace"), *(event[f] for f in fields)] for event in events)
    return pycsep_cells(Path("pyCSEP catalog"), rows)
