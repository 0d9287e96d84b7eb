"""A table of events: find its header in the first lines."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gprl.catalog.files import headerless
from gprl.catalog.files.angles import HEMISPHERES
from gprl.catalog.files.column_names import plain, role_of
from gprl.catalog.files.columns import assign_roles, candidates, header_score, stated_depth_unit
from gprl.catalog.files.layout import (
    Layout,
    Readings,
    data_rows,
    header_names,
    refuse_data_above,
    second_header,
)
from gprl.catalog.files.preview import Rows, is_number
from gprl.catalog.files.zones import header_zone, says_local_time
from gprl.catalog.options import TIME_ROLES, ReadOptions

# Of an event's five quantities, how many a line must name to be a header, or perhaps one.
_SURE_HEADER, _LIKELY_HEADER = 4, 2
_UNIT = re.compile(r"|.*deg.*|dd|[nesw]|north|east|south|west|units?|float\d*|k?[mgs]")
_LONGEST_SHORT_NAME = 5  # such as `sek` or `milli`, which are read for their place and values


@dataclass
class EventTable:
    """The TableKind of a catalog."""

    options: ReadOptions
    noun: str = "events"

    def layout_of(self, path: Path, names: Sequence[str], rows: Rows) -> Layout:
        roles = assign_roles(path, names, rows, self.options)
        unit = stated_depth_unit(path, names[roles["depth"]]) if "depth" in roles else None
        return Layout(list(names), roles, "", 0, unit)

    def is_repeated_header(self, path: Path, line: int, row: Sequence[str], layout: Layout) -> bool:
        names, chosen = header_names(row, layout.separator), self.options.named_columns
        if header_score(names, chosen) < _SURE_HEADER:
            return False
        if list(map(plain, names)) == list(map(plain, layout.names)):
            return True
        found = candidates(names, chosen)
        same = all(found.get(role, [None])[0] == at for role, at in layout.roles.items())
        if same and "depth" in found:
            same = stated_depth_unit(path, names[found["depth"][0]]) in (None, layout.depth_unit)
        if not same:
            raise second_header(path, line)
        return True

    def may_read(self, name: str, value: Any) -> bool:
        if self.options.columns or role_of(name)[0] or len(name) <= _LONGEST_SHORT_NAME:
            return True
        return isinstance(value, str) and bool(re.search(r"\d[-:/.]\d", value[:12]))  # a time

    def find_layout(self, path: Path, readings: Readings) -> Layout:
        """The layout by the user's positions, else by a header, else by the look of the rows."""
        if layout := headerless.by_position(path, readings, self.options):
            return layout
        chosen = self.options.named_columns
        # The highest score wins, then any separator but blanks, then the earliest line.
        best = (0, False, 0, " ")
        for line in range(max(map(len, readings.values()))):
            scores = {
                separator: header_score(header_names(rows[line], separator), chosen)
                for separator, rows in readings.items()
            }
            for separator in sorted(scores, key=lambda separator: -scores[separator]):
                rows = readings[separator]
                if scores[separator] >= _SURE_HEADER and _heads_data(rows, line, separator, chosen):
                    return _under_header(path, rows, line, separator, self.options)
                best = max(best, (scores[separator], separator != " ", -line, separator))
        score, _, line, separator = best
        if score < _SURE_HEADER and (
            layout := headerless.known_format(path, readings, self.options)
        ):
            return layout
        if score >= _LIKELY_HEADER:  # one with no rows, or with columns that the refusal will name
            return _under_header(path, readings[separator], -line, separator, self.options)
        raise headerless.unknown_format(path, readings)


def _heads_data(rows: Rows, line: int, separator: str, chosen: Mapping[str, str]) -> bool:
    """Whether numbers follow under these names, as they do not under a title that has them."""
    found = candidates(header_names(rows[line], separator), chosen)
    columns = {role: found[role][0] for role in ("latitude", "longitude", "mag") if role in found}
    for row in [row for row in rows[line + 1 :] if "".join(row).strip()][:3]:
        if header_score(row, chosen) >= _SURE_HEADER:
            break
        if sum(is_number(row[at], role) for role, at in columns.items() if at < len(row)) >= 2:
            return True
    return False


def _under_header(
    path: Path, rows: Rows, line: int, separator: str, options: ReadOptions
) -> Layout:
    names = header_names(rows[line], separator)
    data = data_rows(rows[line + 1 :])
    if separator == " ":
        names = _with_date_apart(names, data, options.named_columns)
    layout = EventTable(options).layout_of(path, names, data)
    names, roles, unit = layout.names, layout.roles, layout.depth_unit
    timing = [at for role, at in roles.items() if role in TIME_ROLES]
    is_local = any(says_local_time(" ".join(title)) for title in rows[:line])
    if is_local and not any(header_zone(names[at]) for at in timing):
        names[timing[0]] += " (local time, by the title)"
    refuse_data_above(path, rows[:line], len(names))
    below = rows[line + 1] if line + 1 < len(rows) else []
    if len(below) == len(names) and _is_units_row(below, roles):
        line += 1
        if "depth" in roles:
            unit = stated_depth_unit(path, below[roles["depth"]]) or unit
        for role, at in roles.items():
            if role in HEMISPHERES or (role in TIME_ROLES and header_zone(below[at])):
                names[at] += f" {below[at]}"
    return Layout(names, roles, separator, line + 1, unit).with_free_text(data)


def _with_date_apart(names: list[str], data: Rows, chosen: Mapping[str, str]) -> list[str]:
    """Add a name for the date, where blanks part the fields and one name heads date and clock."""
    found = candidates(names, chosen)
    wide = [row for row in data if len(row) > len(names)]
    if "time" in found and "date" not in found and wide:
        at = found["time"][0]
        if re.match(r"\d\d?:\d\d", wide[0][at + 1]):
            return [*names[:at], f"date {header_zone(names[at])}".strip(), *names[at:]]
    return names


def _is_units_row(row: Sequence[str], roles: Mapping[str, int]) -> bool:
    angles = [row[roles[role]] for role in HEMISPHERES]
    if any(re.match(r"\W*\d", cell) for cell in row):
        return False
    return all(_UNIT.fullmatch(plain(cell)) or cell.strip()[0] in "([" for cell in angles)
