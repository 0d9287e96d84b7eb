"""Forecasts of many months by many models, and their files."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from gprl.catalog.info import CatalogInfo
from gprl.core.errors import logger
from gprl.core.grid import Grid
from gprl.core.months import epoch_start, month_label, parse_epoch
from gprl.core.storage import PathLike, atomic, read_arrow, write_table
from gprl.forecasting.csep import cell_table, write_csep
from gprl.forecasting.models.interface import require_finite
from gprl.forecasting.settings import SkillSettings, map_grid


@dataclass(frozen=True)
class Forecasts:
    """`maps` holds a [month, cell] array over `epochs` for each model. `about` describes fits."""

    grid: Grid
    epochs: range
    maps: dict[str, np.ndarray]
    catalog: CatalogInfo
    about: dict[str, Any]


def write_forecasts(path: PathLike, forecasts: Forecasts) -> None:
    """One row for each month and cell, cells fastest, and one column for each map."""
    about = {
        "box": forecasts.grid.box.edges[:4],
        "months": [month_label(forecasts.epochs[0]), month_label(forecasts.epochs[-1])],
        "catalog": asdict(forecasts.catalog),
        "about": forecasts.about,
    }
    columns = {name: values.ravel() for name, values in forecasts.maps.items()}
    write_table(path, "forecasts", pa.table(columns), about)


def read_forecasts(path: PathLike) -> Forecasts:
    table, about = read_arrow(path, "forecasts")
    first, last = map(parse_epoch, about["months"])
    epochs = range(first, last + 1)
    maps = {name: table[name].to_numpy().reshape(len(epochs), -1) for name in table.column_names}
    catalog = CatalogInfo(**about["catalog"])
    return Forecasts(map_grid(about["box"]), epochs, maps, catalog, about["about"])


def export_forecasts(folder: PathLike, forecasts: Forecasts, settings: SkillSettings) -> None:
    """Every month as Parquet, and the last month and those of `export_months` as CSEP files."""
    for name, rates in forecasts.maps.items():
        require_finite(rates, f"the forecast of {name}")
    with atomic(folder) as scratch:
        scratch.mkdir()
        write_forecasts(scratch / "all_months.parquet", forecasts)
        for epoch in {forecasts.epochs[-1], *map(parse_epoch, settings.export_months)}:
            month = month_label(epoch)
            if epoch not in forecasts.epochs:
                logger.warning("skill.export_months: %s is not a test month; left out", month)
                continue
            for name, rates in forecasts.maps.items():
                title = f"{name} for {month}. Catalog: {forecasts.catalog.label}."
                path, row = scratch / f"{name}_{month}.dat", epoch - forecasts.epochs.start
                cells = cell_table(forecasts.grid, rates[row])
                period = epoch_start(epoch), epoch_start(epoch + 1)
                write_csep(path, cells, title, forecasts.about["lowest_magnitude"], period=period)
