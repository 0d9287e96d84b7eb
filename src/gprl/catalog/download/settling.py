"""Which kept windows may be trusted for good, and which must be asked for again.

A service answers "no events" both for a quiet month and for one that it has not published yet.
Only a later event tells the two apart.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np

from gprl.catalog.download.manifest import Window, record_window
from gprl.core.errors import InputError
from gprl.core.storage import read_json, write_json

# Analysts add and revise events for about this long.
REVIEW_TIME = np.timedelta64(90, "D")
# A window that ends this close to the service's last event may be published only in part.
PUBLISHING_MARGIN = np.timedelta64(31, "D")

_RESUMABLE_FOR = timedelta(days=1)


def is_settled(window: Window, others: Sequence[Window]) -> bool:
    """Whether, when it was fetched, the window was old and the service held much later events."""
    end = np.datetime64(window.end)
    if end + REVIEW_TIME > np.datetime64(window.downloaded.removesuffix("Z")):
        return False
    # What a later session saw proves nothing: the service may have caught up in between.
    seen_by_then = [other for other in others if _session_of(other) <= _session_of(window)]
    return has_event_after(end + PUBLISHING_MARGIN, seen_by_then)


def trusted_windows(folder: Path, kept: Sequence[Window], session: str) -> list[Window]:
    """The kept windows that need no new request: the settled ones, and those of this session."""
    trusted = []
    for window in kept:
        if is_settled(window, [window]) or window.session == session:
            trusted.append(window)
        elif is_settled(window, kept):
            # The proof lies in a later window, which may now be replaced, so it is copied here.
            proof = np.datetime64(window.end) + PUBLISHING_MARGIN
            trusted.append(replace(window, latest_event=str(proof)))
            record_window(folder, trusted[-1])
    return trusted


def has_event_after(time: np.datetime64, windows: Sequence[Window]) -> bool:
    return any(
        np.datetime64(window.latest_event or window.start) >= time
        for window in windows
        if window.latest_event or window.events
    )


@contextmanager
def download_session(folder: Path) -> Iterator[str]:
    """Yield the time at which this download began, which is earlier if it resumes one of today."""
    marker, now = folder / "unfinished.json", datetime.now(UTC)
    began = now.isoformat(timespec="microseconds")
    with suppress(InputError, KeyError, TypeError, ValueError):
        earlier = read_json(marker, "download_session")["began"]
        if now - datetime.fromisoformat(earlier) < _RESUMABLE_FOR:
            began = earlier
    write_json(marker, "download_session", {"began": began})
    yield began
    marker.unlink(missing_ok=True)


def _session_of(window: Window) -> str:
    """Windows whose records name no session count as one session for each day."""
    return window.session or window.downloaded[:10]
