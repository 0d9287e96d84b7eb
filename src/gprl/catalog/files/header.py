"""Find the header in the first lines of a table."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from gprl.catalog.files import headerless
from gprl.catalog.files.angles import HEMISPHERES
from gprl.catalog.files.column_names import plain
from gprl.catalog.files.columns import assign_roles, candidates, header_score, stated_depth_unit
from gprl.catalog.files.layout import Layout, Readings, data_rows, refuse_data_above
from gprl.catalog.files.preview import Rows, is_number
from gprl.catalog.files.zones import header_zone, is_zone_word, says_local_time
from gprl.catalog.options import TIME_ROLES, ReadOptions
from gprl.core.errors import InputError

# Of an event's five quantities, how many a line must name to be a header, or perhaps one.
_SURE_HEADER, _LIKELY_HEADER = 4, 2
_UNIT = re.compile(r"|.*deg.*|dd|[nesw]|north|east|south|west|units?|float\d*|k?[mgs]")


def find_layout(path: Path, readings: Readings, options: ReadOptions) -> Layout:
    """The layout by the user's positions, else by a header, else by the look of the rows."""
    if layout := headerless.by_position(path, readings, options):
        return layout
    chosen = options.named_columns
    best = (0, False, 0, " ")  # the highest score, then any separator but blanks, then the earliest
    for line in range(max(map(len, readings.values()))):
        scores = {
            separator: header_score(_names(rows[line], separator), chosen)
            for separator, rows in readings.items()
        }
        for separator in sorted(scores, key=lambda separator: -scores[separator]):
            rows = readings[separator]
            if scores[separator] >= _SURE_HEADER and _heads_data(rows, line, separator, chosen):
                return _under_header(path, rows, line, separator, options)
            best = max(best, (scores[separator], separator != " ", -line, separator))
    score, _, line, separator = best
    if score < _SURE_HEADER and (layout := headerless.known_format(path, readings, options)):
        return layout
    if score >= _LIKELY_HEADER:  # one with no rows, or with columns that the refusal will name
        return _under_header(path, readings[separator], -line, separator, options)
    raise headerless.unknown_format(path, readings)


def is_repeated_header(
    path: Path, line: int, row: Sequence[str], layout: Layout, options: ReadOptions
) -> bool:
    """Whether a row is the header again, as joining files leaves it. Another one is refused."""
    names = _names(row, layout.separator)
    if header_score(names, options.named_columns) < _SURE_HEADER:
        return False
    if list(map(plain, names)) == list(map(plain, layout.names)):
        return True
    found = candidates(names, options.named_columns)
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
    """A row as a header. Where blanks part the fields, names of several words are joined again."""
    names = list(row)
    if separator == " ":
        names = names[1:] if names and not names[0].strip("#%/") else names
        for at in range(len(names) - 1, 0, -1):
            pair = plain(names[at - 1] + names[at])
            is_remark = names[at].startswith(("(", "[")) or (
                len(names[at]) > 2
                and is_zone_word(names[at].lower())
                and pair[:4] in ("date", "time")
            )
            if is_remark or pair in ("eventid", "eventtype", "origintime"):
                names[at - 1 : at + 1] = [f"{names[at - 1]} {names[at]}"]
    return names


def _heads_data(rows: Rows, line: int, separator: str, chosen: Mapping[str, str]) -> bool:
    """Whether numbers follow under these names, as they do not under a title that has them."""
    found = candidates(_names(rows[line], separator), chosen)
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
    names = _names(rows[line], separator)
    data = data_rows(rows[line + 1 :])
    if separator == " ":
        names = _with_date_apart(names, data, options.named_columns)
    roles = assign_roles(path, names, data, options)
    timing = [at for role, at in roles.items() if role in TIME_ROLES]
    is_local = any(says_local_time(" ".join(title)) for title in rows[:line])
    if is_local and not any(header_zone(names[at]) for at in timing):
        names[timing[0]] += " (local time, by the title)"
    refuse_data_above(path, rows[:line], len(names))
    unit = stated_depth_unit(path, names[roles["depth"]]) if "depth" in roles else None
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
