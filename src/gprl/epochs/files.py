"""The epoch folder: one Parquet file for each month that the catalog covers."""

import shutil
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from gprl.catalog.info import CatalogInfo
from gprl.catalog.model import COLUMNS, Catalog, event_epochs
from gprl.core.months import month_label
from gprl.core.storage import PathLike, atomic, read_arrow, read_json, write_json, write_table

_MANIFEST = "manifest.json"


def write_epochs(folder: PathLike, catalog: Catalog) -> None:
    """Write every month, empty ones too. The folder appears only when it is whole."""
    about = {"catalog": asdict(catalog.info)}
    epochs = range(catalog.info.first_epoch, catalog.info.last_epoch + 1)
    starts = np.searchsorted(event_epochs(catalog.events), [*epochs, epochs.stop])
    table = pa.Table.from_pandas(catalog.events[COLUMNS], preserve_index=False)
    with atomic(folder) as scratch:
        for epoch, start, stop in zip(epochs, starts, starts[1:], strict=False):
            path = scratch / f"{month_label(epoch)}.parquet"
            write_table(path, "epoch", table[start:stop], {**about, "epoch": epoch})
        write_json(scratch / _MANIFEST, "epochs", about)
        if Path(folder, _MANIFEST).exists():
            shutil.rmtree(folder)


def read_catalog_info(folder: PathLike) -> CatalogInfo:
    return CatalogInfo(**read_json(Path(folder, _MANIFEST), "epochs")["catalog"])


def read_epochs(folder: PathLike, epochs: range) -> Catalog:
    """The catalog with only these months' events. No other month's file is opened."""
    info = read_catalog_info(folder)
    tables = [
        read_arrow(Path(folder, f"{month_label(epoch)}.parquet"), "epoch")[0]
        for epoch in epochs
        if info.first_epoch <= epoch <= info.last_epoch
    ]
    if tables:
        return Catalog(pa.concat_tables(tables).to_pandas(), info)
    types = dict.fromkeys(COLUMNS, "float64") | {"time": "datetime64[us, UTC]"}
    return Catalog(pd.DataFrame(columns=COLUMNS).astype(types), info)
