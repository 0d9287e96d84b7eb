"""Formats with one fixed line for each event: JMA's deck, Hypoinverse, and hypoDD's phase files.

Slices count from 0, where the formats' manuals count columns from 1.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from gprl.catalog.files.cells import Cells, cells_from_records, shorten

_ROLES = (
    *("year", "month", "day", "hour", "minute", "second"),
    *("latitude", "longitude", "depth", "mag", "type", "id"),
)
_JMA_TYPES = {"3": "artificial event", "4": "eruption", "5": "low-frequency event"}
# The remarks by which the Northern California network marks events that are no earthquakes.
_HYPOINVERSE_TYPES = {"Q": "quarry blast", "B": "blast", "N": "nuclear explosion"}


@dataclass(frozen=True)
class LineFormat:
    """Lines that match `event` give the format away; those that match `other` are passed over."""

    name: str
    event: str
    other: str
    parse: Callable[[str], list[str]]
    zone: str | None = None

    def fits(self, head: str) -> bool:
        lines = [line for line in head.split("\n", 50)[:50] if line.strip()]
        events = sum(bool(re.match(self.event, line)) for line in lines)
        others = sum(bool(re.match(self.other, line)) for line in lines)
        return events > 0 and 2 * (events + others) >= len(lines)

    def read(self, path: Path, lines: Iterable[tuple[int, str]]) -> Cells:
        return cells_from_records(path, _ROLES, self._rows(lines), standard_zone=self.zone)

    def _rows(self, lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, list[str] | str]]:
        for number, line in lines:
            is_event = re.match(self.event, line)
            if not is_event and (re.match(self.other, line) or not re.search(r"\d", line)):
                continue
            try:
                yield number, self.parse(line)
            except ValueError:
                yield number, f"{shorten(line)!r} is not a line of a {self.name}"


def _parse_jma(line: str) -> list[str]:
    def decimal(field: str) -> float:
        """Two decimals are implied, and left blank in a rough solution."""
        return int(field[:-2].strip() or 0) + int(field[-2:].replace(" ", "0")) / 100

    if len(line) < 50 or line[0] not in "JUIABD":
        raise ValueError
    line = line.ljust(96)
    depth, magnitude = line[44:49], line[52:54].strip()
    if magnitude[:1].isalpha():  # A0 is -1.0, B0 is -2.0, and so on
        magnitude = f"-{'ABC'.index(magnitude[0]) + 1}{magnitude[1:]}"
    return [
        *(line[1:5], line[5:7], line[7:9], line[9:11], line[11:13], f"{decimal(line[13:17]):.2f}"),
        _degrees(line[21:24], decimal(line[24:28]), "-" in line[21:24]),
        _degrees(line[32:36], decimal(line[36:40]), "-" in line[32:36]),
        _scaled(depth, 1 if depth.endswith("  ") else 100),
        _scaled(magnitude, 10),
        _JMA_TYPES.get(line[60], ""),
        "",
    ]


def _parse_hypoinverse(line: str) -> list[str]:
    if len(line) < 36 or line[18] not in " NS" or line[26] not in " EW":
        raise ValueError
    line = line.ljust(150)
    # The preferred magnitude; in a short line, that of the duration, else of the amplitude.
    magnitudes = [_scaled(line[at : at + 3], 100) for at in (147, 70, 36)]
    is_labelled = line[146] != " "
    measured = magnitudes[:1] if is_labelled else [m for m in magnitudes if m and float(m)]
    return [
        *(line[:4], line[4:6], line[6:8], line[8:10], line[10:12], _scaled(line[12:16], 100)),
        _degrees(line[16:18], int(line[19:23].strip() or 0) / 100, line[18] == "S"),
        _degrees(line[23:26], int(line[27:31].strip() or 0) / 100, line[26] != "E"),
        _scaled(line[31:36], 100),
        measured[0] if measured else "",
        _HYPOINVERSE_TYPES.get(line[80], ""),
        line[136:146],
    ]


def _parse_hypo71(line: str) -> list[str]:
    """Hypoinverse's more readable summary, which has blanks and decimal points."""
    if len(line) < 45 or line[22] not in " NS" or line[32] not in " EW":
        raise ValueError
    return [
        *(line[:4], line[4:6], line[6:8], line[9:11], line[11:13], line[13:19]),
        _degrees(line[19:22], float(line[23:28]), line[22] == "S"),
        _degrees(line[28:32], float(line[33:38]), line[32] != "E"),
        *(line[38:45], line[47:52], "", ""),
    ]


def _parse_hypodd(line: str) -> list[str]:
    fields = line.lstrip().removeprefix("#").split()
    if len(fields) < 14:
        raise ValueError
    return [*fields[:10], "", fields[13]]


def _degrees(degrees: str, minutes: float, is_negative: bool) -> str:
    if not degrees.strip():
        return ""
    size = int(degrees.replace("-", " ")) + minutes / 60
    return f"{-size if is_negative else size:.12f}"


def _scaled(field: str, divisor: int) -> str:
    """A whole number whose decimal point is implied."""
    return str(int(field) / divisor) if field.strip() else ""


LINE_FORMATS = (
    LineFormat(
        "JMA hypocentre file",
        event=r"[JUIABD](19|20)\d\d[01 ]\d[0-3 ]\d[\d ]{12}[-\d ]{23}",
        other=r"[_CW]|\d{7} ",  # arrival times, comments, and the intensity at each station
        parse=_parse_jma,
        zone="jst",
    ),
    LineFormat(
        "Hypoinverse summary",
        event=r"(1[89]|20)\d\d[01 ]\d[0-3 ]\d[\d ]{10}[ NS][\d ]{7}[ EW][\d ]{4}[-\d ]{4}\d",
        other=r"\$| {20}|[A-Z\d ]{5}[A-Z\d-]{2} .{9}(19|20)\d\d",  # the rest of an archive file
        parse=_parse_hypoinverse,
    ),
    LineFormat(
        "HYPO71 summary",
        event=r"(1[89]|20)\d\d[01 ]\d[0-3 ]\d [\d ]{7}\.\d\d"
        r" [\d ]{2}[ NS][\d ]{2}\.\d\d [\d ]{3}[ EW][\d ]{2}\.\d\d[-\d ]{4}\.\d\d",
        other=r" *(?i:date) +(?i:origin)",
        parse=_parse_hypo71,
    ),
    LineFormat(
        "hypoDD phase file",
        event=r"\s*#\s*\d{4}(\s+-?\d+){4}(\s+(-?[\d.]+|(?i:nan))){8}\s+\d+",
        other=r"\s*[^#\s]+\s+\S+\s+\S+\s+[A-Za-z]|\s*#\s*[^\d\s]",  # picks and comments
        parse=_parse_hypodd,
    ),
)
