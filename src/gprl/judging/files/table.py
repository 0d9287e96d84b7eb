"""A table of predictions, cut into the columns that have a role."""

import re
import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from itertools import chain, islice
from operator import itemgetter
from pathlib import Path

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells, collect, shorten
from gprl.catalog.files.column_names import plain
from gprl.catalog.files.comments import MARKS, is_commented_out, marked_rows_warning
from gprl.catalog.files.epicentres import read_epicentres
from gprl.catalog.files.numbers import is_missing, tidy
from gprl.catalog.files.preview import count_numbers, is_number
from gprl.catalog.options import NO_COLUMN, ReadOptions
from gprl.core.errors import InputError
from gprl.judging.files import roles
from gprl.judging.files.rows import LINES_TO_SEARCH, OpenTable, Rows, open_table, read_at_once

NAMING_FLAG = "--alarm-columns"
_SAMPLE_ROWS = 5000  # by which a column's kind is judged
_PLACE = ("longitude", "latitude")
_NUMBERS = (*_PLACE, *roles.CELL_EDGES, "score")
# The columns of these roles may be doubled, as nothing fails without them.
_OPTIONAL = ("mag", "depth", "day", "time", "simulation")


@dataclass(frozen=True)
class TableKind:
    noun: str
    roles: Sequence[str]
    is_enough: Callable[[Set[str]], bool]  # whether a row with these roles is a header
    needs: str  # the same, in words
    most_rows: Callable[[Set[str]], float] = lambda _: np.inf


@dataclass
class Reading:
    """How a file was understood. `unused` has the first cells of each column without a role."""

    name: str
    columns: dict[str, str]
    unused: dict[str, list[str]]
    warnings: list[str] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)  # the lines above the header

    def give_up(self, cells: Cells, role: str) -> None:
        """Count a column as unused after all."""
        self.unused[self.columns.pop(role)] = list(cells.table.pop(role)[:_SAMPLE_ROWS].astype(str))

    def unused_warnings(self) -> Iterator[str]:
        for name, values in self.unused.items():
            if roles.may_matter(name, values):
                yield (
                    f"{self.name}: the column {shorten(name)!r} was not used, but may change what "
                    f"the rows mean; if it has one of the test's roles, name it with {NAMING_FLAG}"
                )


def naming(role: str, name: str) -> str:
    """The flag that gives a column its role, ready to paste."""
    return f"{NAMING_FLAG} {shlex.quote(f'{role}={name}')}"


def read_table(
    source: object, kind: TableKind, options: ReadOptions, named: Mapping[str, str | int]
) -> tuple[Cells, Reading]:
    """`named` gives columns their roles, by name or by position from 1.

    It serves all files of a test, so a name that this one lacks is passed over. See `check_named`.
    """
    chosen = {role: str(name).strip() for role, name in named.items() if role in kind.roles}

    def is_header(row: Sequence[str]) -> bool:
        return _is_csep_row(row) or kind.is_enough(set(_claims(row, kind, chosen)))

    with open_table(source, kind.noun, options.encoding, is_header) as table:
        names, titles, rows = _find_header(table, kind, is_header)
        head = list(islice(rows, _SAMPLE_ROWS))
        samples = [[row[at] for _, row in head if at < len(row)] for at in range(len(names))]
        found = _assign(table.path, names, samples, kind, chosen)
        if table.size > (limit := kind.most_rows(set(found))) + LINES_TO_SEARCH:
            raise InputError(
                f"{table.path} is over the limit of {limit:,} rows for such {kind.noun}; cut it to "
                "your region and months"
            )
        headers = {role: names[at].strip() for role, at in found.items()}
        unused = {
            names[at].strip(): samples[at] for at in range(len(names)) if at not in found.values()
        }
        reading = Reading(table.path.name, dict(headers), unused, titles=titles)
        cells = _typed_cells(table, names, found, head) or _text_cells(
            table, names, found, chain(head, rows), kind.noun, reading.warnings
        )
    cells.headers, cells.naming_option = headers, NAMING_FLAG
    _refuse_simulations(cells, reading)
    return cells, reading


def check_named(named: Mapping[str, str | int], readings: Sequence[Reading]) -> None:
    """Refuse a role or a column that the user named, and that none of these files was read by."""
    known = dict.fromkeys([*roles.ALARM_ROLES, *roles.SCORE_ROLES])
    for role, name in ((role, str(name).strip()) for role, name in named.items()):
        if role not in known:
            raise InputError(f"{NAMING_FLAG} has {role!r}; the roles are {', '.join(known)}")
        used = [plain(each.columns[role]) for each in readings if role in each.columns]
        if name != NO_COLUMN and plain(name) not in used and not (name.isdecimal() and used):
            columns = [own for each in readings for own in (*each.columns.values(), *each.unused)]
            raise InputError(
                f"no column {name!r} could be read as the {role}; correct {NAMING_FLAG}, or leave "
                f"it out (the columns are: {shorten(', '.join(columns), 120) or 'none'})"
            )


