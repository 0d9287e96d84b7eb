"""One time window from an FDSN event service, returned only if it is whole."""

import re
from collections.abc import Mapping

import numpy as np

from gprl.catalog.download.client import Client, Fault, GaveUp, Reply
from gprl.catalog.download.pages import Page
from gprl.catalog.download.querying import FormatChooser, TooMany, is_too_many
from gprl.core.errors import InputError, logger

DEFAULT_CAP = 20_000

_SECOND = np.timedelta64(1, "s")
_COUNT = re.compile(rb'\s*(\d+)\s*|\s*\{.*"count"\s*:\s*(\d+).*\}\s*', re.S)
_MOST_COUNT_FAILURES = 3
# With no rows to cross-check, only a count this small may be put down to hidden events.
_MOST_HIDDEN_EVENTS = 3

Filters = Mapping[str, str]


class Service:
    """Learns as it goes whether the service counts events, and how many it returns at most."""

    def __init__(self, client: Client) -> None:
        self.client = client
        self.cap = DEFAULT_CAP
        self._chooser = FormatChooser(client)
        self._offers_count, self._count_failures = True, 0
        self._has_counted = False

    @property
    def format(self) -> str:
        return self._chooser.formats[0]

    def fetch(self, filters: Filters, start: np.datetime64, end: np.datetime64) -> Page:
        """Every event from `start` to `end`, both included. Raises TooMany."""
        counted = self._count(_with_times(filters, start, end))
        if counted is not None and counted > self.cap:
            raise TooMany(counted)
        if counted == 0:
            return Page()
        page = self._query(filters, start, end, counted)
        if counted is None:
            self._check_ends(page, filters, start, end)
        elif page.events < counted:
            self._check_shortfall(page, counted, filters, start, end)
        return page

    def find_event(
        self, filters: Filters, start: np.datetime64, end: np.datetime64
    ) -> np.datetime64 | None:
        """A time up to which the service has events after `start`; None if it shows none."""
        try:
            times = self._query(filters, start, end).times
        except TooMany:
            return start
        except InputError:  # the download itself is whole, so this must not end it
            return None
        return times.max() if (times >= start).any() else None

    def refuse_if_never_found(self) -> None:
        """After a download with no events: nothing but 404 is what a wrong address gives too."""
        if self._chooser.not_found and not self._has_counted:
            raise self._chooser.wrong_address(self._chooser.not_found)

    def _count(self, parameters: Filters) -> int | None:
        def interpret(answer: Reply) -> int | None:
            if answer.status != 200:
                self._offers_count = answer.status == 204 or is_too_many(answer)
                return None
            if not (match := _COUNT.fullmatch(answer.body)):
                raise Fault(f"no number but {answer}")
            self._has_counted = True
            return int(match[1] or match[2])

        # Counting is a convenience, and the first thing that a busy service fails at.
        if not self._offers_count or self._count_failures >= _MOST_COUNT_FAILURES:
            return None
        try:
            retries = min(2, self.client.options.retries)
            return self.client.ask("count", parameters, interpret, retries)
        except GaveUp:
            self._count_failures += 1
            return None

    def _query(
        self, filters: Filters, start: np.datetime64, end: np.datetime64, counted: int | None = None
    ) -> Page:
        """A page with the events that were counted, or with the same smaller number twice."""
        short_lengths: set[int] = set()

        def check(page: Page) -> Page:
            if counted is None or page.events >= counted:
                return page
            if page.events in short_lengths and (page.events or counted <= _MOST_HIDDEN_EVENTS):
                return page
            short_lengths.add(page.events)
            raise Fault(f"{page.events:,} of the {counted:,} events that it counted")

        try:
            return self._chooser.query(_with_times(filters, start, end), check)
        except TooMany as excess:
            self.cap = excess.cap or self.cap
            raise TooMany(counted) from None

    def _check_shortfall(
        self, page: Page, counted: int, filters: Filters, start: np.datetime64, end: np.datetime64
    ) -> None:
        """Tell a cap applied in silence from a count that includes events the service hides.

        Each half of the window is asked for alone, where a cap would let more rows through.
        """
        if not page.events and counted > _MOST_HIDDEN_EVENTS:
            raise InputError(
                f"{self.client.url} counts {counted:,} events from {start} to {end}, but lists "
                "none; try later"
            )
        if len(page.times):
            middle = np.sort(page.times)[len(page.times) // 2].astype("M8[s]")
            for low, high in ((start, middle), (middle, end)):
                held = page.count_between(low, high)
                # A half that holds the whole page would meet the same cap, and prove nothing.
                undecided = held == page.events > 1 and counted > page.events + 1
                if undecided or (low < high and self._query(filters, low, high).events > held):
                    self.cap = page.events
                    raise TooMany(counted)
        logger.warning(
            "%s counts %d events from %s to %s, but lists only %d however it is asked; going on",
            *(self.client.url, counted, start, end, page.events),
        )

    def _check_ends(
        self, page: Page, filters: Filters, start: np.datetime64, end: np.datetime64
    ) -> None:
        """Without a count, ask for what lies beyond the answer's last row, which must be nothing.

        That exposes both a cap applied in silence and a body cut off between two lines.
        """
        times, beyond = page.times, [(start, end)]
        if len(times):
            steps = np.diff(times).astype(np.int64)
            oldest_first = (steps >= 0).all() and steps.any()
            newest_first = (steps <= 0).all() and steps.any()
            later = [] if newest_first else [(times.max().astype("M8[s]"), end)]
            earlier = [] if oldest_first else [(start, times.min().astype("M8[s]") + _SECOND)]
            beyond = later + earlier
        for low, high in beyond:
            low, high = max(low, start), min(high, end)
            if low < high and self._query(filters, low, high).events > page.count_between(
                low, high
            ):
                raise TooMany


def _with_times(filters: Filters, start: np.datetime64, end: np.datetime64) -> dict[str, str]:
    return {"starttime": str(start), "endtime": str(end), **filters}
