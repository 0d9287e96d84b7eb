"""A whole download: the queries for a box, their windows, and the manifest that lists them."""

from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
from tqdm import tqdm
from tqdm.contrib.logging import logging_redirect_tqdm

from gprl.catalog.download.client import Client
from gprl.catalog.download.manifest import MANIFEST_KIND, Manifest, Window, kept_windows
from gprl.catalog.download.service import Service
from gprl.catalog.download.settling import (
    download_session,
    has_event_after,
    is_settled,
    trusted_windows,
)
from gprl.catalog.download.windows import WindowFetcher
from gprl.catalog.options import DownloadOptions
from gprl.catalog.sources import COMCAT_URL, short_name
from gprl.core.errors import logger
from gprl.core.months import epoch_start
from gprl.core.storage import write_json

# Some services, GeoNet among them, leave out events of exactly `minmagnitude`. So the request
# goes this much lower, and the catalog is cut when it is loaded.
_MAGNITUDE_SLACK = 0.1
_HAIR = "0.00000001"  # degrees, about a millimetre
_BAR = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


def download_catalog(url: str, options: DownloadOptions) -> Manifest:
    """Fetch the windows that are not kept, or may have changed. The manifest is saved with them."""
    first, last = options.span()
    start, end = (epoch_start(epoch).astype("M8[s]") for epoch in (first, last + 1))
    name = "ComCat" if url == COMCAT_URL else urlsplit(url).hostname or ""
    folder = Path(options.folder).expanduser() / short_name(name.lower(), [url, _filters(options)])
    parts = _parts(url, options)
    service = Service(Client(url, options))
    windows: list[Window] = []
    kept_and_new: list[Window] = []
    settled = True
    bar = tqdm(total=len(parts), desc=name, bar_format=_BAR, delay=1)
    progress = logging_redirect_tqdm([logger])
    with download_session(folder) as session, service.client.session, bar, progress:
        for number, (part_name, filters) in enumerate(parts.items()):
            fetcher = WindowFetcher(service, filters, folder / part_name, session)
            kept = kept_windows(fetcher.folder)
            trusted = trusted_windows(fetcher.folder, kept, session)
            if options.min_magnitude is not None and url != COMCAT_URL:
                # A window with no session was asked for without the slack.
                trusted = [window for window in trusted if window.session]
            part: list[Window] = []
            # Earlier releases kept both sides of Greenwich in one folder. It serves when offline.
            fallback = kept or kept_windows(folder / part_name.partition("-")[0])
            for window in fetcher.cover(start, end, trusted, fallback):
                part.append(window)
                reached = min(np.datetime64(window.end), end)
                events = sum(window.events for window in windows + part)
                bar.set_postfix_str(f"{events:,} events, to {reached.astype('M8[D]')}", False)
                bar.update(number + (reached - start) / (end - start) - bar.n)
            settled &= all(is_settled(window, trusted + part) for window in part)
            windows += [window for window in part if not window.file or window not in windows]
            kept_and_new += trusted + part
    if not any(window.events for window in windows):
        service.refuse_if_never_found()
    query = options.query()
    manifest = {
        "name": name,
        "service": url,
        "query": query,
        "event_formats": sorted({window.format for window in windows if window.events}),
        "downloaded": max(window.downloaded for window in windows),
        "asked_on": f"{datetime.now(UTC):%Y-%m-%d}",
        "events": sum(window.events for window in windows),
        "settled": settled,
        "has_later_events": has_event_after(end, kept_and_new),
        "windows": [asdict(window) for window in windows],
    }
    path = folder / f"manifest_{query['start']}_{query['end']}.json"
    write_json(path, MANIFEST_KIND, manifest)
    logger.info("%s: %d windows, listed in %s", name, len(windows), path)
    if not windows[-1].final:
        logger.warning("%s is not over, so its events are partial", query["end"])
    elif not settled:
        logger.info("%s may still add to the last months; they will be asked for again", name)
    return manifest


def _parts(url: str, options: DownloadOptions) -> dict[str, dict[str, str]]:
    """The queries that make up the box, by the names of their folders.

    GeoNet adds 360 to a negative bound, so that it reads -10 to 10 as 350 to 10, and finds nothing.
    A range that reaches Greenwich from the west is therefore cut there, for all but ComCat.
    """
    parts = {}
    for number, query in enumerate(_filters(options, _MAGNITUDE_SLACK), 1):
        west, east = float(query["minlongitude"]), float(query["maxlongitude"])
        if url == COMCAT_URL or not west < 0 <= east:
            parts[f"part_{number}"] = query
            continue
        parts[f"part_{number}-west"] = query | {"maxlongitude": f"-{_HAIR}"}
        east_bound = query["maxlongitude"] if east else _HAIR
        parts[f"part_{number}-east"] = query | {"minlongitude": "0", "maxlongitude": east_bound}
    return parts


def _filters(options: DownloadOptions, magnitude_slack: float = 0) -> list[dict[str, str]]:
    """The query without its times. Services differ at the date line, so a box across it is two."""
    box = options.region()
    sides = [(box.west, box.east)] if box.east <= 180 else [(box.west, 180), (-180, box.east - 360)]
    shared = {"minlatitude": box.south, "maxlatitude": box.north}
    if options.min_magnitude is not None:
        shared["minmagnitude"] = options.min_magnitude - magnitude_slack
    queries = [{"minlongitude": west, "maxlongitude": east, **shared} for west, east in sides]
    return [{key: f"{value:.10g}" for key, value in query.items()} for query in queries]
