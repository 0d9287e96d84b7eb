"""Cover a stretch of time with windows: kept ones where they can be trusted, else new ones."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from gprl.catalog.download.client import GaveUp, Unreachable
from gprl.catalog.download.manifest import Window, keep_window, record_window
from gprl.catalog.download.querying import TooMany
from gprl.catalog.download.service import Service
from gprl.catalog.download.settling import PUBLISHING_MARGIN, REVIEW_TIME
from gprl.core.errors import InputError, logger

_FIRST_WINDOW_SECONDS = 366 * 86400
_SHARE_OF_CAP = 0.7  # what a window aims for, since the rate of events changes
_FASTEST_GROWTH = 8.0  # from one window's length to the next


@dataclass
class WindowFetcher:
    """Fetches the windows of one query, whose `filters` are all its parameters but the times."""

    service: Service
    filters: Mapping[str, str]
    folder: Path
    session: str

    def __post_init__(self) -> None:
        self._next_seconds, self._growth = _FIRST_WINDOW_SECONDS, _FASTEST_GROWTH

    def cover(
        self,
        start: np.datetime64,
        end: np.datetime64,
        trusted: Sequence[Window],
        fallback: Sequence[Window],
    ) -> Iterator[Window]:
        """Windows that touch end to end. Those of `fallback` serve only without a network."""
        cursor = start
        while cursor < end:
            window = _window_at(cursor, trusted)
            if window is None:
                try:
                    window = self._fetch_next(cursor, _next_border(cursor, end, trusted))
                except Unreachable:
                    if (window := _window_at(cursor, fallback)) is None:
                        raise
                    logger.warning(
                        "cannot reach %s; using the copy of %s, which may lack events since added",
                        self.service.client.url,
                        window.downloaded[:10],
                    )
                    trusted = fallback
            if np.datetime64(window.end) >= end and window.session == self.session:
                window = self._look_beyond(window)
            yield window
            cursor = np.datetime64(window.end)

    def _fetch_next(self, start: np.datetime64, border: np.datetime64) -> Window:
        """The window from `start`, shortened until the service returns it whole."""
        while True:
            now, end = _now(), min(start + np.timedelta64(self._next_seconds, "s"), border)
            seconds = int((end - start) / np.timedelta64(1, "s"))
            try:
                page = self.service.fetch(self.filters, start, end)
                break
            except TooMany as excess:
                self._shorten(start, seconds, excess.events)
            except GaveUp as failure:
                if not failure.fault.timed_out or seconds <= _FIRST_WINDOW_SECONDS / 10:
                    raise
                logger.warning("the service keeps timing out; asking for less at a time")
                self._next_seconds, self._growth = min(seconds, _FIRST_WINDOW_SECONDS) // 12, 1.0
        room = _SHARE_OF_CAP * self.service.cap / max(page.events, 0.01)
        self._next_seconds = max(1, int(seconds * min(room, self._growth)))
        self._growth = min(_FASTEST_GROWTH, self._growth * 1.5)
        return keep_window(
            self.folder,
            page.body,
            start=str(start),
            end=str(end),
            format=self.service.format,
            events=page.events,
            downloaded=f"{now}Z",
            final=bool(end <= now),
            session=self.session,
            latest_event=str(page.times.max()) if len(page.times) else None,
        )

    def _shorten(self, start: np.datetime64, seconds: int, events: int | None) -> None:
        if seconds <= 1:
            raise InputError(
                f"{self.service.client.url} does not return all its events even for the one "
                f"second after {start}; try later, or with a smaller download.box"
            ) from None
        share = _SHARE_OF_CAP * self.service.cap / events if events else 0.5
        self._next_seconds = max(1, int(seconds * min(share, 0.5)))
        if events is None:  # the cap is unknown, so grow back towards it slowly
            self._growth = 1.0

    def _look_beyond(self, last: Window) -> Window:
        """Note in the last window whether the service's data go on after it."""
        end, now = np.datetime64(last.end), _now()
        margin = end + PUBLISHING_MARGIN
        soon = margin + np.timedelta64(7, "D")  # usually enough, and a small answer
        for low, high in ((margin, soon), (soon, now), (end, margin)):
            found = self.service.find_event(self.filters, low, high) if low < now else None
            if found is not None:
                last = replace(last, latest_event=str(found))
                record_window(self.folder, last)
                break
        return last


def _window_at(time: np.datetime64, windows: Sequence[Window]) -> Window | None:
    """The newest of the windows that hold a time."""
    holding = [w for w in windows if np.datetime64(w.start) <= time < np.datetime64(w.end)]
    return max(holding, key=lambda window: (window.session or "", window.end), default=None)


def _next_border(
    start: np.datetime64, end: np.datetime64, trusted: Sequence[Window]
) -> np.datetime64:
    """Where a new window must stop: before a kept one, or before months that can still change."""
    now = _now()
    changing = [time.astype("M8[M]").astype("M8[s]") for time in (now - REVIEW_TIME, now)]
    borders = [end, *changing, *(np.datetime64(window.start) for window in trusted)]
    return min(border for border in borders if border > start)


def _now() -> np.datetime64:
    return np.datetime64(datetime.now(UTC).replace(tzinfo=None), "s")
