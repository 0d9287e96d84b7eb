"""Polite, patient HTTP: pauses, time-outs, and retries that wait as a service asks."""

import re
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import TypeVar

import requests
from urllib3.exceptions import MaxRetryError

from gprl.catalog.files.cells import shorten
from gprl.catalog.options import DownloadOptions
from gprl.core.errors import InputError, logger
from gprl.core.version import __version__

USER_AGENT = f"gprl/{__version__} (earthquake catalog download for research)"

_CONNECT_SECONDS = 10
_LONGEST_BACK_OFF_SECONDS = 60
_LONGEST_RETRY_AFTER_SECONDS = 900
_LEAST_UNIX_TIME = 1e9
_LARGEST_BODY_BYTES = 2**30
RESUME = "finished windows are kept, so run the same command again"

Result = TypeVar("Result")


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes

    def __str__(self) -> str:
        text = re.sub(r"<[^>]*>", " ", self.body[:2000].decode(errors="replace"))
        return f"status {self.status} ({shorten(text, 160) or 'no text'})"


class Fault(Exception):
    """A failure that may not recur. `wait_seconds` is the pause that the service asked for."""

    def __init__(
        self, reason: str, wait_seconds: float = 0, timed_out: bool = False, status: int = 0
    ) -> None:
        super().__init__(reason)
        self.wait_seconds, self.timed_out, self.status = wait_seconds, timed_out, status


class GaveUp(InputError):
    """The service was reached, but failed on every try, last with `fault`."""

    def __init__(self, message: str, fault: Fault) -> None:
        super().__init__(message)
        self.fault = fault


class Unreachable(InputError):
    """There is no network, or nothing at that address."""


class Client:
    def __init__(self, url: str, options: DownloadOptions) -> None:
        self.url, self.options = url, options
        self.session = requests.Session()
        self.session.headers["User-Agent"] = USER_AGENT
        self._reached = False
        self._not_before = 0.0

    def ask(
        self,
        method: str,
        parameters: Mapping[str, str],
        interpret: Callable[[Reply], Result],
        retries: int | None = None,
        has_alternative: bool = False,
    ) -> Result:
        """Send a request until `interpret` takes its answer without raising Fault.

        Some services answer 500 to what they do not offer, so that status is given up on sooner
        if the caller `has_alternative`.
        """
        retries = self.options.retries if retries is None else retries
        attempt = 0
        while True:
            try:
                return interpret(self._send(method, parameters))
            except Fault as fault:
                self._back_off(fault, attempt)
                unsupported = has_alternative and fault.status == 500 and attempt >= 2
                if attempt >= retries or unsupported:
                    raise GaveUp(
                        f"{self.url}{method} failed {attempt + 1} times, last with {fault}; "
                        f"{RESUME} later",
                        fault,
                    ) from None
                wait = max(0, self._not_before - time.monotonic())
                logger.warning("%s%s: %s; trying again in %.1f s", self.url, method, fault, wait)
                attempt += 1

    def _back_off(self, fault: Fault, attempt: int) -> None:
        if fault.wait_seconds > _LONGEST_RETRY_AFTER_SECONDS:
            raise InputError(
                f"{self.url} asks for a pause of {fault.wait_seconds:.0f} s; {RESUME} after it"
            )
        back_off = max(self.options.pause_seconds, 0.01) * 2 ** min(attempt + 1, 20)
        wait = max(min(back_off, _LONGEST_BACK_OFF_SECONDS), fault.wait_seconds)
        self._not_before = max(self._not_before, time.monotonic() + wait)

    def _send(self, method: str, parameters: Mapping[str, str]) -> Reply:
        time.sleep(max(0, self._not_before - time.monotonic()))
        silence = self.options.timeout_seconds
        timeout = (min(_CONNECT_SECONDS, silence), silence)
        try:
            with self.session.get(
                self.url + method, params=parameters, timeout=timeout, stream=True
            ) as response:
                self._reached = True
                answer = Reply(response.status_code, self._read(response))
        except requests.RequestException as error:
            raise self._explain(error) from None
        finally:
            self._not_before = time.monotonic() + self.options.pause_seconds
        if answer.status in (408, 429) or (answer.status >= 500 and answer.status != 501):
            wait = _seconds_until(response.headers.get("Retry-After", ""))
            if answer.status == 429 and not wait:  # INGV has a header of its own for this
                wait = _seconds_until(response.headers.get("X-RateLimit-Reset", ""))
            raise Fault(str(answer), wait, timed_out=answer.status == 504, status=answer.status)
        return answer

    def _read(self, response: requests.Response) -> bytes:
        deadline = time.monotonic() + 10 * self.options.timeout_seconds
        body = bytearray()
        for chunk in response.iter_content(2**14):
            body += chunk
            if len(body) > _LARGEST_BODY_BYTES or time.monotonic() > deadline:
                raise Fault("an answer that does not end")
        return bytes(body)

    def _explain(self, error: requests.RequestException) -> Exception:
        cause: BaseException = error
        while inner := cause.__cause__ or cause.__context__:
            cause = inner
        reason = shorten(getattr(cause, "strerror", None) or str(cause), 100)
        no_connection = bool(error.args) and isinstance(error.args[0], MaxRetryError)
        if isinstance(error, ValueError) or (no_connection and not self._reached):
            return Unreachable(
                f"cannot reach {self.url} ({reason}); check the address and the network, or work "
                "offline with catalog=bundled or with a catalog file"
            )
        if no_connection:
            return Fault(f"no connection ({reason})")
        if isinstance(cause, TimeoutError):
            return Fault(f"no answer for {self.options.timeout_seconds:g} s", timed_out=True)
        return Fault(f"an answer that was cut off ({reason})")


def _seconds_until(header: str) -> float:
    """Seconds to wait, from a header that holds seconds, a Unix time or a date."""
    if re.fullmatch(r"\s*\d+(\.\d+)?\s*", header):
        return float(header) - (time.time() if float(header) > _LEAST_UNIX_TIME else 0)
    try:
        date = parsedate_to_datetime(header)
    except ValueError:
        return 0
    return (date.replace(tzinfo=date.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
