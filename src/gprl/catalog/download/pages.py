"""From a service's answer to a page of events, or to the reason why it is none."""

import re
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from gprl.catalog.download.client import Fault, Reply
from gprl.catalog.files.recognise import read_cells
from gprl.catalog.files.times import read_times
from gprl.catalog.options import ReadOptions
from gprl.core.errors import InputError

_HTML = re.compile(rb"\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|h1)", re.I)


@dataclass(frozen=True)
class Page:
    body: bytes = b""
    events: int = 0
    times: np.ndarray = field(default_factory=lambda: np.array([], dtype="M8[us]"))

    def count_between(self, start: np.datetime64, end: np.datetime64) -> int:
        return int(((self.times >= start) & (self.times <= end)).sum())


class UnreadableAgain(Fault):
    """The same unreadable body came twice, so it is no accident of the transfer."""


class PageReader:
    """Remembers a body that looked faulty: if it comes again, that is how the service writes."""

    def __init__(self) -> None:
        self._doubted_body = b""
        self._expects_last_line_end = True

    def read(self, answer: Reply) -> Page:
        """The page in an answer of status 200. Raises Fault."""
        body = answer.body
        if _HTML.match(body):
            raise Fault(f"an HTML page in place of events: {answer}")
        if not body.strip():
            return Page()
        seen_before = body == self._doubted_body
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "answer"
            path.write_bytes(body)
            try:
                cells = read_cells(path, ReadOptions())
                times = read_times(cells, ReadOptions())
            except InputError as error:
                self._doubted_body = body
                reason = str(error).removeprefix(f"{folder}/").partition(";")[0]
                fault = UnreadableAgain if seen_before else Fault
                raise fault(f"an unreadable {reason}") from None
        if cells.counted_in == "line" and not body.endswith((b"\n", b"\r")):
            if cells.broken or (self._expects_last_line_end and not seen_before):
                self._doubted_body = body
                raise Fault("an answer that was cut off inside a line")
            self._expects_last_line_end = False
        return Page(body, len(times) + len(cells.broken), times[~np.isnat(times)])
