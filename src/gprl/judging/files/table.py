"""From a file, a folder or a DataFrame of predictions to the cells that have a role."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells, shorten
from gprl.catalog.files.column_names import plain
from gprl.catalog.files.epicentres import read_epicentres
from gprl.catalog.files.numbers import is_missing, tidy
from gprl.catalog.files.preview import PREVIEW_ROWS
from gprl.catalog.files.recognise import read_file
from gprl.catalog.files.sheets import read_frame
from gprl.catalog.options import NO_COLUMN, ReadOptions
from gprl.catalog.sources import files_in
from gprl.core.errors import InputError
from gprl.judging.files import roles
from gprl.judging.files.header import NAMING_FLAG, PredictionTable


@dataclass(frozen=True)
class Reading:
    """How a file was understood."""

    name: str
    columns: dict[str, str]  # by role
    unused: list[str]
    warnings: list[str]

    @classmethod
    def of_all(cls, folder: object, readings: Sequence["Reading"]) -> "Reading":
        return cls(
            Path(str(folder)).absolute().name,
            {role: column for each in readings for role, column in each.columns.items()},
            list(dict.fromkeys(column for each in readings for column in each.unused)),
            list(dict.fromkeys(warning for each in readings for warning in each.warnings)),
        )


def read_tables(source: object, kind: PredictionTable, options: ReadOptions) -> Iterator[Cells]:
    """One table, or one for each file of a folder."""
    if not isinstance(source, str | os.PathLike):
        return iter([_checked(read_frame(_as_frame(source, kind.noun), kind), kind)])
    path = Path(source).expanduser()
    if not (files := [path] if path.is_file() else files_in(path)):
        raise InputError(f"there is no file of {kind.noun} at {path}; check the path")
    # `gprl forecast` writes tables of other kinds beside its grids.
    grids = [file for file in files if file.suffix == ".dat" and kind.noun == "scores"]
    return (_checked(read_file(file, kind, options.encoding), kind) for file in grids or files)


def _as_frame(source: object, noun: str) -> pd.DataFrame:
    """A DataFrame itself, or one made from a dict of columns or a list of dicts."""
    with suppress(TypeError, ValueError):
        frame = pd.DataFrame(source)
        if isinstance(source, pd.DataFrame) or any(isinstance(name, str) for name in frame.columns):
            return frame
    raise InputError(
        f"this {type(source).__name__} is no table of {noun}; give a file's path, or a DataFrame "
        "with named columns"
    )


def _checked(cells: Cells, kind: PredictionTable) -> Cells:
    if "type" in cells.table or kind.lacking(cells.table.columns):
        raise InputError(f"{cells.path} is a catalog or is empty, and holds no {kind.noun}")
    if cells.count_catalogs("simulation") > 1:
        raise InputError(
            f"{cells.path} holds simulated catalogs, whose events are no alarms; count them in the "
            "cells of a grid, and give that as --scores (`gprl forecast` writes one, as .dat)"
        )
    cells.naming_option = NAMING_FLAG
    return cells


def give_up(cells: Cells, role: str) -> None:
    """Count a column as unused after all."""
    first_cells = list(cells.table.pop(role)[:PREVIEW_ROWS].astype(str).fillna(""))
    cells.unused = {**cells.unused, cells.headers.pop(role): first_cells}


def read_places(cells: Cells, is_needed: np.ndarray | bool = True) -> tuple[np.ndarray, np.ndarray]:
    longitude, latitude = read_epicentres(cells)
    # A catalog's 0, 0 means "not located". A prediction's is a place.
    for row in np.flatnonzero(np.isnan(longitude) & (latitude == 0)):
        if not is_missing(tidy(cells.table["longitude"][row : row + 1].astype(str))).any():
            longitude[row] = 0
    cells.reject(np.isnan(longitude) & is_needed, "longitude", "is missing")
    cells.reject(np.isnan(latitude) & is_needed, "latitude", "is missing")
    return longitude, latitude


def finish(cells: Cells, options: ReadOptions) -> Reading:
    """Stop at an unreadable row, unless those may be skipped."""
    warnings = list(dict.fromkeys(cells.remarks))
    if skipped := cells.report_unreadable(options.skip_unreadable):
        warnings.append(f"unreadable rows left out: {skipped:,}")
    warnings += [
        f"the column {shorten(name)!r} was not used; if it has one of the test's roles, name it "
        f"with {NAMING_FLAG}"
        for name, values in cells.unused.items()
        if roles.may_matter(name, values) and roles.hinted_role(name, values) not in cells.table
    ]
    name = cells.path.name
    return Reading(name, cells.headers, list(cells.unused), [f"{name}: {w}" for w in warnings])


def check_named(named: Mapping[str, str], readings: Sequence[Reading]) -> None:
    """Refuse a role or a column that the user named, and that none of these files was read by."""
    known = dict.fromkeys([*roles.ALARM_ROLES, *roles.SCORE_ROLES])
    for role, name in named.items():
        if role not in known:
            raise InputError(f"{NAMING_FLAG} has {role!r}; the roles are {', '.join(known)}")
        used = [plain(each.columns[role]) for each in readings if role in each.columns]
        if name != NO_COLUMN and not any(plain(name) in own or name.isdecimal() for own in used):
            columns = [own for each in readings for own in (*each.columns.values(), *each.unused)]
            raise InputError(
                f"no column {name!r} could be read as the {role}; correct {NAMING_FLAG}, or leave "
                f"it out (the columns are: {shorten(', '.join(columns), 120) or 'none'})"
            )
