"""Tables with no known header: those that their look gives away, and those read by position."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from gprl.catalog.files.cells import hand_over, shorten
from gprl.catalog.files.column_advice import encoding_hint, list_columns
from gprl.catalog.files.columns import assign_roles, stated_depth_unit
from gprl.catalog.files.layout import Layout, Readings, data_rows, refuse_data_above
from gprl.catalog.files.numbers import MISSING, parse_number
from gprl.catalog.files.preview import Preview, Rows, count_numbers, is_number
from gprl.catalog.options import ReadOptions, columns_setting
from gprl.core.errors import InputError

_CSEP = "longitude latitude mag time depth catalog_id event_id"
_CLOCK = "year month day hour minute second"
# The leading columns of the formats that hold only numbers, by how many columns they have.
_NUMERIC_FORMATS = {
    **dict.fromkeys((9, 10, 13), "longitude latitude year month day mag depth hour minute second"),
    18: f"id latitude longitude depth x y z ex ey ez {_CLOCK} mag",  # hypoDD.loc
    24: f"id latitude longitude depth x y z ex ey ez {_CLOCK} mag",  # hypoDD.reloc
    25: f"{_CLOCK} id latitude longitude depth mag",  # GrowClust
}


def known_format(path: Path, readings: Readings, options: ReadOptions) -> Layout | None:
    """The layout of a ZMAP, pyCSEP, hypoDD or GrowClust file."""
    for line, separator, rows in _each_line(readings):
        if (names := _fixed_names(rows[line])) is None:
            continue
        line = _first_data_line(rows, line)
        if _header_above(rows, line, len(names)):
            return None  # a header with unknown names, which may be in any order
        refuse_data_above(path, rows[:line], len(names))
        # Names in the setting are meant for another file; positions may correct this one.
        chosen = {role: at for role, at in options.named_columns.items() if at.isdecimal()}
        roles = assign_roles(path, names, [], ReadOptions(columns=chosen))
        return Layout(names, roles, separator, line, follows_columns_setting=bool(chosen))
    return None


def by_position(path: Path, readings: Readings, options: ReadOptions) -> Layout | None:
    """The layout of a table whose epicentre the user gives by the positions of its columns."""
    chosen = options.named_columns
    if not all(chosen.get(role, "").isdecimal() for role in ("longitude", "latitude")):
        return None

    def is_event(row: Sequence[str]) -> bool:
        return all(
            0 < int(chosen[role]) <= len(row) and is_number(row[int(chosen[role]) - 1], role)
            for role in ("longitude", "latitude")
        )

    if (found := _find_table(readings, is_event)) is None:
        return None
    line, separator, rows = found
    width = len(rows[line])
    line = _first_data_line(rows, line)
    names = _header_above(rows, line, width) or [""] * width
    refuse_data_above(path, rows[:line], width)
    data = data_rows(rows[line:])
    roles = assign_roles(path, names, data, options)
    unit = stated_depth_unit(path, names[roles["depth"]]) if "depth" in roles else None
    return Layout(names, roles, separator, line, unit).with_free_text(data)


def unknown_format(path: Path, readings: Readings) -> InputError:
    """The refusal of a file in which no columns are recognised, with its first row numbered."""
    problem = (
        f"{path} is in no known catalog format, and no line names time, latitude, longitude, depth "
        "and magnitude columns"
    )
    if (found := _find_table(readings, lambda row: True)) is None:
        first = next((row for row in next(iter(readings.values())) if "".join(row).strip()), [])
        return InputError(
            f"{problem} (it starts {shorten(' '.join(first), 80)!r}); export it as CSV with such "
            f"a header, or {hand_over(path, 'obspy.read_events')}{encoding_hint(first)}"
        )
    line, _, rows = found
    header = _header_above(rows, line, len(rows[line]))
    fields = Preview(path, header, [rows[line]]) if header else Preview(path, rows[line], [])
    roles = ("time", "longitude", "latitude", "depth", "mag")
    return InputError(
        f"{problem}; line {line + 1} has the fields {list_columns(fields)}; give their numbers "
        f"for N in {columns_setting(dict.fromkeys(roles, 'N'))}, with date and time, or year to "
        f"second, if the time is split; or {hand_over(path)}{encoding_hint(header)}"
    )


def _each_line(readings: Readings) -> Iterator[tuple[int, str, Rows]]:
    for line in range(max(map(len, readings.values()))):
        for separator, rows in readings.items():
            yield line, separator, rows


def _find_table(
    readings: Readings, accepts: Callable[[Sequence[str]], bool]
) -> tuple[int, str, Rows] | None:
    """The first line that holds an event, under the separator that reads the most such lines."""

    def is_event(row: Sequence[str]) -> bool:
        # A first cell such as `#ff0000` is data. If it is a comment after all, the reader says so.
        is_comment = bool(re.match(r"\s*[#%]+(\s|$)", row[0] if row else ""))
        return len(row) >= 4 and not is_comment and len(data_rows([row])) == 1 and accepts(row)

    def fit(separator: str) -> tuple[int, bool]:
        rows = [row for row in readings[separator] if is_event(row)]
        # Decimal commas split a line too, but they leave other separators inside the fields.
        is_clean = not any(re.search(r"[;|\t]|\d +\S+ +-?\d+$", cell) for r in rows for cell in r)
        return len(rows), is_clean

    separator = max(readings, key=fit)
    rows = readings[separator]
    lines = [line for line, row in enumerate(rows) if is_event(row)]
    if not lines:
        return None
    widths = [len(rows[line]) for line in lines]
    usual = max(widths, key=widths.count)
    # A title with numbers in it is told from an event by its width, and by starting with words.
    start = next(
        line
        for line in lines
        if len(rows[line]) == usual
        or 2 * count_numbers(rows[line]) > len(rows[line])
        or len(data_rows([rows[line][:3]]))
    )
    return start, separator, rows


def _first_data_line(rows: Rows, line: int) -> int:
    """Step back over rows that belong to the table although they lack values, as NaN rows do."""
    while line and len(rows[line - 1]) == len(rows[line]) and "".join(rows[line - 1]).strip():
        if not all(
            is_number(cell) or re.fullmatch(MISSING, cell.strip()) for cell in rows[line - 1]
        ):
            break
        line -= 1
    return line


def _header_above(rows: Rows, line: int, width: int) -> list[str]:
    """The last line above the data, if it has a word for each column."""
    worded = [list(row) for row in rows[:line] if any(map(str.isalnum, "".join(row)))]
    names = worded[-1] if worded else []
    if len(names) > width and not names[0].strip("#% "):
        names = names[1:]
    named = sum(bool(name.strip()) for name in names)
    # One name may be blank, as that of a table's index is.
    is_header = len(names) >= width and named in (width - 1, width) and not count_numbers(names)
    return names[:width] if is_header else []


def _fixed_names(row: Sequence[str]) -> list[str] | None:
    width = len(row) - (len(row) in (8, 11, 14) and not row[-1].strip())  # a trailing separator
    if 5 <= width <= 7 and count_numbers(row[:2]) == 2 and re.match(r"\s*\d{4}-\d+-\d", row[3]):
        return _CSEP.split()[:width]
    if width not in _NUMERIC_FORMATS or count_numbers(row) < width / 2:
        return None
    names = [*_NUMERIC_FORMATS[width].split(), *[""] * width][:width]
    year, month, day = (
        parse_number(row[names.index(part)].strip(), "second") for part in _CLOCK.split()[:3]
    )
    is_date = 100 <= year < 2200 and month in range(1, 13) and day in range(1, 32)
    return names if is_date else None
