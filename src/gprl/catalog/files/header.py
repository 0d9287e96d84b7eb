"""Where the table starts in the first lines of a file, and how its columns are laid out."""

import csv
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from gprl.catalog.files.cells import shorten
from gprl.catalog.files.columns import (
    assign_roles,
    candidates,
    header_score,
    plain,
    stated_depth_unit,
)
from gprl.catalog.options import ReadOptions, setting
from gprl.errors import InputError

HEAD_LINES = 500
SEPARATORS = ("|", "\t", ";", ",", " ")

_ZMAP = ["longitude", "latitude", "year", "month", "day", "mag", "depth", "hour", "minute"]
_CSEP = ["longitude", "latitude", "mag", "time", "depth", "catalog_id", "event_id"]
_NUMBER = re.compile(r"\s*[-+\u2212]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?\s*", re.I)
_UNIT = re.compile(r"|.*deg.*|dd|[ne]|units?|float\d*|k?[mgs]")

Rows = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Layout:
    names: list[str]
    roles: dict[str, int]
    separator: str
    lines_before_data: int
    depth_unit: str | None = None

    @property
    def headers(self) -> dict[str, str]:
        return {role: self.names[at].strip() for role, at in self.roles.items()}


def split_line(line: str, separator: str) -> list[str]:
    """The fields of a line. The separator " " stands for any run of white space."""
    if '"' not in line:
        return line.split(None if separator == " " else separator)
    if separator == " ":
        line = " ".join(line.split())
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return line.split(separator)


def find_layout(path: Path, readings: Mapping[str, Rows], options: ReadOptions) -> Layout:
    """Pick the header from the first lines, which `readings` holds as split by each separator."""
    best = (0, False, 0, " ")
    for line in range(max(map(len, readings.values()))):
        scores = {
            separator: header_score(_names(rows[line], separator), options.columns)
            for separator, rows in readings.items()
        }
        for separator in sorted(scores, key=lambda separator: -scores[separator]):
            rows = readings[separator]
            if scores[separator] >= 4 and _heads_data(rows, line, separator, options):
                return _under_header(path, rows, line, separator, options)
            best = max(best, (scores[separator], separator != " ", -line, separator))
    score, _, line, separator = best
    if score < 4 and (layout := _headerless(path, readings)):
        return layout
    if score >= 2:  # a header with no rows, or one whose lack the message will name
        return _under_header(path, readings[separator], -line, separator, options)
    first = next((row for row in next(iter(readings.values())) if "".join(row).strip()), [])
    raise InputError(
        f"{path} is in no known catalog format, and no line names time, latitude, longitude, depth "
        f"and magnitude columns (it starts {shorten(' '.join(first), 80)!r}); "
        f"add such a header, or name the columns with {setting('columns')}"
    )


def is_repeated_header(
    path: Path, line: int, row: Sequence[str], layout: Layout, options: ReadOptions
) -> bool:
    """Whether a row is the header again, as joining files leaves it. Another one is refused."""
    names = _names(row, layout.separator)
    if header_score(names, options.columns) < 4:
        return False
    found = candidates(names, options.columns)
    same = all(found.get(role, [None])[0] == at for role, at in layout.roles.items())
    if same and "depth" in found:
        same = stated_depth_unit(path, names[found["depth"][0]]) in (None, layout.depth_unit)
    if not same:
        raise InputError(
            f"{path}, line {line}: a second header has other columns than the first; "
            "give the parts as separate files"
        )
    return True


def _names(row: Sequence[str], separator: str) -> list[str]:
    names = list(row)
    if separator == " ":
        names = names[1:] if names and not names[0].strip("#%/") else names
        for at in range(len(names) - 1, 0, -1):
            pair = plain(names[at - 1] + names[at])
            if names[at].startswith(("(", "[")) or pair in ("eventid", "eventtype", "origintime"):
                names[at - 1 : at + 1] = [f"{names[at - 1]} {names[at]}"]
    return names


def _count_numbers(row: Sequence[str]) -> int:
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in row)


