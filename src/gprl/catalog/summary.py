"""What a catalog holds and lacks, at a glance."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from gprl.catalog.completeness import suitable_events_per_epoch
from gprl.catalog.info import CatalogInfo
from gprl.catalog.model import COLUMNS, Catalog, event_epochs, event_times
from gprl.core.errors import logger
from gprl.core.months import month_label
from gprl.core.storage import PathLike, read_json, write_json

_WIDEST_GAP_ROUND_THE_GLOBE = 30  # degrees; with no wider gap, a catalog has no edge


def summarise(catalog: Catalog) -> dict[str, Any]:
    """Span, counts and ranges, for JSON. Runs of empty months are given as [first, last]."""
    events, info = catalog.events, catalog.info
    months = np.arange(info.first_epoch, info.last_epoch + 1)
    empty = np.setdiff1d(months, event_epochs(events))
    runs = np.split(empty, np.flatnonzero(np.diff(empty) > 1) + 1) if len(empty) else []
    times, complete = event_times(events), info.complete_from
    ranges = {
        column: events[column].agg(["min", "max"]).tolist() if events[column].count() else None
        for column in COLUMNS[2:4]
    }
    return {
        "name": info.name,
        "label": info.label,
        "checksum": info.checksum,
        "events": info.events,
        "events_without_depth": int(events["depth"].isna().sum()),
        "left_out": dict(catalog.left_out),
        "first_month": month_label(info.first_epoch),
        "last_month": month_label(info.last_epoch),
        "months": len(months),
        "empty_months": len(empty),
        "empty_stretches": [[month_label(run[0]), month_label(run[-1])] for run in runs],
        "first_event": f"{times[0]}Z" if len(events) else None,
        "last_event": f"{times[-1]}Z" if len(events) else None,
        "smallest_magnitude": info.smallest_magnitude,
        "completeness_magnitude": complete,
        "suitable_events_per_epoch": None
        if complete is None
        else suitable_events_per_epoch(complete),
        "largest_magnitude": float(events["mag"].max()) if len(events) else None,
        "longitude_range": _longitude_range(events["longitude"].to_numpy())
        if len(events)
        else None,
        "latitude_range": ranges["latitude"],
        "depth_range_km": ranges["depth"],
    }


def _longitude_range(longitudes: np.ndarray) -> list[float]:
    """West and east, as a box takes them: across the date line, east is more than 180."""
    ordered = np.unique(longitudes)
    gaps = np.diff(ordered, prepend=ordered[-1] - 360)
    widest = int(np.argmax(gaps))
    if widest == 0 or gaps[widest] < _WIDEST_GAP_ROUND_THE_GLOBE:
        return [float(ordered[0]), float(ordered[-1])]
    return [float(ordered[widest]), round(float(ordered[widest - 1]) + 360, 10)]


def _in_one_line(summary: Mapping[str, Any]) -> str:
    parts = [f"{summary['events']:,} earthquakes"]
    if summary["events"]:
        parts[0] += f" of M{summary['smallest_magnitude']:.1f} and above"
        parts.append(
            f"complete from about M{summary['completeness_magnitude']:.1f}, which suits "
            f"events_per_epoch {summary['suitable_events_per_epoch']:g}"
        )
    parts.append(f"{summary['first_month']} to {summary['last_month']}")
    parts.append(f"empty months: {summary['empty_months']:,}")
    if summary["left_out"]:
        parts.append(f"left out: {list_reasons(summary['left_out'])}")
    return f"{summary['name']}: {'; '.join(parts)}"


def list_reasons(left_out: Mapping[str, int]) -> str:
    return ", ".join(f"{reason} ({count:,})" for reason, count in left_out.items())


def read_info(summary_file: PathLike) -> CatalogInfo:
    """From the catalog_summary.json that the workflow's first stage writes."""
    return CatalogInfo(**read_json(summary_file, "catalog_summary")["catalog"])


def write_summary(path: PathLike, summary: Mapping[str, Any]) -> None:
    """That file, and its line for the log."""
    write_json(path, "catalog_summary", summary)
    logger.info("%s", _in_one_line(summary))
