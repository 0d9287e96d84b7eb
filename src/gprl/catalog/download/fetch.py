"""A whole download: windows sized to stay under the service's cap, resumed from those kept."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
from tqdm import tqdm
from tqdm.contrib.logging import logging_redirect_tqdm

from gprl.catalog.download.client import Client, GaveUp
from gprl.catalog.download.manifest import (
    MANIFEST_KIND,
    Manifest,
    Window,
    keep_window,
    kept_windows,
)
from gprl.catalog.download.service import Service, TooMany
from gprl.catalog.options import DownloadOptions
from gprl.catalog.sources import COMCAT_URL, short_name
from gprl.errors import InputError, logger
from gprl.months import epoch_start
from gprl.storage import write_json

_DAY_SECONDS = 86400
_FIRST_WINDOW_SECONDS = 366 * _DAY_SECONDS
_SHARE_OF_CAP = 0.7  # what a window aims for, since the rate of events changes
_BAR = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


def download_catalog(url: str, options: DownloadOptions) -> Manifest:
    """Fetch the windows that are not kept yet. The manifest is also saved beside them."""
    first, last = options.span()
    start, end = (epoch_start(epoch).astype("M8[s]") for epoch in (first, last + 1))
    host = urlsplit(url).hostname or ""
    name = "ComCat" if url == COMCAT_URL else host
    parts = _filters(options)
    folder = Path(options.folder).expanduser() / short_name(name.lower(), [url, parts])
    client = Client(url, options)
    service = Service(client)
    windows: list[Window] = []
    total = len(parts) * _seconds(end - start)
    bar = tqdm(total=total, desc=name, bar_format=_BAR, delay=1)
    with client.session, bar, logging_redirect_tqdm([logger]):
        for number, filters in enumerate(parts):
            for window in _cover(service, filters, start, end, folder / f"part_{number + 1}"):
                windows.append(window)
                reached = min(np.datetime64(window.end), end)
                events = sum(window.events for window in windows)
                bar.set_postfix_str(f"{events:,} events, to {reached.astype('M8[D]')}", False)
                bar.update(number * total // len(parts) + _seconds(reached - start) - bar.n)
    query = options.query()
    manifest = {
        "name": name,
        "service": url,
        "query": query,
        "downloaded": max(window.downloaded for window in windows),
        "events": sum(window.events for window in windows),
        "windows": [asdict(window) for window in windows],
    }
    path = folder / f"manifest_{query['start']}_{query['end']}.json"
    write_json(path, MANIFEST_KIND, manifest)
    logger.info("%s: %d windows, listed in %s", name, len(windows), path)
    if not windows[-1].final:
        logger.warning("%s is not over: its events are partial, and not kept", query["end"])
    return manifest


def _filters(options: DownloadOptions) -> list[dict[str, str]]:
    """The query without its times: two, across the date line, which services treat unalike."""
    box = options.region()
    sides = [(box.west, box.east)] if box.east <= 180 else [(box.west, 180), (-180, box.east - 360)]
    shared = {"minlatitude": box.south, "maxlatitude": box.north}
    if options.min_magnitude is not None:
        shared["minmagnitude"] = options.min_magnitude
    queries = [{"minlongitude": west, "maxlongitude": east, **shared} for west, east in sides]
    return [{key: f"{value:.10g}" for key, value in query.items()} for query in queries]


def _cover(
    service: Service,
    filters: Mapping[str, str],
    start: np.datetime64,
    end: np.datetime64,
    folder: Path,
) -> Iterator[Window]:
    """Windows that touch end to end. Each one's length follows from how full the last one was."""
    kept = [(np.datetime64(w.start), np.datetime64(w.end), w) for w in kept_windows(folder)]
    cursor, seconds, growth = start, _FIRST_WINDOW_SECONDS, 8.0
    while cursor < end:
        if usable := [(high, window) for low, high, window in kept if low <= cursor < high]:
            cursor, window = max(usable, key=lambda pair: pair[0])
            yield window
            continue
        now = _now()
        # Stopping at the present month leaves all that is before it final.
        borders = [end, now.astype("M8[M]").astype("M8[s]"), *(low for low, _, _ in kept)]
        stop = min(cursor + np.timedelta64(seconds, "s"), *(b for b in borders if b > cursor))
        asked = _seconds(stop - cursor)
        try:
            page = service.fetch(filters, cursor, stop)
        except TooMany as excess:
            if asked <= 1:
                raise InputError(
                    f"{service.client.url} does not return all its events even for the one second "
                    f"after {cursor}; try later, or with a smaller download.box"
                ) from None
            share = _SHARE_OF_CAP * service.cap / excess.events if excess.events else 0.5
            seconds = max(1, int(asked * min(share, 0.5)))
            growth = 1.0 if excess.events is None else growth
            continue
        except GaveUp as failure:
            if not failure.timed_out or asked <= _FIRST_WINDOW_SECONDS / 10:
                raise
            logger.warning("the service keeps timing out; asking for less at a time")
            seconds, growth = min(asked, _FIRST_WINDOW_SECONDS) // 12, 1.0
            continue
        yield keep_window(
            folder,
            page.body,
            start=str(cursor),
            end=str(stop),
            format=service.format,
            events=page.events,
            downloaded=f"{now}Z",
            final=bool(stop <= now),
        )
        room = _SHARE_OF_CAP * service.cap / max(page.events, 0.01)
        cursor, seconds = stop, max(1, int(asked * min(room, growth)))
        growth = min(8.0, growth * 1.5)  # slow to recover where the cap is unknown


def _now() -> np.datetime64:
    return np.datetime64(datetime.now(UTC).replace(tzinfo=None), "s")


def _seconds(interval: np.timedelta64) -> int:
    return int(interval / np.timedelta64(1, "s"))