def read_places(cells: Cells, is_needed: np.ndarray | bool = True) -> tuple[np.ndarray, np.ndarray]:
    longitude, latitude = read_epicentres(cells)
    # A catalog's 0, 0 means "not located". A prediction's is a place.
    for row in np.flatnonzero(np.isnan(longitude) & (latitude == 0)):
        if not is_missing(tidy(cells.table["longitude"][row : row + 1].astype(str))).any():
            longitude[row] = 0
    cells.reject(np.isnan(longitude) & is_needed, "longitude", "is missing")
    cells.reject(np.isnan(latitude) & is_needed, "latitude", "is missing")
    return longitude, latitude


def finish(cells: Cells, reading: Reading, options: ReadOptions) -> np.ndarray:
    """Stop at an unreadable row, unless those may be skipped. Returns which rows are readable."""
    if cells.broken and not len(cells.table):
        line, why = cells.broken[0]
        raise InputError(f"{cells.path}, {cells.counted_in} {line}: {why}; correct it")
    if skipped := cells.report_unreadable(options.skip_unreadable):
        reading.warnings.append(f"{reading.name}: unreadable rows left out: {skipped:,}")
    reading.warnings += [f"{reading.name}: {remark}" for remark in cells.remarks]
    return ~cells.unreadable


def _is_csep_row(row: Sequence[str]) -> bool:
    """CSEP's ten numbers, in which each upper edge follows its lower one."""
    if not len(row) == count_numbers(row) == len(roles.CSEP_HEADER.split()):
        return False
    edges = pd.to_numeric(pd.Series(row[:8]).str.replace(",", "."), errors="coerce").to_numpy()
    return bool((edges[::2] < edges[1::2]).all())


def _claims(
    names: Sequence[str], kind: TableKind, chosen: Mapping[str, str]
) -> dict[str, list[int]]:
    """The user's choices, and for the other roles and columns, those that the names suggest."""
    if count_numbers(names) * 2 > len(names):
        return {}
    given = {}
    for role, name in chosen.items():
        ats = [at for at, own in enumerate(names) if plain(own) == plain(name)]
        if not ats and name.isdecimal() and 0 < int(name) <= len(names):
            ats = [int(name) - 1]
        if ats and name != NO_COLUMN:
            given[role] = ats
    taken = {at for ats in given.values() for at in ats}
    others = ["" if at in taken else name for at, name in enumerate(names)]
    free_roles = [
        role for role in kind.roles if role not in given and chosen.get(role) != NO_COLUMN
    ]
    if roles.STARTS & set(given):  # the user has said when a row holds
        free_roles = [role for role in free_roles if role not in ("month", "date", "start")]
    return roles.claims(others, free_roles) | given


def _find_header(
    table: OpenTable, kind: TableKind, is_header: Callable[[Sequence[str]], bool]
) -> tuple[Sequence[str], list[str], Rows]:
    """The columns' names, the lines above them, and the rows below."""
    titles: list[str] = []
    for number, row in islice(table.rows, LINES_TO_SEARCH):
        if _is_csep_row(row):
            return roles.CSEP_HEADER.split(), titles, chain([(number, row)], table.rows)
        names = row[1:] if row and row[0].strip() in MARKS else row
        if is_header(names):
            return names, titles, table.rows
        titles.append(" ".join(row))
    first = next(filter(str.strip, titles), "")
    if re.search(r"catalog_id", first, re.IGNORECASE):
        raise _simulations(table.path)
    found = f"starts with {shorten(first, 60)!r}" if first else "is empty"
    raise InputError(
        f"{table.path} {found}; {kind.noun} need a header with {kind.needs}; if yours have other "
        f"names, give them as in {naming('longitude', 'x')},latitude=y"
    )


def _assign(
    path: Path,
    names: Sequence[str],
    samples: Sequence[Sequence[str]],
    kind: TableKind,
    chosen: Mapping[str, str],
) -> dict[str, int]:
    claims = _claims(names, kind, chosen)
    if not kind.is_enough(set(claims)):
        raise InputError(f"{path} is a grid in CSEP's format; give it as --scores")
    # `predicted` may hold yes and no, or magnitudes; and `alarm` may hold a name.
    if "alarm" in claims and "alarm" not in chosen:
        if not roles.is_yes_or_no(samples[claims["alarm"][0]]):
            del claims["alarm"]
        elif claims.get("mag") == claims["alarm"]:
            del claims["mag"]
    found = roles.without_rival_times({role: ats[0] for role, ats in claims.items()}, names)
    for role in [role for role in found if len(claims[role]) > 1]:
        if role not in _OPTIONAL or (role == "time" and "date" not in found):
            raise InputError(
                f"{path} has {len(claims[role])} columns for the {role}; remove one, or choose by "
                f"position, as in {naming(role, str(found[role] + 1))}"
            )
        del found[role]
    return found


