"""The user's own list of earthquakes to catch, taken as it is."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from gprl.catalog.files.events import REASONS, read_events
from gprl.catalog.files.recognise import read_cells
from gprl.catalog.model import COLUMNS, Catalog, event_epochs
from gprl.catalog.options import ReadOptions
from gprl.catalog.tables import table_cells
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import period_label
from gprl.judging.targets import ONE_TARGET


@dataclass(frozen=True)
class TargetList:
    name: str
    events: pd.DataFrame
    left_out: dict[str, int]  # by reason

    def within(self, box: Box, months: range) -> "TargetList":
        """Those on the box's map in these months, at whatever depth, with their `epoch`."""
        events = self.events.assign(epoch=event_epochs(self.events))
        on_map = box.contains(events["longitude"], events["latitude"], [box.top] * len(events))
        in_time = events["epoch"].between(months[0], months[-1]).to_numpy()
        reasons = {
            "outside the box": ~on_map,
            f"not from {period_label(months)}": on_map & ~in_time,
        }
        left_out = self.left_out | {why: int(rows.sum()) for why, rows in reasons.items()}
        return TargetList(self.name, events[on_map & in_time].reset_index(drop=True), left_out)


def read_targets(source: object, options: ReadOptions) -> TargetList:
    """Any catalog's file or table. It needs no depths, as a zone ignores them."""
    left_out = {}
    if isinstance(source, Catalog):
        name, events = source.info.name, source.events[COLUMNS]
    else:
        lenient = replace(options, fixed_depth_km=0)  # so that the column may be absent
        if not (cells := table_cells(source, lenient)):
            if not isinstance(source, str | os.PathLike) or not Path(source).expanduser().is_file():
                raise InputError(f"there is no file of targets {str(source)[:200]}; check the path")
            cells = read_cells(Path(source).expanduser(), lenient)
        file = read_events(cells, options)
        reason = file.rows["reason"].map(REASONS.__getitem__)
        left_out = {**file.left_out, **reason[reason != ""].value_counts()}
        name, events = cells.path.name, file.rows.loc[reason == "", COLUMNS]
        events = events.assign(time=events["time"].dt.tz_localize("UTC"))
    is_again = events.duplicated(ONE_TARGET)
    if is_again.all():
        raise InputError(f"{name} has no earthquake with a time, place and magnitude; check it")
    left_out["listed twice"] = int(np.sum(is_again))
    return TargetList(name, events[~is_again].sort_values("time", kind="stable"), left_out)
