"""One query to a service, in the best format that it turns out to offer."""

import re
from collections.abc import Callable, Mapping
from functools import partial

from gprl.catalog.download.client import RESUME, Client, GaveUp, Reply
from gprl.catalog.download.pages import Page, PageReader, UnreadableAgain
from gprl.catalog.sources import COMCAT_URL
from gprl.core.errors import InputError

# ComCat's CSV is small and loses nothing, but is an extension. Text comes after QuakeML, as it may
# lack event types, round magnitudes and list deleted events like any other.
FORMATS = ("csv", "xml", "text")

_TOO_MANY = re.compile(rb"exceed|too (many|large|much|big)", re.I)


class TooMany(Exception):
    """The window must be shorter. The events in it and the service's cap are None if unknown."""

    def __init__(self, events: int | None = None, cap: int | None = None) -> None:
        self.events, self.cap = events, cap


class _Refused(Exception):
    """The service may not offer this format."""

    def __init__(self, answer: Reply) -> None:
        self.answer = answer


class _PoorCsv(Exception):
    """CSV with no header, as SeisComP's, or with no event types."""


class FormatChooser:
    """Tries the formats in turn, and keeps to the first in which events arrive."""

    def __init__(self, client: Client) -> None:
        self.client = client
        self.formats = list(FORMATS[:1] if client.url == COMCAT_URL else FORMATS)
        self.not_found: Reply | None = None  # the last 404 that was taken for "no events"
        self._reader = PageReader()
        self._is_proven = False

    def query(self, parameters: Mapping[str, str], check: Callable[[Page], Page]) -> Page:
        """The page for a query. `check` may raise Fault, to have it asked for again."""
        for name in list(self.formats):
            is_last = name == self.formats[-1]
            try:
                page = self.client.ask(
                    "query",
                    {**parameters, "format": name},
                    partial(self._read, check=check, needs_types=name == "csv" and not is_last),
                    has_alternative=not is_last,
                )
            except _PoorCsv:
                self.formats = [*self.formats[1:], "csv"]
                return self.query(parameters, check)
            except _Refused as refusal:
                if refusal.answer.status == 404:  # means "no such format" or "no events"
                    self.not_found = refusal.answer
                    continue
                if len(self.formats) == 1:
                    raise self.wrong_address(refusal.answer) from None
            except GaveUp as failure:
                if failure.fault.status not in (500, 502) or len(self.formats) == 1:
                    raise
            else:
                if page.events:
                    self.formats = [name]
                return page
            self.formats.remove(name)
        return Page()  # every format that is left gave 404

    def wrong_address(self, answer: Reply) -> InputError:
        if_limited = f". If it only limits your requests, {RESUME} later"
        return InputError(
            f"{self.client.url}query answers with {answer}; check that this is the base URL of an "
            "FDSN event service, and that it covers the box and the months"
            + (if_limited if answer.status == 403 else "")
        )

    def _read(self, answer: Reply, check: Callable[[Page], Page], needs_types: bool) -> Page:
        if is_too_many(answer):
            limit = re.search(rb"limit of (\d+)", answer.body)
            raise TooMany(cap=max(1, int(limit[1])) if limit else None)
        if answer.status == 410:
            raise InputError(
                f"{self.client.url} has been retired, and answers with {answer}; use comcat or "
                "another agency's event service"
            )
        if answer.status in (401, 403) and self._is_proven:
            raise InputError(
                f"{self.client.url} now answers with {answer}, as a service does when it is asked "
                f"too often; {RESUME} later, and it resumes"
            )
        # Once events have arrived, neither the address nor the format can be what is not found.
        if answer.status == 204 or (answer.status == 404 and self._is_proven):
            return check(Page())
        if answer.status != 200:
            raise _Refused(answer)
        if needs_types and _lacks_types(answer.body):
            raise _PoorCsv
        try:
            page = self._reader.read(answer)
        except UnreadableAgain:
            if len(self.formats) > 1:
                raise _Refused(answer) from None
            raise
        self._is_proven |= page.events > 0
        return check(page)


def is_too_many(answer: Reply) -> bool:
    return answer.status == 413 or (answer.status == 400 and bool(_TOO_MANY.search(answer.body)))


def _lacks_types(body: bytes) -> bool:
    """Whether this is a table whose first line names no column of event types."""
    first_line = body.lstrip()[:2000].partition(b"\n")[0]
    is_table = bool(first_line) and not first_line.startswith(b"<")
    return is_table and not re.search(rb"(^|[,;|])\W*(event_?)?type\b", first_line, re.I)
