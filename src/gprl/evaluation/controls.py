"""The query for the controls: rules on every month after their training month, not a chosen one."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from gprl.judging.settings import NEAR_KM


def control_months(scores: pd.DataFrame) -> pd.DataFrame:
    """The controls' rows of the table of scores, as controls.csv has them."""
    columns = ["month", "alarm_cells", "largest_observed", "distance_km"]
    table = scores[["experiment", "seed", *columns, "search", "quick", "catalog"]]
    return table.round({"distance_km": 1}).sort_values(["experiment", "seed", "month"])


def summarise_controls(months: pd.DataFrame, outcomes: Sequence[pd.DataFrame]) -> dict[str, Any]:
    """Each rule's tally in the alarm test, with its alarms month by month.

    A *false alarm* is a month with an alarm and no target.
    """
    rules, near = [], pd.concat(each[each["near_km"] == NEAR_KM] for each in outcomes)
    for _, own in months.sort_values("month").groupby(["experiment", "seed"]):
        first = own.iloc[0]
        tried = near[near["rule"] == first["rule"]].dropna(subset="time")
        is_quiet, alarms = ~own["month"].isin(tried["month"]), own["alarm_cells"].to_numpy()
        rules.append(
            {
                "experiment": first["experiment"],
                "seed": int(first["seed"]),
                "search": first["search"],
                "hits": int(tried["hit"].sum()),
                "area_share": float(tried["area_share"].iloc[0]) if len(tried) else None,
                "false_alarm_months": int(((alarms > 0) & is_quiet).sum()),
                "quiet_months": int(is_quiet.sum()),
                "targets": tried[["month", "longitude", "latitude", "mag", "hit"]].to_dict(
                    "records"
                ),
                "first_month": first["month"],
                "alarm_cells": alarms.tolist(),
            }
        )
    return {"near_km": NEAR_KM, "rules": rules}
