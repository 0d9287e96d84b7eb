"""A catalog in memory, and its Parquet file."""

import hashlib
from collections import Counter
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gprl.catalog.completeness import estimate_completeness
from gprl.catalog.ending import cut_off_day
from gprl.catalog.info import CatalogInfo
from gprl.core.errors import InputError, logger
from gprl.core.grid import Box
from gprl.core.months import epoch_of, month_label
from gprl.core.storage import PathLike, damaged, read_table, write_table

COLUMNS = ["time", "longitude", "latitude", "depth", "mag"]


@dataclass(frozen=True)
class Catalog:
    """Earthquakes in time order.

    Parameters
    ----------
    events : pandas.DataFrame
        At least `time` (UTC), `longitude` (from -180 up to 180), `latitude`, `depth` (km, positive
        down; NaN if unknown) and `mag`.
    info : CatalogInfo
        The name, checksum and span of months that every result records.
    left_out : dict
        How many rows were dropped, by reason.

    Examples
    --------
    >>> import gprl
    >>> catalog = gprl.load_catalog("bundled")
    >>> catalog.info.name, len(catalog.events.query("mag >= 7"))
    ('bundled ComCat', 10)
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
    keys = pa.Table.from_pandas(events[COLUMNS], preserve_index=False, nthreads=1)
    order = pc.sort_indices(keys, [(name, "ascending") for name in COLUMNS])  # faster than pandas
    events = events.take(order.to_numpy()).reset_index(drop=True)
    # Every unknown depth gets the same NaN, as the checksum is of the bytes.
    events["depth"] = events["depth"].where(events["depth"].notna())
    epochs = event_epochs(events)
    last_epoch = int(epochs[-1]) if last_epoch is None else last_epoch
    info = CatalogInfo(
        name=name,
        checksum=events_checksum(events),
        first_epoch=int(epochs[0]) if first_epoch is None else first_epoch,
        last_epoch=last_epoch,
        events=len(events),
        smallest_magnitude=float(events["mag"].min()) if len(events) else None,
        bundled=bundled,
        completeness=estimate_completeness(events["mag"].to_numpy()),
        cut_off_day=None if bundled else cut_off_day(event_times(events), last_epoch),
    )
    return Catalog(events, info, left_out or {})


def with_info(catalog: Catalog, **changes: Any) -> Catalog:
    """For a caller who knows better than the events do, as whether the last month is whole."""
    return replace(catalog, info=replace(catalog.info, **changes))


def may_lie_in(events: pd.DataFrame, box: Box) -> np.ndarray:
    """Which events are in the box, or have no depth and could be."""
    return box.contains(events["longitude"], events["latitude"], events["depth"].fillna(box.top))


def select(
    catalog: Catalog,
    box: Box | None = None,
    first_epoch: int | None = None,
    last_epoch: int | None = None,
    min_magnitude: float | None = None,
) -> Catalog:
    """A part of a catalog. Its span never grows: asking for a month does not make it covered."""
    events, info = catalog.events, catalog.info
    first = info.first_epoch if first_epoch is None else max(first_epoch, info.first_epoch)
    last = info.last_epoch if last_epoch is None else min(last_epoch, info.last_epoch)
    if first > last:
        raise InputError(
            f"{info.name} covers {month_label(info.first_epoch)} to "
            f"{month_label(info.last_epoch)}, none of the months asked for; change the months"
        )
    epochs = event_epochs(events)
    tests = {"outside the months": (epochs >= first) & (epochs <= last)}
    if box is not None:
        tests["outside the box"] = may_lie_in(events, box)
    if min_magnitude is not None:
        tests["below the smallest magnitude"] = events["mag"].to_numpy() >= min_magnitude
    keep, left_out = np.ones(len(events), dtype=bool), Counter(catalog.left_out)
    for reason, passed in tests.items():
        left_out[reason] += int((keep & ~passed).sum())
        keep &= passed
    if keep.all() and (first, last) == (info.first_epoch, info.last_epoch):
        return catalog
    if not keep.any():
        logger.warning("no earthquake of %s has the place, time and size asked for", info.name)
    part = make_catalog(
        events[keep],
        info.name,
        first_epoch=first,
        last_epoch=last,
        bundled=info.bundled,
        left_out=dict(+left_out),
    )
    cut_off = info.cut_off_day if last == info.last_epoch else None
    return with_info(part, cut_off_day=cut_off, lulls_are_real=info.lulls_are_real)


def write_catalog(path: PathLike, catalog: Catalog) -> None:
    about = {"catalog": asdict(catalog.info), "left_out": catalog.left_out}
    write_table(path, "catalog", catalog.events, about)


def read_catalog(path: PathLike) -> Catalog:
    events, about = read_table(path, "catalog")
    try:
        completeness = {"completeness": estimate_completeness(events["mag"].to_numpy())}
        catalog = Catalog(
            events, CatalogInfo(**about["catalog"] | completeness), dict(about["left_out"])
        )
        intact = events_checksum(events) == catalog.info.checksum
    except (KeyError, TypeError, ValueError):
        intact = False
    if not intact:
        raise damaged(path, "catalog")
    if "cut_off_day" in about["catalog"] or catalog.info.bundled:
        return catalog
    # Older files do not record it.
    return with_info(catalog, cut_off_day=cut_off_day(event_times(events), catalog.info.last_epoch))


def events_checksum(events: pd.DataFrame) -> str:
    checksum = hashlib.sha256(event_times(events).tobytes())
    checksum.update(events[COLUMNS[1:]].to_numpy(dtype=float).tobytes())
    return checksum.hexdigest()