def _heads_data(rows: Rows, line: int, separator: str, options: ReadOptions) -> bool:
    """Whether numbers follow under these names, as they do not under a title that has them."""
    found = candidates(_names(rows[line], separator), options.columns)
    columns = [found[role][0] for role in ("latitude", "longitude", "mag") if role in found]
    for row in [row for row in rows[line + 1 :] if "".join(row).strip()][:3]:
        if header_score(row, options.columns) >= 4:
            break
        if _count_numbers([row[at] for at in columns if at < len(row)]) >= 2:
            return True
    return False


def _under_header(
    path: Path, rows: Rows, line: int, separator: str, options: ReadOptions
) -> Layout:
    names = _names(rows[line], separator)
    roles = assign_roles(path, names, options)
    if separator == " " and "time" in roles and "date" not in roles:
        at, wide = roles["time"], [row for row in rows[line:] if len(row) > len(names)]
        if wide and re.match(r"\d\d?:\d\d", wide[0][at + 1]):  # a space inside each time
            names.insert(at, "date")
            roles = {role: i + (i >= at) for role, i in roles.items()} | {"date": at}
    _refuse_data_above(path, rows[:line], len(names))
    unit = stated_depth_unit(path, names[roles["depth"]]) if "depth" in roles else None
    below = rows[line + 1] if line + 1 < len(rows) else []
    if len(below) == len(names) and _is_units_row(below, roles):
        line += 1
        if "depth" in roles:
            unit = stated_depth_unit(path, below[roles["depth"]]) or unit
    return Layout(names, roles, separator, line + 1, unit)


def _is_units_row(row: Sequence[str], roles: Mapping[str, int]) -> bool:
    """Whether a row holds only units, none of which makes west or south positive."""
    angles = [row[roles[role]] for role in ("longitude", "latitude")]
    if any(re.search(r"west|south|(\b|deg|_)[ws]\W*$", cell, re.I) for cell in angles):
        return False
    if any(re.match(r"\W*\d", cell) for cell in row):
        return False
    return all(_UNIT.fullmatch(plain(cell)) or cell.strip()[0] in "([" for cell in angles)


def _headerless(path: Path, readings: Mapping[str, Rows]) -> Layout | None:
    """ZMAP and pyCSEP files, which their columns' number and look give away."""
    for line in range(max(map(len, readings.values()))):
        for separator, rows in readings.items():
            names = _fixed_names(rows[line])
            if names is None:
                continue
            above = [filled for row in rows[:line] if (filled := list(filter(str.strip, row)))]
            if above and len(above[-1]) == len(names) and _count_numbers(above[-1]) == 0:
                return None  # a header with unknown names, which may be in any order
            _refuse_data_above(path, rows[:line], len(names))
            return Layout(names, assign_roles(path, names, ReadOptions()), separator, line)
    return None


def _fixed_names(row: Sequence[str]) -> list[str] | None:
    width = len(row) - (len(row) in (8, 11, 14) and not row[-1].strip())
    if 5 <= width <= 7 and _count_numbers(row[:2]) == 2 and re.match(r"\s*\d{4}-\d+-\d", row[3]):
        return _CSEP[:width]
    is_zmap = width in (9, 10, 13) and _count_numbers(row) >= 5
    if is_zmap and _count_numbers(row[3:5]) == 2 and re.match(r"\s*\d", row[2]):
        month, day = (float(cell.replace(",", ".").replace("\u2212", "-")) for cell in row[3:5])
        if month in range(1, 13) and day in range(1, 32):
            return [*_ZMAP, "second", "", "", ""][:width]
    return None


def _refuse_data_above(path: Path, above: Rows, width: int) -> None:
    for line, row in enumerate(above, 1):
        numbers = _count_numbers(row)
        is_data = numbers >= 4 and (len(row) == width or 2 * numbers > len(row))
        if is_data and not row[0].lstrip().startswith(("#", "%")):
            raise InputError(
                f"{path}, line {line}: this looks like an event, but it is unreadable or stands "
                "above the header; correct or move it"
            )