def _typed_cells(
    table: OpenTable,
    names: Sequence[str],
    found: Mapping[str, int],
    head: Sequence[tuple[int, Sequence[str]]],
) -> Cells | None:
    """For a table with a number in every row's place, and so with no comment or blank row."""
    frame = table.frame
    if frame is not None and list(map(str, frame.columns)) != list(names):
        return None
    if table.separator and len(head) == _SAMPLE_ROWS:
        numbers = [at for role, at in found.items() if role in _NUMBERS]
        frame = read_at_once(table, head[0][0], len(names), numbers)
    if frame is None:
        return None
    places = [frame.iloc[:, at] for at in _place_columns(found)]
    if any(column.dtype.kind not in "fi" or column.hasnans for column in places):
        return None
    columns = {role: _typed(role, frame.iloc[:, at]) for role, at in found.items()}
    return Cells(table.path, pd.DataFrame(columns, copy=False), {}, table.counted_in)


def _text_cells(
    table: OpenTable,
    names: Sequence[str],
    found: Mapping[str, int],
    rows: Rows,
    noun: str,
    warnings: list[str],
) -> Cells:
    """Comments, blank lines and the header's repeats are passed over."""
    place = _place_columns(found)
    broken: list[tuple[int, str]] = []
    marked: dict[bool, list[int]] = {True: [], False: []}  # by whether they are read
    places, width, pick = list(found.values()), len(names), itemgetter(*found.values())
    value_columns = [at for role, at in found.items() if role != "simulation"]

    def is_comment(number: int, row: Sequence[str]) -> bool:
        """Only in a text file can a row be commented out."""
        if not row[0].lstrip().startswith(MARKS) or row[0].startswith("#N/A"):
            return False
        if row[0] in MARKS and len(row) > width:  # a mark that stands alone moves the fields
            row = [" ".join(row[:2]), *row[2:]]
        cells = {role: row[at] for role, at in zip(_PLACE, place, strict=True) if at < len(row)}
        if not any(is_number(cell.lstrip("#%/ "), role) for role, cell in cells.items()):
            return True
        if table.counted_in == "row":
            return False
        is_read = not is_commented_out(row, value_columns)
        marked[is_read].append(number)
        return not is_read

    def picked() -> Rows:
        for number, row in rows:
            is_plain = len(row) == width and row[place[1]][-1:].isdigit() and row != names
            if is_plain and not row[0].lstrip().startswith(MARKS):
                yield number, pick(row)
            elif not "".join(row).strip() or row == names or is_comment(number, row):
                continue
            elif len(row) <= max(places) or "".join(row[width:]).strip():
                broken.append((number, f"it has {len(row)} fields, and the header {width}"))
            else:
                yield number, pick(row)

    texts = collect(table.path, found, picked())
    for are_read, lines in marked.items():
        if lines:
            warnings.append(f"{table.path.name}: {marked_rows_warning(lines, noun, are_read)}")
    return Cells(table.path, texts, {}, table.counted_in, broken=broken)


def _place_columns(found: Mapping[str, int]) -> list[int]:
    return [found[role] for role in (_PLACE if set(_PLACE) <= set(found) else ("west", "south"))]


def _typed(role: str, column: pd.Series) -> pd.Series:
    """Doubles stay as they are. All else is read as a file's text would be."""
    if column.dtype == float and role in _NUMBERS:
        return column
    codes, values = pd.factorize(column, use_na_sentinel=False)
    return pd.Series(pd.Series(values).astype("str").fillna("").array.take(codes), column.index)


def _refuse_simulations(cells: Cells, reading: Reading) -> None:
    if "simulation" in cells.table:
        if (
            pd.to_numeric(pd.Series(cells.table["simulation"].unique()), errors="coerce").nunique()
            > 1
        ):
            raise _simulations(cells.path)
        reading.give_up(cells, "simulation")


def _simulations(path: Path) -> InputError:
    return InputError(
        f"{path} holds simulated catalogs, whose events are no alarms; count them in the cells of "
        "a grid, and give that as --scores (`gprl forecast` writes it beside them, as .dat)"
    )
