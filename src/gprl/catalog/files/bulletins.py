"""Formats with several lines for each event, which ObsPy reads: NDK, Nordic and ISF.

ObsPy is handed only the lines of origins and magnitudes, in batches. That is quicker than whole
files with their picks, and lets a record that it refuses or skips be named by its line.
"""

import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby, islice
from operator import itemgetter
from pathlib import Path
from typing import Any

from gprl.catalog.files.cells import Cells, cells_from_records, shorten
from gprl.core.errors import InputError

_ROLES = ("time", "longitude", "latitude", "depth", "mag", "type")
_BATCH_EVENTS = 200
_SIGNATURE_CHARACTERS = 20_000
_NDK_START = r".{4} \d{4}/\d\d/\d\d +\d+:"
_NORDIC_ORIGIN = r" [12]\d{3} [ \d]\d[ \d]\d.[ \d]{4} [ \d.]{4}.[LRD ].[-\d. ]{20}"
_ISF_EVENT = r"(?i:event) +\S"

NumberedLines = Iterable[tuple[int, str]]
_Record = tuple[int, list[str]]  # the lines of one event, after the number of the first


@dataclass(frozen=True)
class Bulletin:
    """`signature` gives the format away; `split` cuts the file into what ObsPy should read."""

    name: str
    obspy_name: str
    signature: str
    split: Callable[[NumberedLines], Iterator[_Record]]
    frame: str = "{}"  # what the format needs round a batch of records
    record_end: str = ""

    def fits(self, head: str) -> bool:
        return bool(re.search(self.signature, head[:_SIGNATURE_CHARACTERS], re.M))

    def read(self, path: Path, lines: NumberedLines) -> Cells:
        try:
            with warnings.catch_warnings(action="ignore"):
                from obspy import read_events
        except ImportError:
            raise InputError(
                f"{path} is in the {self.name} format, which needs ObsPy; install the extra "
                "gprl[obspy], as with `pip install obspy`"
            ) from None
        records = self.split(lines)
        batches = iter(lambda: list(islice(records, _BATCH_EVENTS)), [])
        rows = (row for batch in batches for row in self._rows(read_events, batch))
        return cells_from_records(path, _ROLES, rows, depth_unit="m", standard_zone="utc")

    def _rows(
        self, read_events: Callable[..., Any], records: Sequence[_Record]
    ) -> list[tuple[int, list[str] | str]]:
        """A batch that fails is halved until the faulty records stand alone."""
        body = "".join("\n".join(lines) + "\n" + self.record_end for _, lines in records)
        content = io.BytesIO(self.frame.format(body).encode("ascii", errors="replace"))
        try:
            with warnings.catch_warnings(action="ignore"):
                events = read_events(content, self.obspy_name)
        except Exception:  # ObsPy's readers pass on whatever their parsing raises
            events = []
        if len(events) == len(records):
            return [(n, _cells(event)) for (n, _), event in zip(records, events, strict=True)]
        if len(records) == 1:
            number, lines = records[0]
            return [(number, f"the event at {shorten(lines[0])!r} is not valid {self.name}")]
        half = len(records) // 2
        return self._rows(read_events, records[:half]) + self._rows(read_events, records[half:])


def _cells(event: Any) -> list[str]:
    """The preferred origin, else the last; the preferred magnitude, else that origin's first."""
    if not event.origins:
        return [""] * len(_ROLES)
    preferred = [o for o in event.origins if o.resource_id == event.preferred_origin_id]
    origin = (preferred or event.origins)[-1]
    magnitudes = sorted(
        (magnitude for magnitude in event.magnitudes if magnitude.mag is not None),
        key=lambda magnitude: (
            magnitude.resource_id != event.preferred_magnitude_id,
            magnitude.origin_id != origin.resource_id,
        ),
    )
    magnitude = magnitudes[0].mag if magnitudes else None
    values = (origin.time, origin.longitude, origin.latitude, origin.depth, magnitude)
    return ["" if value is None else str(value) for value in (*values, event.event_type)]


def _split_ndk(lines: NumberedLines) -> Iterator[_Record]:
    record: _Record | None = None
    for number, line in filter(itemgetter(1), lines):
        if record is None or len(record[1]) == 5 or re.match(_NDK_START, line):
            yield from [record] if record else []
            record = number, []
        record[1].append(line.ljust(80))
    yield from [record] if record else []


def _split_nordic(lines: NumberedLines) -> Iterator[_Record]:
    """Blank lines part the events, but a compact file has only origin lines, one for each."""
    blocks = (list(block) for filled, block in groupby(lines, lambda x: bool(x[1])) if filled)
    first_two = list(islice(blocks, 2))
    if len(first_two) == 1 and all(line[79:] in ("", "1") for _, line in first_two[0]):
        origins = sum(bool(re.match(_NORDIC_ORIGIN, line)) for _, line in first_two[0])
        if origins > len(first_two[0]) / 2:
            first_two = [[numbered] for numbered in first_two[0]]
    for (number, first), *rest in chain(first_two, blocks):
        # Type 1 lines hold more origins and magnitudes, and type H lines more decimals.
        wanted = [line for _, line in rest if line[79:] in ("1", "H")]
        yield number, [first[:79].ljust(79) + "1", *wanted]


def _split_isf(lines: NumberedLines) -> Iterator[_Record]:
    record, is_wanted = None, False
    for number, line in lines:
        first_word = "".join(line.split()[:1]).lower()
        if re.match(_ISF_EVENT, line):
            if record:
                yield record
            record, is_wanted = (number, [line]), False
        elif first_word in ("date", "magnitude", "sta", "year", "effects", "stop"):
            is_wanted = first_word in ("date", "magnitude")  # the header of a block
        is_remark = first_word.startswith("(") and "#prime" not in first_word
        if record and is_wanted and line and not is_remark:
            record[1].append(line)
    if record:
        yield record


BULLETINS = (
    Bulletin("Global CMT NDK", "NDK", rf"^{_NDK_START}.*\n.*\nCENTROID:", _split_ndk),
    Bulletin(
        "ISF",
        "IMS10BULLETIN",
        rf"^{_ISF_EVENT}.*\n\s*Date +Time +Err +RMS +Latitude",
        _split_isf,
        frame="DATA_TYPE BULLETIN IMS1.0:short\nBulletin\n{}STOP\n",
    ),
    Bulletin(
        "Nordic",
        "NORDIC",
        rf"\A(\s*\n)?{_NORDIC_ORIGIN}.{{0,36}}1? *$",
        _split_nordic,
        record_end="\n",
    ),
)
