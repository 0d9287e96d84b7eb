"""One catalog from the events of several files, with each event once."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from gprl.catalog.files.events import REASONS, FileEvents
from gprl.catalog.model import COLUMNS
from gprl.catalog.twins import ALIKE_MAGNITUDES, second_records
from gprl.core.errors import logger
from gprl.core.sphere import wrapped

TWIN = "listed twice"  # among the reasons for which rows are left out

# Solutions of one event differ by less than these. An id that is shared over a longer time is a row
# number or a placeholder, and says nothing about duplicates.
_MOST_SECONDS, _MOST_DEGREES = 60, 1.0
# Unless `updated` shows a revision, the limit is shorter: two events may share a minute as an id.
_MOST_SECONDS_UNREVISED = 16
_MOST_EVENTS_OF_AN_ID = 3
_ORIGIN = ["time", "longitude", "latitude"]
_MOST_ROWS_FOR_EACH_KEPT = 100  # in the table from which a file with row numbers was cut


def merge_events(files: Sequence[FileEvents]) -> tuple[pd.DataFrame, dict[str, int]]:
    """The earthquakes, and the count of all other rows by reason."""
    rows = pd.concat([file.rows.assign(file=at) for at, file in enumerate(files)])
    rows = rows.reset_index(drop=True)
    left_out = sum((file.left_out for file in files), Counter[str]())
    read = len(rows)
    # Revisions go first, so that an event since deleted or retyped as a blast stays out.
    rows = rows.drop(_superseded(rows))
    rows = rows.drop(_other_magnitudes(rows))
    counts = np.bincount(rows["reason"], minlength=len(REASONS))
    left_out.update(dict(zip(REASONS[1:], counts[1:].tolist(), strict=True)))
    rows = rows[rows["reason"] == 0]
    rows = rows.drop(_copies(rows, files))
    left_out["duplicate"] += read - int(counts[1:].sum()) - len(rows)
    twins = second_records(rows)
    rows, left_out[TWIN] = rows.drop(twins), left_out[TWIN] + len(twins)
    events = rows[[*COLUMNS, "id"]].assign(time=rows["time"].dt.tz_localize("UTC"))
    return events, dict(sorted((+left_out).items()))


def _superseded(rows: pd.DataFrame) -> pd.Index:
    """All but one of an event's rows with one id: the one with the best claim stays.

    That is a `preferred` one, else the latest `updated`, else a moment magnitude, else the last.
    """
    codes = pd.factorize(rows["id"])[0] + 1
    rivals = rows[(np.bincount(codes)[codes] > 1) & (rows["id"] != "") & rows["time"].notna()]
    times = rivals.groupby("id")["time"]
    rivals = rivals[_seconds(times.transform("max") - times.transform("min")) <= _MOST_SECONDS]
    claims = ["preferred", "updated", "is_mw"]
    rivals, superseded = rivals.sort_values(claims, kind="stable"), rivals.index[:0]
    for _ in range(_MOST_EVENTS_OF_AN_ID):  # each round settles one event of every id
        latest = rivals.groupby("id")[[*_ORIGIN, "mag", *claims]].transform("last", skipna=False)
        same = _is_same_event(rivals, latest)
        superseded = superseded.append(rivals.index[same & rivals["id"].duplicated(keep="last")])
        rivals = rivals[~same]
    return superseded


def _is_same_event(rows: pd.DataFrame, others: pd.DataFrame) -> pd.Series:
    east = wrapped(rows["longitude"] - others["longitude"])
    east *= np.cos(np.radians(others["latitude"]))
    far = np.maximum(east.abs(), (rows["latitude"] - others["latitude"]).abs()) > _MOST_DEGREES
    soon = _seconds(rows["time"] - others["time"]) <= _MOST_SECONDS_UNREVISED
    differ_in_size = (rows["mag"] - others["mag"]).abs().round(6) > ALIKE_MAGNITUDES
    is_one_origin = (rows[_ORIGIN] == others[_ORIGIN]).all(axis=1)
    is_alike = ~differ_in_size | is_one_origin | (others["preferred"] & ~rows["preferred"])
    return ~far & ((soon & is_alike) | (rows["updated"] != others["updated"]))


def _other_magnitudes(rows: pd.DataFrame) -> pd.Index:
    """Rows with the very origin of a `preferred` one, as in a table with a row for each scale."""
    if not rows["preferred"].any():
        return rows.index[:0]
    has_preferred = rows.groupby(_ORIGIN, dropna=False)["preferred"].transform("any")
    return rows.index[has_preferred & ~rows["preferred"]]


def _seconds(spans: pd.Series) -> pd.Series:
    return spans.dt.total_seconds().abs()


def _copies(rows: pd.DataFrame, files: Sequence[FileEvents]) -> pd.Index:
    """Rows equal to an earlier one in all five quantities, unless one file gave them two ids.

    Row numbers are no ids in this sense, as every copy has its own.
    """
    rivals = rows[rows["time"].duplicated(keep=False)]
    distinct = rivals.drop_duplicates([*COLUMNS, "file", "id"])
    for at, repeats in distinct[distinct.duplicated([*COLUMNS, "file"])].groupby("file"):
        if _are_row_numbers(files[at].rows["id"]):
            distinct = distinct.drop(repeats.index)
            logger.warning(
                f"{files[at].name}: rows that repeat an earlier one in all but their number are "
                f"left out as copies ({len(repeats):,}); to keep them, put letters in the ids"
            )
    distinct = distinct.assign(rank=distinct.groupby([*COLUMNS, "file"], dropna=False).cumcount())
    return rivals.index.difference(distinct.drop_duplicates([*COLUMNS, "rank"]).index)


def _are_row_numbers(ids: pd.Series) -> bool:
    """Whether these only count, in any order. Some rows may since have been deleted."""
    numbers = pd.to_numeric(ids[ids != ""].str.removeprefix("#"), errors="coerce")
    if numbers.isna().any():
        return False
    is_unbroken = numbers.max() - numbers.min() < 2 * len(numbers)
    return bool(is_unbroken or numbers.max() < _MOST_ROWS_FOR_EACH_KEPT * len(numbers))
