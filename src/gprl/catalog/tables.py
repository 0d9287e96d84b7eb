"""Catalogs that are already in memory: pandas, ObsPy and pyCSEP objects, cut into cells."""

from pathlib import Path
from typing import Any

import pandas as pd

from gprl.catalog.files.cells import Cells, cells_from_records
from gprl.catalog.files.header import EventTable
from gprl.catalog.files.json_records import pycsep_cells
from gprl.catalog.files.sheets import read_frame
from gprl.catalog.model import COLUMNS
from gprl.catalog.options import ReadOptions


def table_cells(source: object, options: ReadOptions) -> Cells | None:
    """None for any other source. Classes are told by name, so that no library is imported."""
    classes = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(source).__mro__}
    if isinstance(source, pd.DataFrame):
        return read_frame(source, EventTable(options))
    if ("obspy", "Catalog") in classes:
        return _from_obspy(source)
    if ("csep", "CSEPCatalog") in classes:
        return _from_pycsep(source)
    return None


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
