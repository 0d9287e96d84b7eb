"""A catalog in memory, and its Parquet file."""

import hashlib
from dataclasses import asdict, dataclass, field

import numpy as np
import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.errors import InputError
from gprl.months import epoch_of
from gprl.storage import PathLike, read_table, write_table

COLUMNS = ["time", "longitude", "latitude", "depth", "mag"]


@dataclass(frozen=True)
class Catalog:
    """Earthquakes in time order.

    `events` has at least COLUMNS: `time` is `datetime64[us, UTC]`, `longitude` lies in
    [-180, 180) and `depth` is km, positive down. `left_out` counts dropped rows by reason.
    """

    events: pd.DataFrame
    info: CatalogInfo
    left_out: dict[str, int] = field(default_factory=dict)


def event_times(events: pd.DataFrame) -> np.ndarray:
    return events["time"].to_numpy(dtype="datetime64[us]")


def event_epochs(events: pd.DataFrame) -> np.ndarray:
    return epoch_of(event_times(events))


def make_catalog(
    events: pd.DataFrame,
    name: str,
    *,
    first_epoch: int | None = None,
    last_epoch: int | None = None,
    bundled: bool = False,
    left_out: dict[str, int] | None = None,
) -> Catalog:
    """Sort and describe clean events. Unless given, the span runs from first event to last."""
    if events.empty and (first_epoch is None or last_epoch is None):
        raise InputError(f"{name} holds no earthquakes; check the file, the box and the months")
    events = events.sort_values(COLUMNS, ignore_index=True)
    epochs = event_epochs(events)
    checksum = hashlib.sha256(event_times(events).tobytes())
    checksum.update(events[COLUMNS[1:]].to_numpy(dtype=float).tobytes())
    info = CatalogInfo(
        name=name,
        checksum=checksum.hexdigest(),
        first_epoch=int(epochs[0]) if first_epoch is None else first_epoch,
        last_epoch=int(epochs[-1]) if last_epoch is None else last_epoch,
        events=len(events),
        smallest_magnitude=float(events["mag"].min()) if len(events) else None,
        bundled=bundled,
    )
    return Catalog(events, info, left_out or {})


def write_catalog(path: PathLike, catalog: Catalog) -> None:
    about = {"catalog": asdict(catalog.info), "left_out": catalog.left_out}
    write_table(path, "catalog", catalog.events, about)


def read_catalog(path: PathLike) -> Catalog:
    events, about = read_table(path, "catalog")
    return Catalog(events, CatalogInfo(**about["catalog"]), about["left_out"])
