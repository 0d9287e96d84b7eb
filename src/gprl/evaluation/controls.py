"""The query for the controls: rules on every month after their training month, not a chosen one.

The criteria, for the months whose largest event is above the rule's threshold:

- a *hit* has an alarm within NEAR_KM of that event's cell, and any other such month is a *miss*;
- a *false alarm* is a month with an alarm and no such event.

The chance of doing as well belongs to a forecaster with the same monthly numbers of alarms. It
shuffles the months, and puts each alarm where a random earthquake of the frame's history was.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from gprl.evaluation.prediction import NEAR_KM

RULE = ["experiment", "seed", "search"]


def control_months(scores: pd.DataFrame) -> pd.DataFrame:
    """The controls' rows of the table of scores, as controls.csv has them."""
    columns = ["month", "alarm_cells", "largest_observed", "distance_km"]
    table = scores[["experiment", "seed", *columns, "search", "quick", "catalog"]]
    return table.round({"distance_km": 1}).sort_values(["experiment", "seed", "month"])


def summarise_controls(months: pd.DataFrame) -> dict[str, Any]:
    """Each rule's tally, with its alarms month by month. Only event months have a `past_share`."""
    rules = []
    for key, own in months.round({"distance_km": 1}).sort_values("month").groupby(RULE):
        is_event, alarms = own["past_share"].notna(), own["alarm_cells"].to_numpy()
        events = own[is_event]
        hits = int((events["distance_km"] <= NEAR_KM).sum())
        chances = [np.mean(1 - (1 - share) ** alarms) for share in events["past_share"]]
        listed = events[["month", "largest_observed", "distance_km"]]
        rules.append(
            {
                **dict(zip(RULE, (key[0], int(key[1]), key[2]), strict=True)),
                "hits": hits,
                "misses": len(events) - hits,
                "false_alarm_months": int(((alarms > 0) & ~is_event).sum()),
                "quiet_months": int((~is_event).sum()),
                "chance": round(chance_of_at_least(hits, chances), 6),
                "events": listed.astype(object).where(listed.notna(), None).to_dict("records"),
                "first_month": own["month"].iloc[0],
                "alarm_cells": alarms.tolist(),
            }
        )
    return {"near_km": NEAR_KM, "rules": rules}


def chance_of_at_least(hits: int, chances: Sequence[float]) -> float:
    """For independent events with these chances of being hit."""
    distribution = np.ones(1)
    for chance in chances:
        distribution = np.convolve(distribution, [1 - chance, chance])
    return float(min(distribution[hits:].sum(), 1))
