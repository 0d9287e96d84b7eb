"""One time window from an FDSN event service, returned only if it is whole."""

import re
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from gprl.catalog.download.client import Answer, Client, Fault, GaveUp
from gprl.catalog.files.recognise import read_cells
from gprl.catalog.files.times import read_times
from gprl.catalog.options import ReadOptions
from gprl.catalog.sources import COMCAT_URL
from gprl.errors import InputError

# CSV has event types and is small, but is an extension; every service has QuakeML.
FORMATS = ("csv", "text", "xml")
DEFAULT_CAP = 20_000

_SECOND = np.timedelta64(1, "s")
_TOO_MANY = re.compile(rb"exceed|too (many|large|much|big)", re.I)


class TooMany(Exception):
    """The window must be shorter. `events` is how many it holds, where that is known."""

    def __init__(self, events: int | None = None) -> None:
        self.events = events


class _Refused(Exception):
    """The service does not offer this format."""


@dataclass(frozen=True)
class Page:
    body: bytes = b""
    events: int = 0
    times: np.ndarray = field(default_factory=lambda: np.array([], dtype="M8[us]"))


class Service:
    """Learns as it goes which format the service offers, whether it counts, and its cap."""

    def __init__(self, client: Client) -> None:
        self.client = client
        self.cap = DEFAULT_CAP
        self._formats = list(FORMATS[:1] if client.url == COMCAT_URL else FORMATS)
        self._counts, self._count_failures = True, 0
        self._ends_lines = True
        # The last body that looked faulty. If it comes again, that is just how the service writes.
        self._doubted = b""

    @property
    def format(self) -> str:
        return self._formats[0]

    def fetch(self, filters: Mapping[str, str], start: np.datetime64, end: np.datetime64) -> Page:
        """Every event from `start` to `end`, both included. Raises TooMany."""
        expected = self._count(_bounded(filters, start, end))
        if expected is not None and expected > self.cap:
            raise TooMany(expected)
        if expected == 0:
            return Page()
        page = self._query(_bounded(filters, start, end), expected)
        if expected is None:
            self._check_ends(page, filters, start, end)
        return page

    def _count(self, parameters: Mapping[str, str]) -> int | None:
        def interpret(answer: Answer) -> int | None:
            match = re.fullmatch(
                rb'\s*(\d+)\s*|\s*\{.*"count"\s*:\s*(\d+).*\}\s*', answer.body, re.S
            )
            if answer.status == 200 and not match:
                raise Fault(f"no number but {answer}")
            self._counts = answer.status in (200, 204) or _is_too_many(answer)
            return int(match[1] or match[2]) if match and answer.status == 200 else None

        # Counting is a convenience, and the first thing that a busy service fails at.
        if not self._counts or self._count_failures >= 3:
            return None
        try:
            return self.client.ask(
                "count", parameters, interpret, min(2, self.client.options.retries)
            )
        except GaveUp:
            self._count_failures += 1
            return None

    def _query(self, parameters: Mapping[str, str], expected: int | None) -> Page:
        shortfalls: list[bytes] = []

        def interpret(answer: Answer) -> Page:
            page = self._read(answer, expected)
            if expected is not None and page.events < expected:
                if page.events and answer.body in shortfalls:  # twice the same is a silent cap
                    self.cap = page.events
                    raise TooMany(expected)
                shortfalls.append(answer.body)
                raise Fault(f"{page.events:,} of the {expected:,} events that it counted")
            return page

        while True:
            try:
                page = self.client.ask("query", {**parameters, "format": self.format}, interpret)
            except _Refused as refusal:
                if len(self._formats) == 1:
                    raise InputError(
                        f"{self.client.url}query answers with {refusal}; check that this is the "
                        "base URL of an FDSN event service"
                    ) from None
                del self._formats[0]
            else:
                if page.events:
                    del self._formats[1:]
                return page

    def _read(self, answer: Answer, expected: int | None) -> Page:
        if _is_too_many(answer):
            if limit := re.search(rb"limit of (\d+)", answer.body):
                self.cap = max(1, int(limit[1]))
            raise TooMany(expected)
        if answer.status == 204:
            return Page()
        if answer.status != 200:
            raise _Refused(answer)
        if re.match(rb"\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|h1)", answer.body, re.I):
            raise Fault(f"an HTML page in place of events: {answer}")
        if not answer.body.strip():
            return Page()
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "answer"
            path.write_bytes(answer.body)
            try:
                cells = read_cells(path, ReadOptions())
                times = read_times(cells, ReadOptions())
            except InputError as error:
                if len(self._formats) > 1 and answer.body == self._doubted:
                    raise _Refused(answer) from None
                self._doubted = answer.body
                reason = str(error).removeprefix(f"{folder}/").partition(";")[0]
                raise Fault(f"an unreadable {reason}") from None
        if cells.counted_in == "line" and not answer.body.endswith((b"\n", b"\r")):
            if cells.broken or (self._ends_lines and answer.body != self._doubted):
                self._doubted = answer.body
                raise Fault("an answer that was cut off inside a line")
            self._ends_lines = False
        return Page(answer.body, len(times) + len(cells.broken), times[~np.isnat(times)])

    def _check_ends(
        self, page: Page, filters: Mapping[str, str], start: np.datetime64, end: np.datetime64
    ) -> None:
        """Without a count, ask for what lies beyond the answer's last row, which must be nothing.

        That exposes both a cap applied in silence and a body cut off between two lines.
        """
        times, rests = page.times, []
        if not len(times):
            rests.append((start, end))
        elif (times[1:] >= times[:-1]).all() or not (times[1:] <= times[:-1]).all():
            rests.append((times.max().astype("M8[s]"), end))
        if len(times) and (times[0] == times[-1] or not (times[1:] >= times[:-1]).all()):
            rests.append((start, times.min().astype("M8[s]") + _SECOND))
        for low, high in rests:
            low, high = max(low, start), min(high, end)
            if low < high:
                rest = self._query(_bounded(filters, low, high), None)
                if rest.events > ((times >= low) & (times <= high)).sum():
                    raise TooMany


def _bounded(
    filters: Mapping[str, str], start: np.datetime64, end: np.datetime64
) -> dict[str, str]:
    return {"starttime": str(start), "endtime": str(end), **filters}


def _is_too_many(answer: Answer) -> bool:
    return answer.status == 413 or (answer.status == 400 and bool(_TOO_MANY.search(answer.body)))
