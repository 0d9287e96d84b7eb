"""The query for training on every month in turn: the paper's Fig. S6.

Each month's rule predicts the month after its own. The first rule, never trained again, and the
naive forecasts are scored on the same months.
"""

from functools import partial

import numpy as np
import pandas as pd

from gprl.core.errors import InputError
from gprl.core.resampling import interval_over_months
from gprl.prediction.scoring import NAIVE_FORECASTS
from gprl.studies.rule_table import TRAINED_ONCE
from gprl.studies.score_table import SCORES

_BLOCK_MONTHS = 6


def forecasts_by_month(scores: pd.DataFrame) -> pd.DataFrame:
    """A row for each experiment, predicted month and forecast."""
    tests = scores[scores["role"] == "test"]
    if tests.empty:
        raise InputError(
            "no month of `targets` has both an event above the threshold to train on and a month "
            "after it in the catalog; change `targets`"
        )
    is_once = ~tests["is_trained"]
    forecasts = {"monthly": tests[~is_once], TRAINED_ONCE: tests[is_once]}
    for name in NAIVE_FORECASTS:
        forecasts[name] = tests[~is_once].assign(**{key: tests[f"{key}_{name}"] for key in SCORES})
    months = pd.concat(rows.assign(forecast=name) for name, rows in forecasts.items())
    months = pd.concat(
        own.sort_values("month", kind="stable")
        for _, own in months.groupby("experiment", sort=False)
    )
    labels = ["quick", "catalog", "warnings"]
    return months[["experiment", "month", "forecast", "observed_cells", *SCORES, *labels]]


def compare_forecasts(months: pd.DataFrame) -> pd.DataFrame:
    """Each forecast's means, and by how much the monthly rule is better, with 95% intervals.

    One sequence of earthquakes affects several months, so they are resampled in blocks. Where too
    few blocks have an event, the interval is NaN.
    """
    rows = []
    for experiment, own in months.groupby("experiment", sort=False):
        monthly = own[own["forecast"] == "monthly"]
        has_events = monthly["observed_cells"].to_numpy() > 0
        for forecast, rival in own.groupby("forecast", sort=False):
            row = {"experiment": experiment, "forecast": forecast, "months": len(rival)}
            row["alarm_cells_median"] = rival["alarm_cells"].median()
            for score in ("cost", "objective"):
                lead = rival[score].to_numpy() - monthly[score].to_numpy()
                low, high = interval_over_months(partial(_mean_of, lead), has_events, _BLOCK_MONTHS)
                row |= {score: rival[score].mean(), f"{score}_lead": lead.mean()}
                row |= {f"{score}_lead_low": low, f"{score}_lead_high": high}
            rows.append(row | own.filter(["quick", "catalog", "warnings"]).iloc[0].to_dict())
    return pd.DataFrame(rows).round(4)


def _mean_of(values: np.ndarray, months: np.ndarray) -> np.ndarray:
    return values[months].mean(axis=1)
