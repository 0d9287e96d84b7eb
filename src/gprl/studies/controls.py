"""The query for the controls: rules on every month after their training month, not a chosen one."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypedDict

import pandas as pd

from gprl.core.storage import read_table, write_csv, write_json
from gprl.judging.settings import NEAR_KM


class ControlledRule(TypedDict):
    """A rule's tally in the alarm test. A *false alarm* is a month with an alarm and no target."""

    experiment: str
    seed: int
    search: str
    hits: int
    area_share: float | None
    false_alarm_months: int
    quiet_months: int
    targets: list[dict[str, Any]]
    first_month: str
    alarm_cells: list[int]  # month by month


class Controls(NamedTuple):
    months: pd.DataFrame  # their rows of the table of scores
    outcomes: list[pd.DataFrame]  # in the alarm test, for each catalog

    @classmethod
    def read(cls, scores: pd.DataFrame, outcome_files: Iterable[str]) -> "Controls":
        outcomes = [read_table(file, "outcomes")[0] for file in outcome_files]
        return cls(scores[scores["role"] == "control"], outcomes)

    @property
    def warnings(self) -> list[str]:
        return [f"in the controls, {text}" for text in self.months["warnings"].unique() if text]

    def write(self, summary_file: str, months_file: str) -> None:
        rules = summarise_controls(self.months, self.outcomes)
        write_json(summary_file, "controls", {"near_km": NEAR_KM, "rules": rules})
        write_csv(months_file, control_months(self.months))


def control_months(scores: pd.DataFrame) -> pd.DataFrame:
    """The controls' rows of the table of scores, as controls.csv has them."""
    columns = ["month", "alarm_cells", "largest_observed", "distance_km"]
    table = scores[["experiment", "seed", *columns, "search", "quick", "catalog"]]
    return table.round({"distance_km": 1}).sort_values(["experiment", "seed", "month"])


def summarise_controls(
    months: pd.DataFrame, outcomes: Sequence[pd.DataFrame]
) -> list[ControlledRule]:
    """`months` are the controls' rows of the table of scores."""
    rules: list[ControlledRule] = []
    near = pd.concat(each[each["near_km"] == NEAR_KM] for each in outcomes)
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
    return rules
