"""One catalog from the events of several files, with each event once."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from gprl.catalog.files.events import REASONS, FileEvents
from gprl.catalog.model import COLUMNS

# Solutions of one event differ by less than this. An id that is shared more widely is a row
# number or a placeholder, and says nothing about duplicates.
_SAME_EVENT = {"time": pd.Timedelta(seconds=60), "latitude": 1.0}


def merge_events(files: Sequence[FileEvents]) -> tuple[pd.DataFrame, dict[str, int]]:
    """The earthquakes, and the count of all other rows by reason."""
    rows = pd.concat([file.rows.assign(file=at) for at, file in enumerate(files)])
    rows = rows.reset_index(drop=True)
    left_out = sum((file.left_out for file in files), Counter[str]())
    read = len(rows)
    # Revisions go first, so that an event since deleted or retyped as a blast stays out.
    rows = rows.drop(_superseded(rows))
    counts = np.bincount(rows["reason"], minlength=len(REASONS))
    left_out.update(dict(zip(REASONS[1:], counts[1:].tolist(), strict=True)))
    rows = rows[rows["reason"] == 0]
    rows = rows.drop(_copies(rows))
    left_out["duplicate"] += read - int(counts[1:].sum()) - len(rows)
    events = rows[[*COLUMNS, "id"]].assign(time=rows["time"].dt.tz_localize("UTC"))
    return events, dict(sorted((+left_out).items()))


def _superseded(rows: pd.DataFrame) -> pd.Index:
    """All but one of the rows that share an id: the latest `updated`, else the last, stays."""
    codes = pd.factorize(rows["id"])[0] + 1
    rivals = rows[(np.bincount(codes)[codes] > 1) & (rows["id"] != "") & rows["time"].notna()]
    groups = rivals.groupby("id")
    same = pd.Series(True, index=rivals.index)
    for column, most in _SAME_EVENT.items():
        same &= groups[column].transform("max") - groups[column].transform("min") <= most
    rivals = rivals[same].sort_values("updated", kind="stable")
    return rivals.index[rivals["id"].duplicated(keep="last")]


def _copies(rows: pd.DataFrame) -> pd.Index:
    """Rows equal to an earlier one in all five quantities, unless one file gave them two ids."""
    rivals = rows[rows["time"].duplicated(keep=False)]
    distinct = rivals.drop_duplicates([*COLUMNS, "file", "id"])
    distinct = distinct.assign(rank=distinct.groupby([*COLUMNS, "file"]).cumcount())
    return rivals.index.difference(distinct.drop_duplicates([*COLUMNS, "rank"]).index)
